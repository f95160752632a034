"""The revenue proof of a price cap, by class and by charge."""

from collections.abc import Iterator

from ledger.model.money import rounded, to_cents, trimmed
from ledger.model.months import long_date
from ledger.rates.price_cap import ClassProof, PriceCap
from projections.rates.bill import describe_tariff
from projections.report import Column, Report, Row, Shown, Style, Table, total_row

_RATE = Column("rate", "Rate", Style.CODE)
_PROPOSED_REVENUE = Column("proposed_revenue", "At new rates", Style.MONEY)
_REVENUES = (
    Column("revenue", "Revenue now", Style.MONEY),
    Column("allowed_revenue", "Allowed", Style.MONEY),
    _PROPOSED_REVENUE,
    Column("difference", "Rounding", Style.MONEY),
)
_CHARGE_COLUMNS = (
    _RATE,
    Column("charge", "Charge", Style.CODE),
    Column("quantity", "Billed", Style.VOLUME),
    Column("unit", "Unit", shown=Shown.TO_PROGRAMS),
    Column("price", "Price now", Style.NUMBER),
    Column("proposed_price", "New price", Style.NUMBER),
    Column("revenue", "Revenue now", Style.MONEY, Shown.TO_PROGRAMS),
    _PROPOSED_REVENUE,
)


def price_cap_report(cap: PriceCap) -> Report:
    classes = [_class(proof) for proof in cap.classes]
    totals = total_row(classes, "rate", (column.key for column in _REVENUES))
    columns = [_RATE, *_REVENUES, Column("rise_percent", "Chosen charges", Style.PERCENT, places=4)]
    charges = [row for proof in cap.classes for row in _charges(proof)]
    request = cap.request
    return Report(
        f"Price cap for {long_date(request.effective.first_day)}, {request.order}",
        [
            Table("classes", columns, classes, "Revenue proof, in dollars", totals),
            Table("charges", _CHARGE_COLUMNS, charges, "By charge", key_columns=2),
        ],
        [
            f"From {describe_tariff(cap.before)}",
            f"Inflation {trimmed(request.inflation_percent)}% − productivity "
            f"{trimmed(request.productivity_percent)}% − stretch "
            f"{trimmed(request.stretch_percent)}% = {trimmed(cap.cap_percent)}%",
        ],
        {
            "order": request.order,
            "effective": request.effective.first_day,
            "cap_percent": trimmed(cap.cap_percent),
        },
        [
            "Monthly charges are in dollars, and other prices in cents per m³. The gas supply "
            "charge is carried over as it was, and riders that have ended are dropped."
        ],
        cap.warnings,
    )


def _class(proof: ClassProof) -> Row:
    allowed, proposed = to_cents(proof.allowed), to_cents(proof.proposed)
    return {
        "rate": proof.rate,
        "revenue": to_cents(proof.revenue),
        "allowed_revenue": allowed,
        "proposed_revenue": proposed,
        "difference": proposed - allowed,
        "rise_percent": rounded(proof.rise_percent, 4),
    }


def _charges(proof: ClassProof) -> Iterator[Row]:
    for billed in proof.billed:
        charge, price = billed.charge, proof.new_price(billed)
        yield {
            "rate": proof.rate,
            "charge": charge.key,
            "quantity": billed.quantity,
            "unit": charge.unit,
            "price": charge.unit.printed(charge.price),
            "proposed_price": charge.unit.printed(price),
            "revenue": billed.revenue,
            "proposed_revenue": billed.revenue_at(price),
        }
