"""The TOML file that opens a set of books."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any
from zoneinfo import available_timezones

from pydantic import AfterValidator, BeforeValidator, Field, create_model

from ledger.errors import BadInput, Problem, Refusal, did_you_mean
from ledger.intake.layout import Holds
from ledger.intake.values.dates import DateReader
from ledger.intake.values.texts import read_name
from ledger.model.chart import (
    RIDERS,
    STANDARD_ACCOUNTS,
    STANDARD_CODES,
    AccountDefinition,
    Compounding,
    DayCount,
    InterestOn,
    Rule,
    Settings,
    amended,
    check_new_account,
)
from ledger.model.facts import LARGEST, Fact, Model, OpeningBalance, OpeningInventory
from ledger.model.money import ZERO, rounded, to_cents, trimmed
from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.model.source_files import Contents, FactSheet, SourceFile
from ledger.settings.toml_files import TomlFile, open_toml
from ledger.settings.toml_lines import Key


@dataclass(frozen=True, slots=True)
class BooksFile:
    settings: Settings
    accounts: tuple[AccountDefinition, ...]
    opening: FactSheet
    contents: Contents


def _text(value: object) -> object:
    """A name; or an account number such as 623, from which it is natural to leave the quotes."""
    return read_name(str(value)) if type(value) in (str, int) else value


def _month(value: object) -> object:
    if isinstance(value, str | date):
        return DateReader(Holds.MONTH, [str(value)], None, None)(str(value))
    return value


def _month_number(value: object) -> int:
    if type(value) in (str, int) and str(value).lstrip("0") in map(str, range(1, 13)):
        return int(str(value))
    raise ValueError("write the month's number, from 1 to 12: 9 for September.")


def _time_zone(name: str) -> str:
    zones = available_timezones() - {"localtime"}
    if name not in zones:
        cure = did_you_mean(name, zones) or ' Write one like "America/Toronto".'
        raise ValueError(f'"{name}" is not a time zone.{cure}')
    return name


def _figure(places: int) -> AfterValidator:
    def check(value: Decimal) -> Decimal:
        if not -LARGEST < value < LARGEST:
            raise ValueError(f"{value} is too large: the limit is {LARGEST:,}. Check it.")
        if value != rounded(value, places):
            raise ValueError(f"{value} has more than {places} decimal places. Round it.")
        return value

    return AfterValidator(check)


_Text = Annotated[str, Field(min_length=1), BeforeValidator(_text)]
_Month = Annotated[Month, BeforeValidator(_month)]
_Money = Annotated[Decimal, _figure(places=2)]


class _Account(Model):
    name: _Text | None = None
    principal_number: _Text | None = None
    interest_number: _Text | None = None
    offset_number: _Text | None = None
    offset_name: _Text | None = None
    interest_offset_number: _Text | None = None
    interest_offset_name: _Text | None = None
    rule: Rule | None = None
    interest_on: InterestOn | None = None
    compounding: Compounding | None = None
    day_count: DayCount | None = None
    first_month: _Month | None = None
    last_month: _Month | None = None


class _Books(Model):
    utility: _Text
    first_month: _Month
    fiscal_year_end_month: Annotated[int, BeforeValidator(_month_number)]
    time_zone: Annotated[_Text, AfterValidator(_time_zone)] | None = None
    accounts: dict[str, _Account] = Field(default_factory=dict)
    opening: dict[str, Any] = Field(default_factory=dict)


class _Balance(Model):
    principal: _Money = ZERO
    interest: _Money = ZERO


class _RiderBalance(_Balance):
    order: Annotated[str, BeforeValidator(_text)] = ""


class _Opening(Model):
    inventory_m3: Annotated[Decimal, _figure(places=6)] = ZERO


def read_books_file(path: Path) -> BooksFile:
    file = open_toml(path)
    books, opening = _validate(file)
    settings = Settings(books.utility, books.first_month, books.fiscal_year_end_month)
    if books.time_zone:
        settings = replace(settings, time_zone=books.time_zone)
    problems: list[Problem] = []
    accounts = _chart(file, books.accounts, problems)
    rows = _opening_facts(file, opening, settings.opening_month, problems)
    if problems:
        raise BadInput(problems)
    source = SourceFile(name=file.name, sha256=file.sha256)
    return BooksFile(settings, accounts, FactSheet(source, rows), file.contents)


def _validate(file: TomlFile) -> tuple[_Books, _Opening]:
    """Check both parts, even if the first is wrong, so that one run lists everything."""
    problems: list[Problem] = []
    try:
        books = file.validate(_Books)
    except BadInput as refusal:
        problems += refusal.problems
    try:
        opening = file.validate(_opening_model(file.values), "opening")
    except BadInput as refusal:
        problems += refusal.problems
    if problems:
        raise BadInput(dict.fromkeys(problems))
    return books, opening


def _opening_model(values: dict[str, Any]) -> type[_Opening]:
    """The model of `[opening]`: a key for each account, in whatever case the file writes it."""
    accounts, opening = (
        table if isinstance(table := values.get(name), dict) else {}
        for name in ("accounts", "opening")
    )
    codes = dict.fromkeys([*STANDARD_CODES, *map(str.upper, accounts)])
    keys = [key for key in opening if key.upper() in codes]
    keys += [code.lower() for code in codes if code not in map(str.upper, keys)]
    fields: dict[str, Any] = {}
    for key in keys:
        shape: Any = _Balance
        if key.upper() == RIDERS:
            shape = list[_RiderBalance] if isinstance(opening.get(key), list) else _RiderBalance
        fields[f"account_{len(fields)}"] = (shape, Field(default=None, alias=key))
    return create_model("Opening", __base__=_Opening, **fields)


def _chart(
    file: TomlFile, tables: dict[str, _Account], problems: list[Problem]
) -> tuple[AccountDefinition, ...]:
    chart = {account.code: account for account in STANDARD_ACCOUNTS}
    keys: dict[str, Key] = {}
    for key, table in tables.items():
        code = key.upper()
        try:
            if keys.setdefault(code, ("accounts", key)) != ("accounts", key):
                raise Refusal(f"{code} is described twice. Keep one table.")
            chart[code] = _define(code, table, chart.get(code))
        except Refusal as refusal:
            problems.append(file.problem(("accounts", key), str(refusal)))
    # Numbers are compared once all are known, so that two accounts may swap theirs.
    checked = [account for code, account in chart.items() if code not in keys]
    for code in filter(chart.__contains__, keys):
        try:
            check_new_account(chart[code], checked)
        except Refusal as refusal:
            problems.append(file.problem(keys[code], str(refusal)))
        checked.append(chart[code])
    return tuple(chart.values())


def _define(code: str, table: _Account, standard: AccountDefinition | None) -> AccountDefinition:
    given = {key: value for key, value in table if value is not None}
    if standard:
        return amended(standard, given)
    needed = ("name", "principal_number", "interest_number")
    if lacking := [key for key in needed if key not in given]:
        raise Refusal(
            f"{code} is a new account, so it needs {', '.join(lacking)}."
            f"{did_you_mean(code, STANDARD_CODES)}"
        )
    return amended(AccountDefinition(code, "", "", ""), given)


def _opening_facts(
    file: TomlFile, opening: _Opening, month: Month, problems: list[Problem]
) -> list[tuple[int, Fact]]:
    inventory = OpeningInventory(month=month, inventory_m3=trimmed(opening.inventory_m3))
    rows: list[tuple[int, Fact]] = [(file.line_of(("opening", "inventory_m3")) or 1, inventory)]
    seen = set()
    for key, code, balance in _balances(opening):
        order = balance.order if isinstance(balance, _RiderBalance) else ""
        if (code, name_key(order)) in seen:
            cure = "Give each its own order, or add them up" if code == RIDERS else "Keep one"
            problems.append(file.problem(key, f"{code} has this opening balance twice. {cure}."))
        seen.add((code, name_key(order)))
        principal, interest = to_cents(balance.principal), to_cents(balance.interest)
        fact = OpeningBalance(
            month=month, account=code, principal=principal, interest=interest, order=order
        )
        rows.append((file.line_of(key) or 1, fact))
    return sorted(rows, key=lambda row: row[0])


def _balances(opening: _Opening) -> Iterator[tuple[Key, str, _Balance]]:
    for name, field in type(opening).model_fields.items():
        value = getattr(opening, name)
        if field.alias and isinstance(value, list):
            for position, balance in enumerate(value):
                yield ("opening", field.alias, position), RIDERS, balance
        elif field.alias and value:
            yield ("opening", field.alias), field.alias.upper(), value
