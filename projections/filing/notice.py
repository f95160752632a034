"""The notice that goes out with customers' bills, as a document to edit."""

import io
from collections.abc import Iterator
from decimal import Decimal

import docx
from docx.shared import Inches, Pt

from ledger.model.money import to_cents
from ledger.model.months import long_date, period
from ledger.qram.application import Application
from ledger.rates.comparison import Comparison
from projections.filing.exhibit import properties_of
from projections.filing.word.text import plain
from projections.filing.wording import cents, dollars, more_or_less, rider_news, riders_not_counted
from projections.render.cells import figure
from projections.report import Style


def to_notice(application: Application) -> bytes:
    utility = plain(application.inputs.settings.utility)
    document = docx.Document()
    section = document.sections[0]
    section.left_margin = section.right_margin = Inches(1.1)
    document.styles["Normal"].font.name = "Calibri"
    document.styles["Normal"].font.size = Pt(11)
    document.add_paragraph().add_run(utility).bold = True
    document.add_heading(headline(application), level=0)
    contact = application.scenario.terms.contact or "[telephone number or email address]"
    questions = ("Questions", f"You can reach us at {contact}.")
    for heading, text in (*explanations(application), questions):
        document.add_heading(heading, level=2)
        document.add_paragraph(plain(text))
    draft = f"Draft for {application.proposed.order}: send only once the Board has approved it."
    section.footer.paragraphs[0].text = plain(draft)
    properties_of(application, headline(application)).put_in(document)
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def headline(application: Application) -> str:
    """Which way the price goes, and the bill too if it goes another."""
    gas = _direction(application.change("gas_supply_charge").amount)
    bill = _direction(to_cents(application.household.year.total.amount))
    if bill == gas or not _has_other_changes(application):
        return f"The price of your gas {gas}"
    return f"The price of your gas {gas}, but a typical bill {bill}"


def explanations(application: Application) -> Iterator[tuple[str, str]]:
    utility, span = application.inputs.settings.utility, application.span
    charge, household = application.change("gas_supply_charge"), application.household
    if charge.amount:
        verb = "rises" if charge.amount > 0 else "falls"
        news = f"{verb} by {cents(abs(charge.amount))}, from {cents(charge.before)} to"
    else:
        news = "stays at"
    yield (
        "Your gas supply charge",
        f"On bills from {long_date(span.effective.first_day)}, the gas supply charge {news} "
        f"{cents(charge.after)} per cubic metre. The Ontario Energy Board approved this rate "
        f"under file number {application.proposed.order}.",
    )
    yield "What it means for you", " ".join(_effect(application))
    if others := list(_charge_changes(household.year)):
        yield "Your other charges", " ".join(others)
    if household.riders:
        yield "Rate riders", " ".join(rider_news(application, each) for each in household.riders)
    yield (
        "How the price is set",
        f"{utility} makes no profit on the gas itself. The charge covers what we expect to pay "
        f"for it through {span.last.name}, and {_settling(application)} The Board reviews "
        "the charge every three months.",
    )
    yield (
        "If you buy from a gas marketer",
        "Your contract with the marketer sets your price, and the gas supply charge does not apply "
        "to you.",
    )


def _direction(change: Decimal) -> str:
    return "is going up" if change > 0 else "is going down" if change < 0 else "is not changing"


def _has_other_changes(application: Application) -> bool:
    household = application.household
    return any(_charge_changes(household.year)) or bool(household.changed_riders)


def _effect(application: Application) -> Iterator[str]:
    year = application.household.year
    yield (
        f"A typical home uses about {figure(year.volume_m3, Style.VOLUME)} cubic metres a year, "
        f"and will pay {more_or_less(year.commodity_charges.amount)} for that gas."
    )
    if _has_other_changes(application):
        yield f"With the changes below, it will pay {more_or_less(year.total.amount)} in all."
    yield from riders_not_counted(application)
    yield "Your own bill depends on how much you use."


def _charge_changes(year: Comparison) -> Iterator[str]:
    before, after = (total / 12 for total in year.monthly_charges)
    if before != after:
        verb = "rises" if after > before else "falls"
        yield f"The monthly charge {verb} from {dollars(before)} to {dollars(after)}."
    per_m3 = {"delivery": year.delivery_charges, "standing charges": year.standing_charges}
    for name, change in per_m3.items():
        if to_cents(change.amount):
            yield f"A typical home will pay {more_or_less(change.amount)} for {name}."


def _settling(application: Application) -> str:
    difference = "the difference between past prices and what gas really cost"
    orders = dict.fromkeys(
        f"{each.order} ({period(each.first, each.last)})" for each in application.disposals
    )
    if not orders:
        return f"settles {difference}."
    return (
        f"settles any part of {difference} that no rider does. A separate rider on your bill "
        f"settles the amount approved in {' and '.join(orders)}."
    )
