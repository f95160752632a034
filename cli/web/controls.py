"""Messages as a page shows them: each remedy is a link to the task or the field that takes it."""

import re
from collections.abc import Collection
from typing import NamedTuple
from urllib.parse import quote

from jinja2 import pass_context
from jinja2.runtime import Context
from markupsafe import Markup, escape

from cli.web.address import Address
from ledger.errors import Message
from ledger.model.facts import FACTS
from ledger.remedies import Remedy, Step
from projections.audit.wording import field_label
from projections.render.cells import capitalized
from projections.render.characters import printable

CORRECT = "Replace posted rows that these differ from"
_POSITION = re.compile(r"\b[Pp]osition (\d+)\b")
_KEYS = {name for fact in FACTS.values() for name in fact.model_fields if "_" in name}
_KEY_ENDING_A_PLACE = re.compile(rf"(?<=, )({'|'.join(_KEYS)})(?=:$)")


class Control(NamedTuple):
    words: str
    path: str | None = None
    """The page that does it. A remedy's value fills the braces here, and in the words."""
    field: str = ""
    """Where this page has such a field, that does it instead."""


CONTROLS = {
    Step.OPEN_BOOKS: Control("open new books in the workbench"),
    Step.OPEN_ACCOUNT: Control("open an account", "do/open-account"),
    Step.CHANGE_ACCOUNT: Control("edit {}", "do/open-account?existing={}"),
    Step.GET_TEMPLATE: Control("download the blank workbook", "template.xlsx"),
    Step.POST: Control("post it", "do/post"),
    Step.REVERSE: Control("reverse it", "do/reverse?position={}"),
    Step.ATTACH: Control("attach it", "do/attach"),
    Step.REMOVE_SOURCE: Control("remove it", "do/remove-source?sha256={}"),
    Step.ACCEPT: Control("accept it on the month's checklist", ""),
    Step.PREVIEW_CLOSE: Control("preview the close", "do/close-month"),
    Step.PREVIEW_YEAR_END: Control("preview the year's close", "do/close-year?year={}"),
    Step.EXPORT_YEAR_END: Control("make their file", "do/export?year_end={}"),
    Step.VERIFY: Control("verify the books", "verify"),
    Step.VERIFY_SEAL: Control("give it to the Verify page", "verify"),
    Step.REBUILD: Control("have the books rebuilt by whoever runs them"),
    Step.UPGRADE: Control("upgrade them"),
    Step.DRAFT_SCENARIO: Control("draft the next scenario", "do/next-scenario"),
    Step.GET_APPLICATION_TEMPLATE: Control("start again from the built-in template"),
    Step.SEE_BALANCES: Control("see the balances", "overview"),
    Step.SEE_RIDERS: Control("see the riders", "schedule/riders"),
    Step.SEE_GAS_COST: Control("see the month worked out", "explain/pgcva/{}"),
    Step.SEE_FINDINGS: Control("go to this month", ""),
    Step.SEE_LOG: Control("look in the history", "history"),
    Step.SEE_CHANGES: Control("look at the changes", "changes?since={}"),
    Step.SEE_SOURCES: Control("look in the history", "history"),
    Step.GET_SOURCE: Control("download it from its fact's page"),
    # A preview asks for these by itself.
    Step.GIVE_REASON: None,
    Step.ACKNOWLEDGE_PRIOR_PERIOD: None,
    Step.PREVIEW: None,
    Step.CORRECT: Control(f"post it with “{CORRECT}” ticked", "do/post?correct=on", "correct"),
    Step.NAME_SHEET: Control("say what it holds under More options"),
    Step.CHOOSE_DATE_ORDER: Control("choose the date order {}", field="date_order"),
    Step.CHOOSE_DECIMAL_MARK: Control("choose the decimal mark {}", field="decimal_mark"),
    Step.NAME_OFFSET: Control("type the offset's name", field="offset_name"),
    Step.NAME_INTEREST_OFFSET: Control("type that offset's name", field="interest_offset_name"),
    Step.NAME_FACT: Control("attach it from that fact's page"),
    Step.NAME_BOOKS: Control("start the server there"),
    Step.CLOSE_THROUGH: Control("close through {}", "do/close-month?month={}"),
    Step.GIVE_DATE: Control("set As of", field="as_of"),
    Step.OVERRULE_TITLE: Control("say so under More options", field="despite_title"),
    Step.GIVE_MAPPING: Control("map your accounts", "do/mapping"),
    Step.NAME_FILE: None,
    Step.NAME_REMAINDER: Control("name the order whose remainder it clears"),
    Step.RESTATE: Control("ask for the restated figures"),
}


@pass_context
def words(context: Context, message: str, capital: bool = False) -> Markup:
    """A message for a template. Positions are links too."""
    fields = [each.name for each in context.get("fields") or ()]
    shown = _worded(message, context["address"], fields)
    return Markup(capitalized(shown)) if capital else shown


def _worded(part: str | Remedy, address: Address, fields: Collection[str]) -> Markup:
    if isinstance(part, Remedy):
        return _control(part, address, fields)
    if isinstance(part, Message):
        return Markup(" ").join(_worded(each, address, fields) for each in part.parts)
    text = str(escape(_KEY_ENDING_A_PLACE.sub(lambda key: field_label(key[0]), printable(part))))
    if address.state:
        text = _POSITION.sub(rf'<a href="{address.bare("log/")}\1">\g<0></a>', text)
    return Markup(text)


def _control(remedy: Remedy, address: Address, fields: Collection[str]) -> Markup:
    if not (control := CONTROLS[remedy.step]):
        return Markup()
    how = printable(control.words.format(remedy.value).strip())
    if not address.state and control.path and control.path.startswith("do/"):
        how += " in the workbench"
    how = escape(how if remedy.purpose else capitalized(how))
    link = Markup('<a class="remedy" href="{}">{}</a>')
    if control.field in fields:
        how = link.format(f"#field-{control.field}", how)
    elif control.path is not None and address.state:
        how = link.format(address.bare(control.path.format(quote(str(remedy.value), ""))), how)
    return Markup("{}, {}.").format(remedy.purpose, how) if remedy.purpose else how + "."
