"""From each month's cost and the proposed rates to the balances and the entries."""

from collections.abc import Sequence

from ledger.model.chart import GPRA, PGCVA
from ledger.model.months import Month
from ledger.qram.application import Application
from ledger.rates.tariff import QUARTERLY_RATES
from projections.filing.accounts import ENTRIES
from projections.filing.exhibit import TOTAL
from projections.filing.workbook.grid import Grid

_UNIT_COST = "IF({volume_m3}=0,0,ROUND({cost}/{volume_m3},6))"


class AccountFormulas:
    def __init__(self, application: Application, grid: Grid) -> None:
        self._span = application.span
        self._grid = grid

    def put_all(self) -> None:
        grid, span = self._grid, self._span
        for month in span.shown:
            self._pgcva(month)
            self._gpra(month)
            self._entries(month)
        carried = {key: grid.at("schedule_2", span.eve, key) for key in ("principal", "interest")}
        grid.put("schedule_5", span.eve, **carried)
        for table, months in (("schedule_2", span.past), ("schedule_5", span.forward)):
            self._ends(table, months)
            self._household_share(table, months[-1])
        self._ends("schedule_8", span.shown)
        for rate in QUARTERLY_RATES:
            grid.put("charges", rate, current=self._at(GPRA, span.eve, rate))
        for account in (PGCVA, GPRA):
            to_clear, residual = (self._at(account, m, "balance") for m in (span.eve, span.last))
            grid.put("balances", account, to_clear=to_clear, residual=residual)

    def _table(self, account: str, month: Month) -> str:
        if account == GPRA:
            return "schedule_8"
        return "schedule_2" if month < self._span.effective else "schedule_5"

    def _at(self, account: str, month: Month, key: str) -> str:
        return self._grid.at(self._table(account, month), month, key)

    def _pgcva(self, month: Month) -> None:
        grid, table = self._grid, self._table(PGCVA, month)
        is_forward = month >= self._span.effective
        sources = "schedule_6" if is_forward else "schedule_3"
        if is_forward:
            price = grid.at("charges", "reference_price", "proposed")
            rate = grid.at("assumptions", TOTAL, "annual_rate_percent")
            grid.put(table, month, reference_price=price, annual_rate_percent=rate)
        for key, part in (("cost", "costs"), ("volume_m3", "volumes")):
            if grid.has(f"{sources}_{part}", TOTAL, month):
                grid.put(table, month, **{key: grid.at(f"{sources}_{part}", TOTAL, month)})
        grid.put(
            table,
            month,
            unit_cost=_UNIT_COST,
            # Rounding what has only six places anyway keeps binary fractions out of the cents.
            difference="ROUND({reference_price}-{unit_cost},6)",
            variance="ROUND(IF({volume_m3}=0,-{cost},{difference}*{volume_m3}),2)",
            movement=f"{{balance}}-{grid.at(table, month.plus(-1), 'balance')}",
        )
        self._balances(table, month, ["variance"])

    def _gpra(self, month: Month) -> None:
        grid, table = self._grid, "schedule_8"
        following = grid.at(table, min(month.plus(1), self._span.last), "reference_price")
        if month >= self._span.effective:
            grid.put(table, month, gpra_rate=grid.at("charges", "gpra_rate", "proposed"))
        if grid.has(table, month, "ufg_percent"):
            grid.put(table, month, ufg_m3="ROUND({throughput_m3}*{ufg_percent},0)")
        grid.put(
            table,
            month,
            purchases_m3=self._at(PGCVA, month, "volume_m3"),
            reference_price=self._at(PGCVA, month, "reference_price"),
            annual_rate_percent=self._at(PGCVA, month, "annual_rate_percent"),
            system_sales_m3="{throughput_m3}-{direct_purchase_m3}",
            inventory_change_m3="{purchases_m3}-{system_sales_m3}-{ufg_m3}",
            inventory_m3=grid.at(table, month.plus(-1), "inventory_m3") + "+{inventory_change_m3}",
            revaluation=f"ROUND(ROUND({following}-{{reference_price}},6)*{{inventory_m3}},2)",
            recovery="ROUND({gpra_rate}*{system_sales_m3},2)",
        )
        self._balances(table, month, ["revaluation", "recovery"])

    def _balances(self, table: str, month: Month, own: Sequence[str]) -> None:
        grid = self._grid
        for part, flows in (("principal", own), ("interest", ["monthly_interest"])):
            keys = (*flows, f"adjusted_{part}", f"disposed_{part}")
            added = "".join(f"+{{{key}}}" for key in keys if grid.has(table, month, key))
            opening = grid.at(table, month.plus(-1), part)
            grid.put(table, month, **{part: f"ROUND({opening}{added},2)"})
        principal = grid.at(table, month.plus(-1), "principal")
        grid.put(
            table,
            month,
            monthly_interest=f"ROUND({principal}*{{annual_rate_percent}}/12,2)",
            balance="{principal}+{interest}",
        )

    def _ends(self, table: str, months: Sequence[Month]) -> None:
        """The rows above and below the months."""
        self._grid.put(table, months[0].plus(-1), balance="{principal}+{interest}")
        self._grid.put_sums(table, months)
        self._grid.put(table, TOTAL, unit_cost=_UNIT_COST)

    def _household_share(self, table: str, last: Month) -> None:
        grid = self._grid
        grid.put(
            f"{table}_household",
            TOTAL,
            balance=grid.at(table, last, "balance"),
            volume_m3=grid.at(table, TOTAL, "volume_m3"),
            residential_m3=grid.at(table, TOTAL, "residential_m3"),
            balance_per_m3="IF({volume_m3}=0,0,ROUND({balance}/{volume_m3},6))",
            impact="ROUND({balance_per_m3}*{residential_m3},2)",
        )

    def _entries(self, month: Month) -> None:
        for column in ENTRIES:
            account, _, key = column.partition(".")
            if self._grid.has(self._table(account, month), month, key):
                self._grid.put("entries", month, **{column: self._at(account, month, key)})
