"""Reads and checks a scenario: a TOML file and the tables that it names, or one workbook."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any

from ledger.errors import BadInput, Problem, Refusal, did_you_mean
from ledger.intake.by_words import read_table
from ledger.intake.exchange_rates import read_exchange_rates
from ledger.intake.files.documents import file_name, read_bytes
from ledger.intake.layout import NO_OPTIONS, Layout, ReadOptions
from ledger.intake.limits import MEGABYTE
from ledger.model.money import ZERO
from ledger.model.months import Month
from ledger.model.names import name_key
from ledger.qram.scenario import tables
from ledger.qram.scenario.contracts import Contract, SupplyKind
from ledger.qram.scenario.files import ScenarioFiles
from ledger.qram.scenario.markets import Strip
from ledger.qram.scenario.scenario import HeatValue, Scenario, Template
from ledger.qram.scenario.terms import Terms
from ledger.qram.scenario.workbook.reading import Workbook, is_workbook
from ledger.rates.checked_rows import CheckedRows
from ledger.rates.comparison import FlatSide, Side, TariffSide
from ledger.rates.customer import Customer
from ledger.rates.tariff import Tariff
from ledger.rules.month import Throughput
from ledger.settings.toml_files import TomlFile, open_toml

_LARGEST_TEMPLATE = 20 * MEGABYTE


def read_scenario(
    path: Path, options: ReadOptions = NO_OPTIONS, *, is_confined: bool = False
) -> Scenario:
    """Read it and the files that it names, which are looked for beside it.

    Confine a scenario that comes from someone else: each file is then looked up by its bare name
    in the scenario's folder, and nowhere else. The shipped tariffs can still be named.
    """
    files = ScenarioFiles(path.parent, is_confined)
    reader = _Reader(path, files, options)
    file = reader.file
    readings: dict[str, Callable[[], Any]] = {
        "contracts": reader.contracts,
        "strips": reader.strips,
        "sales": reader.sales,
        "residential_use_m3": reader.residential_use_m3,
        "heat_values": reader.heat_values,
        "bill_sides": reader.bill_sides,
        "tariff": reader.tariff,
        "template": reader.template,
    }
    parts, problems = {}, list[Problem]()
    for name, read in readings.items():
        try:
            parts[name] = read()
        except BadInput as bad:
            problems += bad.problems
    if problems := problems or list(_faults_of_caps(file, reader.terms, parts["contracts"])):
        raise BadInput(problems)
    if isinstance(side := parts["bill_sides"]["proposed"], TariffSide):
        parts["tariff"] = parts["tariff"] or side.tariff
    parts |= {"records": reader.records, "marked": reader.marked, "files": [path, *files.used]}
    return Scenario(file, reader.terms, reader.warnings, **parts)


class _Reader:
    def __init__(self, path: Path, files: ScenarioFiles, options: ReadOptions) -> None:
        self.warnings: list[Problem] = []
        self.records: dict[str, list[tables.Cells]] = {}
        self._files, self._options = files, options
        self._workbook = Workbook(path, options, self.warnings) if is_workbook(path) else None
        self.marked = self._workbook.marked if self._workbook else []
        self.file = self._workbook.settings if self._workbook else open_toml(path)
        self.terms = self.file.validate(Terms)

    def contracts(self) -> list[Contract]:
        return tables.contracts_in(self._rows("supply", tables.SUPPLY), self.warnings)

    def strips(self) -> list[Strip]:
        if not self.terms.quotes:
            return []
        download = self.terms.exchange_rates or ""
        rates = read_exchange_rates(self._path("exchange_rates")) if download else {}
        rows = self._rows("quotes", tables.QUOTES)
        rows.records = [
            (row, cells) for row, cells in rows.records if self.terms.counts(cells["quoted_on"])
        ]
        return tables.strips_in(rows, rates, download)

    def sales(self) -> dict[Month, Throughput]:
        months = tables.by_month(self._rows("sales", tables.SALES))
        return {
            month: Throughput(cells["throughput_m3"], cells["direct_purchase_m3"])
            for month, cells in months.items()
        }

    def residential_use_m3(self) -> dict[Month, Decimal]:
        months = tables.by_month(self._rows("residential_use", tables.RESIDENTIAL_USE))
        return {month: cells["volume_m3"] for month, cells in months.items()}

    def heat_values(self) -> dict[Month, HeatValue]:
        if not self.terms.heat_values:
            return {}
        months = tables.by_month(self._rows("heat_values", tables.HEAT_VALUES))
        return {
            month: HeatValue(cells["heat_value_gj_per_1000m3"], cells["fuel_percent"])
            for month, cells in months.items()
        }

    def bill_sides(self) -> dict[str, Side]:
        sides = {when: self._side(when) for when in ("year_ago", "current", "proposed")}
        sides["proposed"] = sides["proposed"] or sides["current"]
        return {when: side for when, side in sides.items() if side}

    def tariff(self) -> Tariff | None:
        if not self.terms.tariff:
            return None
        with self._blaming("tariff"):
            return self._files.tariff(self.terms.tariff, self.terms.tariff_source)

    def template(self) -> Template | None:
        if not self.terms.template:
            return None
        path = self._path("template")
        return Template(file_name(path), read_bytes(path, _LARGEST_TEMPLATE))

    def _side(self, when: str) -> Side | None:
        if not (named := self.terms.bill_tariffs):
            flat = getattr(self.terms.bill_rates, when)
            return FlatSide(flat.monthly_charge, flat.delivery_per_m3, ZERO) if flat else None
        if not (name := getattr(named, when)):
            return None
        with self._blaming("bill_tariffs", when):
            tariff = self._files.tariff(name, named.tariffs)
            if tariff.rate_class(named.rate).by_contract:
                raise Refusal(f"Rate {named.rate} is a contract rate. Name the households' rate.")
        return TariffSide(tariff, Customer(named.rate), ZERO, with_riders=False)

    def _rows(self, key: str, layout: Layout) -> CheckedRows:
        if self._workbook and (sheet := self._workbook.sheets.get(key)):
            place, records = getattr(self.terms, key), self._workbook.records(sheet, layout)
        else:
            path = self._path(key)
            place, records = path.name, read_table(path, layout, self._options, self.warnings)
        self.records[key] = [cells for _, cells in records]
        return CheckedRows(records, place)

    def _path(self, key: str) -> Path:
        with self._blaming(key):
            return self._files.file(getattr(self.terms, key))

    @contextmanager
    def _blaming(self, *key: str) -> Iterator[None]:
        """Give the key's place to a refusal that has none of its own."""
        try:
            yield
        except BadInput:
            raise
        except Refusal as refusal:
            raise BadInput([self.file.problem(key, str(refusal))]) from None


def _faults_of_caps(
    file: TomlFile, terms: Terms, contracts: Sequence[Contract]
) -> Iterator[Problem]:
    sources = {name_key(c.source): c.source for c in contracts if c.kind is SupplyKind.GAS}
    capped = [name_key(cap.source) for cap in terms.caps]
    for index, (key, cap) in enumerate(zip(capped, terms.caps, strict=True)):
        place = ("caps", index, "source")
        if key not in sources:
            cure = did_you_mean(cap.source, sources.values()) or " Name one of its sources."
            yield file.problem(place, f'{terms.supply} has no gas from "{cap.source}".{cure}')
        elif key in capped[:index]:
            yield file.problem(place, f'"{cap.source}" already has a cap. Keep one.')
