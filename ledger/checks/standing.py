"""Every rule's findings, less those that someone has accepted."""

from collections.abc import Sequence

from ledger.checks import invoices, monthly, riders
from ledger.checks.finding import CheckedBooks, Finding
from ledger.errors import Message
from ledger.model.kinds import DispositionSum
from ledger.model.months import Month
from ledger.reading import registers
from ledger.reading.sign_offs import SignOffs
from ledger.reading.view import View
from ledger.remedies import Remedy, Step
from ledger.rules.restatement import Restatement

RULES = {
    invoices.POSSIBLE_DOUBLE: invoices.possible_double,
    "estimate-outstanding": monthly.estimate_outstanding,
    "estimate-lost": invoices.estimate_lost,
    "reversal-stranded": invoices.reversal_stranded,
    "rider-expired": riders.rider_expired,
    "rider-idle": riders.rider_idle,
    "rider-overcollected": riders.rider_overcollected,
    "over-disposed": riders.over_disposed,
    "order-twice": riders.order_twice,
    "interest-rate-stale": monthly.interest_rate_stale,
    "far-future": monthly.far_future,
    "swing": monthly.swing,
    "sign-off-void": monthly.sign_off_void,
}
_MOST_LISTED = 8


def standing(
    view: View, restatement: Restatement | None = None, through: Month | None = None
) -> list[Finding]:
    """The findings that no one has accepted. A writer passes the restatement that it has."""
    restatement = restatement or view.restatement
    ends = registers.rider_ends(view) if any(restatement.inputs.every(DispositionSum)) else {}
    last_period = min(view.last_period, through or view.last_period)
    books = CheckedBooks(view, restatement, last_period, ends, SignOffs(view))
    found = (Finding.of(name, each) for name, rule in RULES.items() for each in rule(books))
    findings = [each for each in found if each.month <= (through or each.month)]
    accepted = registers.acceptances(view) if findings else set()
    return [f for f in findings if (f.rule, f.account, f.month, f.figures) not in accepted]


def in_brief(findings: Sequence[Finding]) -> list[str]:
    listed = findings[:_MOST_LISTED]
    lines = [f"{f.rule} finding in {f.account}, {f.month}: {f.message}" for f in listed]
    if more := len(findings[_MOST_LISTED:]):
        see = Remedy(Step.SEE_FINDINGS, "To see them")
        lines.append(Message(f"There are {more:,} more findings.", see))
    return lines
