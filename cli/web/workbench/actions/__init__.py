"""Every action, by the name in its address."""

from cli.web.workbench.actions import (
    accounts,
    documents,
    filing,
    general_ledger,
    month_end,
    opening,
    posting,
    year_end,
)
from cli.web.workbench.forms import Action

_MODULES = (opening, posting, documents, month_end, general_ledger, accounts, year_end, filing)
_DEFINED = [*vars(module).values() for module in _MODULES]
ACTIONS = {each.name: each for each in _DEFINED if isinstance(each, Action)}
TASKS = {
    "Each month": ("post", "sign-off", "close-month", "export", "reconcile"),
    "Each quarter and year": ("next-scenario", "filing", "close-year", "audit-pack"),
    "The books": ("mapping", "open-account", "opening", "policy", "attach", "backup"),
}
"""Those that the Tasks page lists. The rest start from a fact or a finding."""
