"""What people record about the books: acceptances, sign-offs, the policy and the mapping."""

import re
from dataclasses import replace
from typing import NamedTuple

from ledger.accounts.calendar import PolicySet
from ledger.accounts.reviews import FindingAccepted, MappingRemembered, MonthSignedOff
from ledger.bookkeeping.transaction import BooksChanged, Transaction
from ledger.checks.finding import Finding
from ledger.checks.standing import RULES, standing
from ledger.errors import Refusal, did_you_mean
from ledger.model.gl_mapping import GlMapping
from ledger.model.months import Month
from ledger.model.policy import Policy
from ledger.reading import registers
from ledger.reading.known_at import KnownAt
from ledger.reading.sign_offs import SignOffs
from ledger.remedies import Remedy, Step


class OwnWork(Refusal):
    pass


class SignedOff(NamedTuple):
    position: int
    author: str
    is_new: bool
    """False if the same person's sign-off still stood, and nothing was recorded."""


def accept(
    transaction: Transaction, rule: str, account: str, month: Month | None, about: str, reason: str
) -> list[Finding]:
    """Accept each standing finding of the rule, of any account, month and words that are given."""
    if rule not in RULES:
        raise Refusal(
            f'There is no rule "{rule}".{did_you_mean(rule, RULES)} '
            f"The rules are {', '.join(RULES)}."
        )
    if not reason.strip():
        raise Refusal("Accepting a finding needs a reason.", Remedy(Step.GIVE_REASON))
    findings = [
        each
        for each in standing(transaction.view(), transaction.state.restatement)
        if (each.rule, each.month) == (rule, month or each.month)
        and account.upper() in ("", each.account)
        and re.search(rf"(?<!\w){re.escape(about)}(?!\w)" if about else "", each.message, re.I)
    ]
    if not findings:
        raise Refusal(
            f"No such finding of {rule} stands.", Remedy(Step.SEE_FINDINGS, "To see those that do")
        )
    for each in findings:
        transaction.record(transaction.state.calendar.trigger(FindingAccepted, **each._asdict()))
    transaction.complete("accept", reason)
    return findings


def sign_off(
    transaction: Transaction, month: Month, known_at: KnownAt | None, note: str
) -> SignedOff:
    view, author = transaction.view(), transaction.author()
    sign_offs = SignOffs(view)
    if not sign_offs.postings[month] and month not in view.closes:
        raise Refusal(f"{month.name} has no facts in these books, so there is nothing to sign off.")
    if author.casefold() in map(str.casefold, sign_offs.preparers(month)):
        raise OwnWork(
            f"{author} posted or reversed facts that {month.name} rests on, and so cannot sign it "
            "off. Have someone else review it, under their own login."
        )
    if known_at is not None and (late := sign_offs.voiding(month, view.at(known_at).position)):
        raise BooksChanged(
            f"{late[-1].author} has changed {month.name} since then, so it was not signed off.",
            Remedy(Step.SEE_CHANGES, "To see how", view.at(known_at).position),
        )
    if (stands := sign_offs.covering_restated(month)) and stands.author == author:
        return SignedOff(stands.position, author, False)
    transaction.record(transaction.state.calendar.trigger(MonthSignedOff, month=month))
    transaction.complete("sign-off", note)
    return SignedOff(transaction.position, author, True)


def set_policy(transaction: Transaction, changes: dict[str, bool | None], reason: str) -> Policy:
    calendar = transaction.state.calendar
    policy = replace(calendar.policy, **{k: v for k, v in changes.items() if v is not None})
    if calendar.policy.requires_sign_off and not (policy.requires_sign_off or reason.strip()):
        raise Refusal("No longer requiring sign-off needs a reason.", Remedy(Step.GIVE_REASON))
    if policy != calendar.policy:
        transaction.record(calendar.trigger(PolicySet, policy=policy))
        transaction.complete("policy", reason)
    return policy


def remember_mapping(transaction: Transaction, mapping: GlMapping) -> bool:
    """Record the mapping. Returns False if it is the one that the books have."""
    if is_new := mapping != registers.gl_mapping(transaction.view()):
        transaction.record(transaction.state.calendar.trigger(MappingRemembered, mapping=mapping))
        transaction.complete("mapping")
    return is_new
