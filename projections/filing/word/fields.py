"""All that a template can print. docs/application.md lists it, and the names are released."""

from collections.abc import Sequence

from ledger.intake.values.energy import GJ_PER_MMBTU
from ledger.model.chart import GPRA, PGCVA
from ledger.model.money import ZERO
from ledger.model.months import long_date, period
from ledger.qram.application import Application
from ledger.qram.review.banked_gas import banked_months, tolerance_gj
from ledger.rates.posted import price_order
from ledger.rules.amounts import Movement, Part
from projections.filing.accounts import accounting_entries
from projections.filing.banked_gas import banked_gas_tables
from projections.filing.bills import bill_schedule
from projections.filing.charges import charges_table, schedule_a
from projections.filing.exhibit import stamp
from projections.filing.notice import explanations, headline
from projections.filing.review import causes
from projections.filing.word import supply
from projections.filing.word.sandbox import Value
from projections.filing.word.values import (
    amount,
    balance,
    number,
    percent,
    rate,
    size,
    unit_price,
    whole,
)
from projections.filing.wording import (
    basis_of_figures,
    per_m3,
    rider_news,
    riders_not_counted,
    settled_by_rider,
)
from projections.rates.bill import SUPPLY_PARTS
from projections.rates.schedules import rate_schedules
from projections.report import Table

Fields = dict[str, object]


def fields(application: Application) -> Fields:
    span, terms = application.span, application.scenario.terms
    last_order = price_order(application.inputs, span.eve)
    sections = [{"heading": title, "text": text} for title, text in explanations(application)]
    return {
        "utility": application.inputs.settings.utility,
        "order": terms.order,
        "effective": long_date(span.effective.first_day),
        "eve": long_date(span.eve.last_day),
        "horizon": long_date(span.last.last_day),
        "past_period": period(span.past[0], span.eve),
        "forward_period": period(span.effective, span.last),
        "current_order": application.current.order,
        "current_since": long_date(last_order.month.first_day) if last_order else "",
        "contact": terms.contact or "",
        "grounds": " ".join(basis_of_figures(application)),
        "stamp": stamp(application),
        **_rates(application),
        "pgcva": _account(application, PGCVA),
        "gpra": _account(application, GPRA) | _inventory(application),
        "household": _household(application),
        "bill": _bill(application),
        "portfolio": supply.portfolio(application),
        "sources": supply.sources(application),
        "assumptions": _assumptions(application),
        "banked_gas": _banked_gas(application),
        "has_tariff": application.tariff is not None,
        "schedules": _schedules(application),
        "notice": {"headline": headline(application), "sections": sections},
        "tables": _tables(application),
    }


def _rates(application: Application) -> Fields:
    solved = application.solved.reference_price
    return {
        "price": rate(application.change("reference_price"))
        | {"solved": unit_price(solved), "is_solved": solved == application.reference_price},
        "gpra_rate": rate(application.change("gpra_rate")),
        "supply_charge": rate(application.change("gas_supply_charge")),
        "other_parts": [
            rate(application.change(name)) | {"name": SUPPLY_PARTS[name].lower()}
            for name in ("system_gas_fee", "commodity_recovery")
            if any(application.change(name))
        ],
        "ufg": rate(application.change("ufg_percent"), percent),
    }


def _account(application: Application, code: str) -> Fields:
    closing = application.months[application.span.eve].closing
    return {
        "name": application.inputs.chart[code].name,
        "number": application.inputs.chart[code].principal_number,
        "balance": balance(closing.balance(code)),
        "principal": balance(closing.of(code, Part.PRINCIPAL)),
        "interest": balance(closing.of(code, Part.INTEREST)),
        "residual": balance(application.balance(code, application.span.last)),
        "by_rider": " ".join(
            settled_by_rider(each) for each in application.disposals if each.account == code
        ),
    }


def _inventory(application: Application) -> Fields:
    _, amounts, closing = application.months[application.span.eve]
    revalued = (each.value for each in amounts if each.item.movement is Movement.REVALUATION)
    return {
        "inventory_m3": whole(closing.inventory_m3),
        "revaluation": balance(sum(revalued, ZERO)),
    }


def _household(application: Application) -> Fields:
    share = application.household_share(application.span.past)
    return {
        "share": amount(share.impact),
        "per_m3": Value(per_m3(abs(share.balance_per_m3)), share.balance_per_m3),
        "purchased_m3": whole(share.volume_m3),
        "use_m3": whole(share.residential_m3),
    }


def _bill(application: Application) -> Fields:
    year, riders = application.household.year, application.household.changed_riders
    change_percent = year.total.percent or ZERO
    return {
        "use_m3": whole(year.volume_m3),
        "gas": amount(year.commodity_charges.amount),
        "other": amount(year.total.amount - year.commodity_charges.amount),
        "riders": [rider_news(application, each) for each in riders],
        "not_counted": " ".join(riders_not_counted(application)),
        "total": amount(year.total.amount),
        "percent": Value(percent(abs(change_percent), 1), change_percent),
    }


def _assumptions(application: Application) -> Fields:
    terms, strips = application.scenario.terms, application.strips
    return {
        "heat_value": number(terms.heat_value_gj_per_1000m3),
        "interest": percent(terms.annual_interest_percent),
        "gj_per_mmbtu": number(GJ_PER_MMBTU),
        "has_us_quotes": any(quote.cad_per_usd for strip in strips for quote in strip.quotes),
    }


def _banked_gas(application: Application) -> Fields | None:
    if not (terms := application.scenario.terms.banked_gas):
        return None
    return {
        "daily_gj": number(terms.daily_gj),
        "checkpoint_gj": whole(terms.february_checkpoint_gj),
        "tolerance_gj": whole(tolerance_gj(terms)),
        "actions": [
            {"energy_gj": size(energy_gj), "by": long_date(each.month.last_day)}
            for each in banked_months(application)
            if (energy_gj := each.to_buy_gj - each.to_shed_gj)
        ],
        "table": banked_gas_tables(application)[0],
    }


def _schedules(application: Application) -> list[Fields]:
    """Appendix A: the tariff's rate schedules, or Schedule A alone."""
    if tariff := application.tariff:
        return [
            _schedule(each.title, each.table, each.conditions, each.eligibility)
            for each in rate_schedules(tariff)
        ]
    alone = schedule_a(application)
    return [_schedule(f"{alone.name}: {alone.title}", alone.tables[0], alone.notes)]


def _schedule(title: str, table: Table, conditions: Sequence[str], eligibility: str = "") -> Fields:
    shown = table if table.rows else None
    return {"title": title, "eligibility": eligibility, "table": shown, "conditions": conditions}


def _tables(application: Application) -> dict[str, Table | None]:
    bills = {table.name: table for table in bill_schedule(application).tables}
    return {
        "charges": charges_table(application),
        "portfolio": supply.portfolio_table(application),
        "markets": supply.markets_table(application),
        "price_change": causes(application),
        "annual_bill": bills["bill_year"],
        "quarterly_bill": bills.get("bill_quarter"),
        "entries": accounting_entries(application).tables[0],
    }
