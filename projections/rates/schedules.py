"""A tariff as rate schedules: as a report, and as an application's Appendix A."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from ledger.model.money import trimmed
from ledger.model.months import long_date
from ledger.rates.charges import Unit, charges_of
from ledger.rates.tariff import QUARTERLY_RATES, RateClass, Rider, Tariff
from projections.rates.bill import SUPPLY_PARTS, describe_tariff
from projections.report import Column, Report, Row, Shown, Style, Table

_RATE = Column("rate", "Schedule", Style.CODE, Shown.TO_PROGRAMS)
_COLUMNS = (
    _RATE,
    Column("charge", "Key", Style.CODE, Shown.TO_PROGRAMS),
    Column("description", "Charge"),
    Column("season", "Season", shown=Shown.WHEN_USED),
    Column("price", "Rate", Style.NUMBER),
    Column("unit", "Unit"),
    Column("through", "Through", Style.DATE, Shown.TO_PROGRAMS),
)


@dataclass(frozen=True, slots=True)
class RateSchedule:
    code: str
    title: str
    rows: Sequence[Row]
    eligibility: str = ""
    conditions: Sequence[str] = ()
    totals: Sequence[Row] = ()

    @property
    def table(self) -> Table:
        return Table("charges", _COLUMNS, self.rows, totals=self.totals, key_columns=3)

    @property
    def sentences(self) -> list[str]:
        eligibility = [f"Eligibility: {self.eligibility}"] if self.eligibility else []
        return [*eligibility, *self.conditions]


def rate_schedules(tariff: Tariff) -> list[RateSchedule]:
    """Each class's, then Schedule A, then the services that are not classes."""
    schedules = [class_schedule(tariff, code) for code in tariff.rates]
    schedules.append(supply_schedule(tariff))
    for each in tariff.other_schedules:
        schedules.append(RateSchedule(each.name, each.name, [], each.eligibility, each.conditions))
    if service := tariff.transmission:
        rows = [
            _row("monthly", "Administration", service.monthly_charge, Unit.PER_MONTH),
            _row("transmission", "Transmission", service.per_mcf, Unit.PER_MCF),
        ]
        rule = "Nothing is charged for a month in which no gas is carried."
        title, conditions = "Transmission service", [rule, *service.conditions]
        schedules.append(RateSchedule("transmission", title, rows, service.eligibility, conditions))
    return schedules


def class_schedule(tariff: Tariff, code: str) -> RateSchedule:
    rate_class = tariff.rate_class(code)
    code = next(known for known, each in tariff.rates.items() if each is rate_class)
    rows: list[Row] = [
        {**_row(each.key, each.description, each.price, each.unit), "season": each.season or None}
        for each in charges_of(rate_class)
    ]
    rows += _riders(rate_class.riders)
    conditions = [*_rules(rate_class), *rate_class.conditions, *_general_conditions(tariff)]
    title = f"Rate {code}: {rate_class.name}"
    return RateSchedule(code, title, rows, rate_class.eligibility, conditions)


def supply_schedule(tariff: Tariff) -> RateSchedule:
    supply, rows = tariff.gas_supply, []
    for key, name in SUPPLY_PARTS.items():
        cents, is_quarterly = getattr(supply, f"{key}_cents_per_m3"), key in QUARTERLY_RATES
        order = supply.system_gas_fee_order if key == "system_gas_fee" else None
        if cents or is_quarterly:
            order = tariff.supply_order if is_quarterly else order
            description = f"{name} ({order})" if order else name
            rows.append(_row(key.replace("_", "-"), description, cents, Unit.PER_M3))
    total = _row("total", "Gas supply charge", tariff.gas_supply_charge.scaleb(2), Unit.PER_M3)
    return RateSchedule(
        "A",
        "Schedule A: Gas supply charges",
        rows,
        "Every customer who buys gas from the utility, in any rate class.",
        [
            "PGCVA is the Purchased Gas Commodity Variance Account, and GPRA is the Gas Purchase "
            "Rebalancing Account."
        ],
        [total, *_riders(supply.riders)],
    )


def tariff_report(tariff: Tariff, schedules: Sequence[RateSchedule], *, is_flat: bool) -> Report:
    """A table for each schedule; or flat, for programs, one of charges and one of sentences."""
    words = Column("condition", "")
    if is_flat:
        rows = [{**row, "rate": s.code} for s in schedules for row in (*s.rows, *s.totals)]
        sentences = [{"rate": s.code, "condition": text} for s in schedules for text in s.sentences]
        columns = [_RATE, replace(words, heading="Condition")]
        tables = [Table("charges", _COLUMNS, rows), Table("conditions", columns, sentences)]
    else:
        tables = []
        for each in schedules:
            if each.rows:
                tables.append(replace(each.table, title=each.title))
            sentences = [{"condition": text} for text in each.sentences]
            title = "" if each.rows else each.title
            tables.append(Table("conditions", [words], sentences, title, empty=""))
    return Report(
        "Rate schedules, before HST",
        tables,
        [tariff.utility, f"Tariff {describe_tariff(tariff)}"],
        {"utility": tariff.utility, "order": tariff.order, "effective": tariff.effective},
        [tariff.note] if tariff.note else [],
    )


def _row(key: str, description: str, price: Decimal, unit: Unit) -> Row:
    return {"charge": key, "description": description, "price": unit.printed(price), "unit": unit}


def _riders(riders: Iterable[Rider]) -> Iterator[Row]:
    for number, rider in enumerate(riders, start=1):
        scope = " on system gas" if rider.system_gas_only else ""
        description = f"{rider.name} rider{scope}, through {long_date(rider.through)}"
        unit = Unit.PER_M3 if rider.per_month is None else Unit.PER_MONTH
        price = rider.per_month or rider.cents_per_m3 or Decimal(0)
        yield {**_row(f"rider-{number}", description, price, unit), "through": rider.through}


def _rules(rate_class: RateClass) -> Iterator[str]:
    """How a bill applies the class's prices."""
    yield "A customer who buys gas from the utility also pays the charges in Schedule A."
    if any(season.first_day > 1 for season in rate_class.seasons or ()):
        yield (
            "In a month in which the season changes, the gas and the blocks are shared between "
            "the seasons by days."
        )
    firm, interruptible = rate_class.firm, rate_class.interruptible
    if firm:
        yield (
            "Firm gas taken without authorization is charged at the firm delivery rate, and "
            "makes the peak day the contract demand for the whole contract year."
        )
    if interruptible and interruptible.overrun_rate:
        yield (
            "Interruptible gas taken without authorization is charged at the delivery rates of "
            f"Rate {interruptible.overrun_rate}."
        )
    if any(each and each.shortfall_cents_per_m3 is not None for each in (firm, interruptible)):
        yield "A shortfall is the gas by which a contract year is short of its minimum volume."


def _general_conditions(tariff: Tariff) -> Iterator[str]:
    if late := tariff.late_payment:
        least = f", and at least ${Unit.PER_MONTH.printed(late.minimum):,}" if late.minimum else ""
        yield f"An overdue balance is charged {trimmed(late.monthly_percent)}% a month{least}."
    yield from tariff.conditions
