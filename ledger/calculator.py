"""The methods of `Books` that only work out rates.

They stand apart so that their commands need not load the write side, which would double their time.
"""

import os
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from ledger.host.progress import Progress, silently
from ledger.intake.layout import DateOrder, DecimalMark, ReadOptions
from ledger.model.money import in_own_decimal_context
from ledger.model.months import Month
from ledger.rates.rider import Basis
from ledger.reading.known_at import KnownAt

if TYPE_CHECKING:
    from ledger.qram.application import Application
    from ledger.qram.scenario.scenario import Scenario
    from ledger.rates.clearing import RiderDesign
    from ledger.rates.price_cap import PriceCap

FilePath = str | os.PathLike[str]


class Calculator:
    def __init__(self, db: FilePath, *, progress: Progress = silently) -> None:
        self._db = db
        self._progress = progress

    @in_own_decimal_context
    def qram(
        self,
        scenario: "FilePath | Scenario",
        *,
        reference_price: Decimal | None = None,
        gpra_rate: Decimal | None = None,
        known_at: KnownAt | None = None,
        date_order: str | None = None,
        decimal_mark: str | None = None,
    ) -> "Application":
        """Verify the books and work out next quarter's rates. One not given is solved for."""
        from ledger.qram.preparing import FilingRequest, prepare
        from ledger.qram.scenario.reading import read_scenario

        if isinstance(scenario, str | os.PathLike):  # A page reads its uploads first, confined.
            scenario = read_scenario(Path(scenario), _read_options(date_order, decimal_mark))
        request = FilingRequest(scenario, reference_price, gpra_rate, known_at)
        return prepare(self._db, request, self._progress)

    @in_own_decimal_context
    def rider(
        self,
        classes: FilePath,
        *,
        months: int,
        accounts: Sequence[str] = (),
        remainders_of: Sequence[str] = (),
        per: str = "customer",
        effective: str | None = None,
        add_interest: bool = False,
        as_of: date | None = None,
        known_at: KnownAt | None = None,
        restated: bool = False,
        date_order: str | None = None,
        decimal_mark: str | None = None,
    ) -> "RiderDesign":
        """Work out the rider that clears these balances."""
        from ledger.rates.clearing import RiderRequest, clear_by_rider
        from ledger.reading.view import read_books

        request = RiderRequest(
            classes=Path(classes),
            options=_read_options(date_order, decimal_mark),
            months=months,
            per=Basis(per),
            accounts=accounts,
            remainders_of=remainders_of,
            as_of=as_of,
            restated=restated,
            effective=Month.parse(effective) if effective else None,
            add_interest=add_interest,
        )
        with read_books(self._db, known_at) as view:
            return clear_by_rider(view, request)

    @in_own_decimal_context
    def price_cap(
        self,
        billed: FilePath,
        *,
        before: FilePath,
        inflation: Decimal,
        productivity: Decimal,
        stretch: Decimal,
        order: str,
        effective: str,
        tariffs: FilePath | None = None,
        decimal_mark: str | None = None,
    ) -> "PriceCap":
        """Work out next year's tariff. The books are not opened."""
        from ledger.rates.price_cap import PriceCapRequest, apply_cap

        request = PriceCapRequest(
            billed=Path(billed),
            options=_read_options(None, decimal_mark),
            before=os.fspath(before),
            tariffs=None if tariffs is None else os.fspath(tariffs),
            inflation_percent=inflation,
            productivity_percent=productivity,
            stretch_percent=stretch,
            order=order,
            effective=Month.parse(effective),
        )
        return apply_cap(request)


def _read_options(date_order: str | None, decimal_mark: str | None) -> ReadOptions:
    order = DateOrder(date_order) if date_order else None
    return ReadOptions(order, DecimalMark(decimal_mark) if decimal_mark else None)
