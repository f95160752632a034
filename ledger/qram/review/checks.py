"""Every warning that a filing can draw, in the order given. Each may be meant, so none refuses."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from ledger.errors import Problem, first_of
from ledger.qram.application import Application
from ledger.qram.review import banked_gas, books, fonts, limits, passed_over, prices, tariff

Check = Callable[[Application], Iterable[str | Problem]]


def review(application: Application, checks: Iterable[Check]) -> list[str]:
    return [str(warning) for check in checks for warning in check(application)]


def _noticed_in_reading(application: Application) -> Iterable[Problem]:
    return application.scenario.warnings


def _rows_to_refresh(application: Application) -> Iterator[Problem]:
    for _, marks in groupby(application.scenario.marked, lambda mark: mark.sheet):
        first, *others = marks
        message = f"this is still marked to refresh: {first.message}."
        yield first_of([replace(first, message=message), *others])


CHECKS_OF_PRICES: tuple[Check, ...] = (
    _noticed_in_reading,
    prices.unlikely_prices,
    prices.misspelt_names,
    prices.stray_quotes,
    prices.late_quotes,
)
CHECKS: tuple[Check, ...] = (
    *CHECKS_OF_PRICES,
    prices.stale_quotes,
    tariff.unlike_the_bill_comparison,
    _rows_to_refresh,
    books.doubtful_orders,
    books.missing_sources,
    books.standing_estimates,
    tariff.of_another_utility,
    books.caps_on_part_of_a_year,
    passed_over.actuals_passed_over,
    tariff.doubtful_riders,
    books.posted_rates_left_out,
    fonts.missing_characters,
    banked_gas.gas_to_buy_or_shed,
    limits.limits_passed,
)
