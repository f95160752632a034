"""Every warning that a filing can draw, in the order given. Each may be meant, so none refuses."""

from collections.abc import Callable, Iterable

from ledger.errors import Problem, once_a_kind
from ledger.qram.application import Application
from ledger.qram.review import banked_gas, books, fonts, limits, passed_over, prices, tariff

Check = Callable[[Application], Iterable[str | Problem]]


def review(application: Application, checks: Iterable[Check]) -> list[str]:
    return [str(warning) for check in checks for warning in check(application)]


def _noticed_in_reading(application: Application) -> Iterable[Problem]:
    return application.scenario.warnings


def _rows_to_refresh(application: Application) -> Iterable[Problem]:
    return once_a_kind(application.scenario.marked)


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
