"""New books, and their opening balances. The form is written out as the file that `init` reads."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from decimal import Decimal
from typing import Any
from zoneinfo import available_timezones

import tomlkit

from cli.web.workbench.access import Role
from cli.web.workbench.actions.posting import post_files
from cli.web.workbench.forms import Action, Field, Link, Outcome, Task, Values, choice, plain_report
from ledger.books import Books
from ledger.errors import Refusal
from ledger.model.chart import RIDERS, STANDARD_ACCOUNTS, USUAL_TIME_ZONE, AccountDefinition
from ledger.model.kinds import InventorySum, OpeningSum
from ledger.model.money import ZERO
from ledger.model.months import MONTH_NAMES
from ledger.reading.view import View
from ledger.rules.amounts import MONEY_PARTS
from projections.statements.balances import balances
from projections.statements.notes import SIDES

_SIDES = {"debit": "Debit: customers owe it", "credit": "Credit: owed to customers"}
_ZONES = sorted(zone for zone in available_timezones() if zone.startswith("America/"))
_Key = tuple[str, str]
"""An account, and in RIDERS an order."""


def _balance_fields(
    chart: Mapping[str, AccountDefinition], stated: Mapping[_Key, OpeningSum], inventory: Decimal
) -> Iterator[Field]:
    hint = "In m³. Negative if more gas has been sold than bought."
    yield Field(
        "inventory_m3", "Gas inventory", hint=hint, default=f"{inventory:,f}" if inventory else ""
    )
    for index, (code, order) in enumerate(_keys(chart, stated)):
        place: dict[str, Any] = {
            "row": f"{code}, {order or chart[code].name}",
            "is_rare": index > 1 and (code, order) not in stated,
        }
        for part in MONEY_PARTS:
            amount = getattr(stated.get((code, order)), part, ZERO)
            typed, side = "", ""
            if amount:
                typed, side = f"{abs(amount):,.2f}", "credit" if amount > 0 else "debit"
            yield Field(f"{index}-{part}", part.capitalize(), default=typed, **place)
            label, options = f"Side of the {part}", {"": "", **_SIDES}
            yield choice(f"{index}-{part}-side", label, options, side, **place)
        if code == RIDERS:
            yield Field(f"{index}-order", "Order", default=order, **place)


def _keys(chart: Mapping[str, AccountDefinition], stated: Mapping[_Key, OpeningSum]) -> list[_Key]:
    return [*dict.fromkeys([*((code, "") for code in chart), *stated])]


def _signed(task: Task, name: str, label: str) -> Decimal:
    amount, side = task.number(name, label), task[f"{name}-side"]
    if amount and not side:
        raise Refusal(f"{label}: mark it as a debit or a credit.")
    if amount < 0 and side == "credit":
        raise Refusal(f"{label}: it is negative, yet marked as a credit. Type it without a sign.")
    return abs(amount) if side == "credit" else -abs(amount)


def _books_file(task: Task, head: dict[str, Any], keys: list[_Key]) -> bytes:
    opening: dict[str, Any] = {"inventory_m3": f"{task.number('inventory_m3', 'Gas inventory'):f}"}
    for index, (code, _) in enumerate(keys):
        parts = {p.value: _signed(task, f"{index}-{p}", f"{code} {p}") for p in MONEY_PARTS}
        table = {part: f"{amount:f}" for part, amount in parts.items()}
        if any(parts.values()) and code == RIDERS:
            opening.setdefault("riders", []).append(table | {"order": task[f"{index}-order"]})
        elif any(parts.values()):
            opening[code.lower()] = table
    return tomlkit.dumps(head | {"opening": opening}).encode()


_STANDARD = {account.code: account for account in STANDARD_ACCOUNTS}
_SETTINGS = (
    Field("utility", "Utility's name", required=True),
    Field(
        "first_month",
        "First month",
        hint="Such as 2026-01. Balances are as at the end of the month before.",
        required=True,
    ),
    choice(
        "fiscal_year_end_month",
        "Fiscal year ends with",
        {str(n): m for n, m in enumerate(MONTH_NAMES, 1)},
        required=True,
    ),
    choice("time_zone", "Time zone", _ZONES, USUAL_TIME_ZONE),
)


@Action(
    name="init",
    title="Open new books",
    about="The name, first month, fiscal year and time zone are permanent. The balances can "
    "be corrected later. Type them as in Excel, and leave blank any that are nil.",
    role=Role.PREPARER,
    first_fields=(*_SETTINGS, *_balance_fields(_STANDARD, {}, ZERO)),
    confirm="Open the books",
)
def _init(task: Task) -> Outcome:
    head = {each.name: task[each.name] for each in _SETTINGS if task[each.name]}
    file = task.write("books.toml", _books_file(task, head, _keys(_STANDARD, {})))
    task.books.init(file, dry_run=task.dry_run)
    books = Books(task.folder / "preview.db") if task.dry_run else task.books
    if task.dry_run:  # A dry run leaves no books to show, so a copy is opened.
        books.init(file)
    with books.read() as view:
        inventory = view.restatement.position(view.settings.opening_month).inventory_m3
        stated = (
            f"The gas inventory is {inventory:,f} m³. The fiscal year ends with "
            f"{MONTH_NAMES[view.settings.fiscal_year_end_month - 1]}, and times are those of "
            f"{view.settings.time_zone}."
        )
        report = balances(view)
        return Outcome(
            replace(report, subtitles=[*report.subtitles, stated], notes=[SIDES]),
            onward=[Link("Start on the first month", "")],
        )


@Action(
    name="restore",
    title="Restore a backup",
    about="It is proved from its first event on the way in.",
    role=Role.PREPARER,
    first_fields=(),
    uploads="The backup, a .jsonl file",
    takes_one_file=True,
    confirm="Restore it",
)
def _restore(task: Task) -> Outcome:
    count = task.books.restore(task.files[0], dry_run=task.dry_run)
    title = "The backup verifies" if task.dry_run else "The books are restored"
    onward = [Link("Go to this month", "")]
    return Outcome(plain_report(title, f"It holds {count:,} events."), onward=onward)


def _stated(view: View) -> dict[_Key, OpeningSum]:
    return {(each.account, each.order): each for each in view.inputs.every(OpeningSum)}


def _opening_fields(view: View, values: Values) -> Iterator[Field]:
    inventory = sum((each.inventory_m3 for each in view.inputs.every(InventorySum)), ZERO)
    return _balance_fields(view.chart, _stated(view), inventory)


@Action(
    name="opening",
    title="Correct the opening balances",
    about="A balance left blank becomes nil. The next close books the difference.",
    role=Role.PREPARER,
    fields=_opening_fields,
    confirm="Correct them",
)
def _correct_opening(task: Task) -> Outcome:
    with task.books.read() as view:
        accounts = {
            code.lower(): {k: str(v) for k, v in asdict(account).items() if v and k != "code"}
            for code, account in view.chart.items()
        }
        head = {key: str(value) for key, value in asdict(view.settings).items()}
        content = _books_file(
            task, {**head, "accounts": accounts}, _keys(view.chart, _stated(view))
        )
    return post_files(task, [task.write("books.toml", content)], correct=True)
