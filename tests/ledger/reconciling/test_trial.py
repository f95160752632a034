"""The sample at 30 April 2012, against general ledgers that have it right and wrong."""

import re
import subprocess
from pathlib import Path

import pytest
from openpyxl import Workbook

from tests.terminal import SAMPLE
from tests.tools import require

MAPPED = f"--as-of 2012-04-30 --mapping '{SAMPLE}/general-ledger/mapping.csv'"
PRINCIPAL, INTEREST = "150340.56", "44776.99"


def hledger_report(sample, mishap, *options):
    sample("journal --format hledger --out books.journal")
    blocks = Path("books.journal").read_text().split("\n\n")
    kept = [
        each for block in blocks if "Balances at the end" not in block for each in mishap(block)
    ]
    Path("gl.journal").write_text("\n\n".join(kept) + "\n")
    command = [require("hledger"), "-f", "gl.journal", "balance", "-e", "2012-05-01", *options]
    Path("balance.txt").write_bytes(subprocess.check_output(command))
    return "reconcile balance.txt --as-of 2012-04-30 --format json"


def backwards(block):
    return re.sub(r"  (-?)(\d+\.\d\d CAD)", lambda m: f"  {'' if m[1] else '-'}{m[2]}", block)


@pytest.mark.parametrize("options", [(), ("-O", "csv"), ("-H", "-M", "-b", "2012-04")])
def test_hledgers_own_report_agrees(sample, options):
    assert sample(hledger_report(sample, lambda block: [block], *options)).json["agrees"]


@pytest.mark.parametrize(
    ("entries", "mishap", "cause"),
    [
        ("(201110-", lambda b: [], "October 2011 was never imported. Import entries 201110-001 to"),
        ("(201201-", lambda b: [b, b], "January 2012 was imported twice"),
        ("(201109-", lambda b: [backwards(b)], "September 2011 was imported with debits and"),
        ("(201112-001", lambda b: [], "was never imported. Import entry 201112-001."),
        ("(2012", lambda b: [], "January 2012 to April 2012 were never imported"),
        ("Opening balances", lambda b: [], "opening balances were never entered"),
    ],
)
def test_each_cause_is_named_from_hledgers_report(sample, entries, mishap, cause):
    command = hledger_report(sample, lambda b: mishap(b) if entries in b else [b], "-O", "csv")
    (found,) = sample(command, code=1).json["causes"]
    assert cause in found["cause"]


def test_earlier_months_in_a_row_are_one_cause(sample):
    command = hledger_report(sample, lambda b: [] if re.search(r"\(20120[23]-", b) else [b])
    (found,) = sample(command, code=1).json["causes"]
    assert found["cause"].startswith("February 2012 to March 2012 were never imported")


def test_two_mishaps_at_once(sample):
    def mishap(block):
        return [block] * (0 if "(201110-" in block else 2 if "(201202-" in block else 1)

    causes = sample(hledger_report(sample, mishap), code=1).json["causes"]
    assert sorted(each["cause"].split(" was ")[0] for each in causes) == [
        "February 2012",
        "October 2011",
    ]


@pytest.fixture
def gpra(sample):
    """Its principal and interest, which other tests tie to the filing."""
    (row,) = sample("schedule gpra --from 2012-04 --format csv").csv
    return row["principal"], row["interest"]


LAYOUTS = {
    "quickbooks online": (
        "Gas Co\nTrial Balance\n\"As of April 30, 2012\"\n\n,Debit,Credit\n",
        "2300 Deferrals:{n} Account {n},{dr},{cr}",
    ),
    "quickbooks desktop": (',"Apr 30, 12",\n,Debit,Credit\n', "{n} · Account,{dr},{cr}"),
    "xero": (
        "Trial Balance\nGas Co\nAs at 30 April 2012\nAccount Code,Account,Account Type,"
        "Debit - Month,Credit - Month,Debit - Year to date,Credit - Year to date,30 Sep 2011\n",
        "{n},Account,Liability,7.00,,{dr},{cr},9.00",
    ),
    "xero, older": ("Account,Debit,Credit,YTD Debit,YTD Credit\n", "Account ({n}),7.00,,{dr},{cr}"),
    "sage 50": (
        "Gas Co\nTrial Balance As at 04/30/2012\n"
        "Account Number,Account Description,Debits,Credits\n",
        "{n},Account,{dr},{cr}",
    ),
    "a column of sides": ("Account,Balance,Dr/Cr\n", "{n},{dr}{cr},{side}"),
    "accounts last": ("Credit,Debit,Account\n", "{cr},{dr},{n}"),
    "one column": ("Account,Balance\n", "{n} - Account,{signed}"),
}  # fmt: skip


def trial_balance(gpra, layout="sage 50", principal=PRINCIPAL, interest=f"-{INTEREST}"):
    head, line = LAYOUTS[layout]
    credits = {
        "1000": "-5.00",
        "2310": principal,
        "2311": interest,
        "2320": gpra[0],
        "2321": gpra[1],
    }
    for number, credit in credits.items():
        size, is_debit = credit.lstrip("-"), credit.startswith("-")
        sides = {
            "dr": size * is_debit,
            "cr": size * (not is_debit),
            "side": "Dr" if is_debit else "Cr",
        }
        head += line.format(n=number, signed=size if is_debit else f"({size})", **sides) + "\n"
    Path("tb.csv").write_text(head + "TOTAL,1,1\n", encoding="utf-8")
    return f"reconcile tb.csv {MAPPED}"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_programs_layout(sample, gpra, layout):
    rows = sample(f"{trial_balance(gpra, layout)} --format csv").out.splitlines()
    assert rows[:2] == [
        "gl_account,books,general_ledger,difference",
        f"2310,{PRINCIPAL},{PRINCIPAL},0.00",
    ]


@pytest.mark.parametrize("layout", ["quickbooks online", "quickbooks desktop", "xero", "sage 50"])
def test_a_title_of_another_date_is_questioned(sample, gpra, layout):
    command = trial_balance(gpra, layout).replace("04-30", "03-31")
    assert "is dated 30 April 2012" in sample(command, code=1).err
    assert "differ" in sample(f"{command} --despite-title", code=1).out


def test_a_workbook_whose_title_gives_the_date(sample, gpra):
    book = Workbook()
    rows = [("179-27", None, PRINCIPAL), ("179-28", INTEREST), ("179-35", None, gpra[0])]
    for row in [["As at 30 April 2012"], ["Account", "Debit", "Credit"], *rows]:
        book.active.append(row)
    book.save("tb.xlsx")
    result = sample("reconcile tb.xlsx --format csv", code=1)
    assert [row["difference"] for row in result.csv] == ["0.00", "0.00", "0.00", gpra[1]]
    assert "no line for 179-36" in result.err


def test_a_subaccount_counts_in_its_parent(sample, gpra):
    command = trial_balance(gpra, "quickbooks online")
    with Path("tb.csv").open("a") as file:
        file.write("2300 Deferrals:2310 Account 2310:2315 By hand,,9000.00\n")
    assert sample(f"{command} --format csv", code=1).csv[0]["difference"] == "-9000.00"


def test_principal_and_interest_in_each_others_account(sample, gpra):
    command = trial_balance(gpra, principal=f"-{INTEREST}", interest=PRINCIPAL)
    assert "in each other's account" in sample(command, code=1).text


def test_a_record_needs_a_reason_for_each_difference_and_shows_in_status(sample, gpra):
    command = f"{trial_balance(gpra, principal='150340.00')} --record"
    assert "none for 2310" in sample(command, code=1).err
    assert sample("status --format json").json["last_tied"] is None
    sample(f"{command} --reason '2310=Keyed without its cents'", code=1)
    assert sample("status --format json").json["last_tied"] == "2012-04"
    logged = sample("log --kind reconciliation").text
    assert "differs by 0.56" in logged
    sample(f"{command} --tolerance 0.56")
    assert "within a tolerance of 0.56" in sample("log --kind reconciliation --format csv").out
    sample("verify")


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("Account,Debit,Credit\n2310,,5\n", "--as-of 2012-04-30", "--mapping"),
        ("Account,Debit,Credit\n2310,,five\n", MAPPED, "row 2"),
        ("Account,Debit,Credit\n2310,,5\n2310,,6\n", MAPPED, "second line"),
        ("Account,Debit,Credit,Debit,Credit\n2310,,5,,6\n", MAPPED, "several columns"),
        ("Account,Debit,Credit\n2310,,5\n", "", "--as-of"),
        ("Account,Debit,Credit\n2310,,5\n", "--as-of 2012-05-31", "May 2012 is not closed"),
        ("date,source\n2012-01-01,A\n", MAPPED, "no row is the header"),
    ],
)
def test_what_cannot_be_compared(sample, text, options, cause):
    Path("tb.csv").write_text(text)
    assert cause in sample(f"reconcile tb.csv {options}", code=1).err


def test_the_sample_agrees_with_its_filed_balances_to_a_cent(sample):
    filed = SAMPLE / "general-ledger/filed-balances.csv"
    assert len(sample("reconcile --tolerance 0.01 --format csv", filed).csv) == 20
    Path("old.csv").write_text(filed.read_text().replace("-76976.56", "-76967.56"))
    parted = sample("reconcile old.csv --tolerance 0.01 --format json", code=1).json
    assert parted["first_month_apart"] == "2011-10"


@pytest.mark.parametrize("format", ["table", "csv", "json", "xlsx"])
def test_balances_and_journal_take_a_mapping_in_every_format(sample, format):
    Path("map.csv").write_text(
        (SAMPLE / "general-ledger/mapping.csv").read_text().replace("2311", "2310")
    )
    for report in ("balances", "journal"):
        sample(f"{report} --mapping map.csv --format {format} --out out.{format}")
    assert sample("balances --mapping map.csv --format csv").csv[0]["balance"] == "105563.57"
    assert sample("journal --mapping map.csv --format csv").csv[0]["gl_account"] == "2310"


def test_hledgers_report_of_several_periods_is_refused_for_that(sample, tmp_path):
    report = "       ||  2011  2012\n=======++======\n 179-27 ||  -1.00  -2.00\n"
    (tmp_path / "years.txt").write_text(report)
    assert "several columns" in sample("reconcile years.txt --as-of 2012-04-30", code=1).err


def test_a_difference_is_told_as_a_debit_or_a_credit_and_never_by_its_sign(sample, gpra):
    tied = sample(trial_balance(gpra, principal="150341.00"), code=1).text
    Path("old.csv").write_text("month,account,balance\n2011-07,PGCVA,-202092.22\n")
    parted = sample("reconcile old.csv", code=1).text  # The filing has -202,192.22.
    assert "2310 150,340.56 credit 150,341.00 credit 0.44 debit" in tied
    assert "in PGCVA, by 100.00 debit" in parted
    for text in (tied, parted):
        assert ("A credit is owed to customers" in text, "Positive" in text) == (True, False)


def test_only_an_export_says_that_nothing_was_exported(sample):
    Path("map.csv").write_text("account_number,gl_account\n179-27,2310\n")
    for command, is_export in (("balances", False), ("journal --format xero", True)):
        told = sample(f"{command} --mapping map.csv", code=1).err
        assert "no row for 179-28" in told
        assert ("Nothing was exported" in told) is is_export
