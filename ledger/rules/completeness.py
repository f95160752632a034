"""What a month needs before it can close."""

from collections.abc import Iterable, Iterator

from ledger.model.chart import STANDARD_CODES
from ledger.model.kinds import PurchaseSum, SalesSum, TransportSum, VarianceSum
from ledger.model.months import Month
from ledger.rules.amounts import MONEY_PARTS
from ledger.rules.inputs import Inputs
from ledger.rules.restatement import Restatement

REGULAR_AFTER_MONTHS = 3
_TRANSPORT = "transport{} (if there was none, post a row of zeros{})"
_WAY_BACK = "; if the transport reference was a mistake, correct its row to leave that out"
_ITS_REFERENCE = (
    "a transport reference rate for the transport posted{} (if that was a mistake too, correct it "
    "to zeros)"
)
_VARIANCES = "a row of variances{} (if there was none, post a row of zeros)"


def missing(restatement: Restatement, month: Month) -> list[str]:
    """Everything that the next month to close still lacks."""
    inputs = restatement.inputs
    lacking = missing_essentials(inputs, month)
    if present := inputs.purchases_by_source(month):
        lacking += [
            f'a purchase from "{source}", a regular source (if there was none, post a row of zeros)'
            for source in regular_sources(inputs, month)
            if source not in present
        ]
    return [*lacking, *_in_earlier_months(inputs, month)] or list(not_nil(restatement, month))


def missing_for_accounts(restatement: Restatement, month: Month) -> list[str]:
    """The part of `missing` that is not the gas accounts' purchases, sales and rates."""
    inputs = restatement.inputs
    lacking = [*_for_accounts(inputs, month), *_in_earlier_months(inputs, month)]
    return (
        lacking if lacking or missing_essentials(inputs, month) else [*not_nil(restatement, month)]
    )


def _in_earlier_months(inputs: Inputs, month: Month) -> Iterator[str]:
    """What closed months lack, for an account that was opened with a start among them."""
    for earlier in inputs.settings.first_month.through(month.plus(-1)):
        yield from (f"in {earlier.name}, {what}" for what in _for_accounts(inputs, earlier))


def missing_essentials(inputs: Inputs, month: Month) -> list[str]:
    """What no month can be worked out without."""
    lacks = {
        "purchases": not inputs.of(PurchaseSum, month),
        "sales": not inputs.of(SalesSum, month),
        "a reference price": inputs.reference_price(month) is None,
        "an interest rate": inputs.annual_rate_percent(month) is None,
    }
    return [
        *(what for what, is_lacking in lacks.items() if is_lacking),
        *_for_accounts(inputs, month),
    ]


def _for_accounts(inputs: Inputs, month: Month) -> Iterator[str]:
    for code, account in inputs.chart.items():
        whose = "" if code in STANDARD_CODES else f" for {code}"
        if account.rule in TransportSum.rules and account.lives_in(month):
            transport = [each for each in inputs.of(TransportSum, month) if each.moves == code]
            has_reference = code in inputs.transport_references(month)
            if has_reference and not transport:
                own = (each for each in inputs.every(TransportSum) if each.moves == code)
                yield _TRANSPORT.format(whose, "" if _was_carried(own) else _WAY_BACK)
            elif not has_reference and _was_carried(transport):
                yield _ITS_REFERENCE.format(whose)
        if account.rule in VarianceSum.rules and account.lives_in(month):
            stated = [each.account for each in inputs.of(VarianceSum, month)]
            if code not in stated:
                yield _VARIANCES.format(whose)


def _was_carried(transport: Iterable[TransportSum]) -> bool:
    return any(any(each.figures) for each in transport)


def not_nil(restatement: Restatement, through: Month) -> Iterator[str]:
    """What the accounts that are retired by this month need, if anything is left in them."""
    opening_month = restatement.inputs.settings.opening_month
    for code, account in restatement.inputs.chart.items():
        if account.last_month and account.last_month <= through:
            position = restatement.position(max(account.last_month, opening_month))
            principal, interest = (position.of(code, part) for part in MONEY_PARTS)
            if principal or interest:
                yield (
                    f"a nil balance in {code}, which is retired after {account.last_month.name} "
                    f"with principal {principal:,.2f} and interest {interest:,.2f} (dispose of "
                    "that or adjust it by then, or move its last month)"
                )


def regular_sources(inputs: Inputs, month: Month) -> list[str]:
    """The sources of each of the last three months, or of every month of younger books."""
    first = max(inputs.settings.first_month, month.plus(-REGULAR_AFTER_MONTHS))
    suppliers = [
        {
            source
            for source, delivery in inputs.purchases_by_source(earlier).items()
            if any(delivery)
        }
        for earlier in first.through(month.plus(-1))
    ]
    return sorted(set.intersection(*suppliers)) if suppliers else []
