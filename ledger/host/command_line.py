"""Remedies as commands and flags. This is also how a program finds them in a message's text."""

from ledger.host.shell import quoted
from ledger.remedies import Answer, Remedy, Step

_HOW = {
    Step.OPEN_BOOKS: "run `ledger init` or `ledger demo`",
    Step.OPEN_ACCOUNT: "run `ledger open-account`",
    Step.CHANGE_ACCOUNT: "run `ledger open-account {} --correct`",
    Step.GET_TEMPLATE: "run `ledger template`",
    Step.POST: "run `ledger post`",
    Step.REVERSE: "run `ledger reverse {}`",
    Step.ATTACH: "run `ledger attach FILE`",
    Step.REMOVE_SOURCE: "run `ledger remove-source {} --reason TEXT`",
    Step.ACCEPT: "run `ledger accept RULE --month YYYY-MM --reason TEXT`",
    Step.PREVIEW_CLOSE: "run `ledger close-month --dry-run`",
    Step.PREVIEW_YEAR_END: "run `ledger close-year {} --dry-run`",
    Step.EXPORT_YEAR_END: "run `ledger journal --year-end {}`",
    Step.VERIFY: "run `ledger verify`",
    Step.VERIFY_SEAL: "run `ledger verify --seal`",
    Step.REBUILD: "run `ledger rebuild`",
    Step.UPGRADE: "run `ledger upgrade`",
    Step.DRAFT_SCENARIO: "run `ledger next-scenario`",
    Step.GET_APPLICATION_TEMPLATE: "run `ledger application-template`",
    Step.SEE_BALANCES: "run `ledger balances`",
    Step.SEE_RIDERS: "run `ledger schedule riders`",
    Step.SEE_GAS_COST: "run `ledger explain pgcva {}`",
    Step.SEE_FINDINGS: "run `ledger check`",
    Step.SEE_LOG: "run `ledger log`",
    Step.SEE_CHANGES: "run `ledger changes --since {}`",
    Step.SEE_SOURCES: "run `ledger source {}`",
    Step.GET_SOURCE: "run `ledger source POSITION --out FILE`, or give its SHA-256",
    Step.GIVE_REASON: "add --reason {}",
    Step.ACKNOWLEDGE_PRIOR_PERIOD: "add --prior-period",
    Step.PREVIEW: "add --dry-run",
    Step.CORRECT: "post it with --correct",
    Step.NAME_SHEET: "name it with --sheet",
    Step.CHOOSE_DATE_ORDER: "give --date-order {}",
    Step.CHOOSE_DECIMAL_MARK: "give --decimal-mark {}",
    Step.NAME_OFFSET: "add --offset-name (in a file, offset_name)",
    Step.NAME_INTEREST_OFFSET: "add --interest-offset-name (in a file, interest_offset_name)",
    Step.NAME_FACT: "give --to POSITION",
    Step.NAME_REMAINDER: "name the order with --remainder-of",
    Step.NAME_BOOKS: "name the books with --db or LEDGER_DB",
    Step.CLOSE_THROUGH: "use --through {}",
    Step.GIVE_DATE: "give --as-of {}",
    Step.OVERRULE_TITLE: "add --despite-title",
    Step.GIVE_MAPPING: "use --mapping FILE, a table of account_number and gl_account",
    Step.NAME_FILE: "add --out {}",
    Step.RESTATE: "add --restated",
}


def how_to(step: Step, value: object = "") -> str:
    if value == "":
        return _HOW[step].replace(" {}", "")
    return _HOW[step].format(quoted(str(value)))


def remedy_as_command(remedy: Remedy) -> str:
    how = how_to(remedy.step, remedy.value)
    return f"{remedy.purpose}, {how}." if remedy.purpose else f"{how[0].upper()}{how[1:]}."


def answer_as_flag(answer: Answer) -> str:
    return f"  --{answer.option} {quoted(answer.value)}  {answer.when}"
