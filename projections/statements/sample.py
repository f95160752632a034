"""The sample books beside the figures that the utility filed."""

from decimal import Decimal

from ledger.model.chart import GPRA, PGCVA
from ledger.model.months import Month
from ledger.reading.view import View
from ledger.sample import Sample
from projections.report import Cell, Column, Report, Style, Table
from projections.schedules.schedule import schedule
from projections.statements.notes import SIGNS

_FLOWS = ("variance", "revaluation", "recovery", "monthly_interest")
_COMPARED = (*_FLOWS, "principal", "interest", "balance")
_COLUMNS = (
    Column("month", "Month", Style.MONTH),
    *(
        Column(f"{code}_{whose}", f"{code} {whose}", Style.MONEY)
        for code in (PGCVA, GPRA)
        for whose in ("here", "as filed")
    ),
)


def beside_the_filing(view: View, sample: Sample) -> Report:
    rows: dict[Cell, dict[str, Cell]] = {}
    gaps = []
    for code in (PGCVA, GPRA):
        filed_by_month = sample.as_filed(code)
        for ours in schedule(view, code, last=sample.through).rows:
            filed = filed_by_month[str(ours["month"])]
            row = rows.setdefault(ours["month"], {"month": ours["month"]})
            row[f"{code}_here"] = ours["balance"]
            row[f"{code}_as filed"] = Decimal(filed["balance"])
            for key in filed.keys() & _COMPARED:
                gaps.append(abs(Decimal(str(ours[key])) - Decimal(filed[key])))
    agreement = (
        f"Of {len(gaps)} variances, revaluations, recoveries, interest amounts and balances, the "
        f"furthest from the filing is off by ${max(gaps)}."
    )
    return Report(
        title=f"Month-end balances through {Month(sample.through).name}, beside {sample.filing}",
        utility=view.settings.utility,
        tables=[Table("balances", _COLUMNS, list(rows.values()))],
        notes=[SIGNS, agreement],
    )
