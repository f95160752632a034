"""The list of commands in `ledger --help`, by who uses them."""

from typing import Any

from typer.core import TyperGroup

BY_USER = {
    "To start": ("demo", "serve", "init", "template", "open-account", "policy", "mapping"),
    "For the accountant, each month": (
        "post",
        "reverse",
        "reinstate",
        "attach",
        "status",
        "check",
        "close-month",
        "journal",
        "reconcile",
    ),
    "For the reviewer": ("accept", "sign-off", "close-year", "remove-source"),
    "Reports, for anyone": ("balances", "schedule", "continuity"),
    "For the auditor": ("verify", "explain", "log", "changes", "source", "audit-pack"),
    "For the rates analyst": (
        "next-scenario",
        "qram",
        "application-template",
        "rider",
        "price-cap",
        "revenue-requirement",
        "tariff",
        "bill",
        "bill-impact",
    ),
    "For whoever runs the books": ("export", "restore", "rebuild", "upgrade"),
}


class CommandsByUser(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for heading, names in BY_USER.items():
            with formatter.section(heading):
                formatter.write_dl(
                    (name.ljust(width), self.commands[name].get_short_help_str(formatter.width))
                    for name in names
                )
