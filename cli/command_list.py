"""Every command, by who uses it. That is also how `ledger --help` lists them."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from typer import BadParameter
from typer.core import TyperArgument, TyperGroup
lazy from pydantic import ValidationError

lazy from ledger.settings.toml_files import describe_fault

_BY_USER = {
    "To start": {
        "demo": ["demo"],
        "serve": ["serve"],
        "bookkeeping": ["init"],
        "template": ["template"],
        "accounts": ["open-account"],
        "review": ["policy"],
        "reports": ["mapping"],
    },
    "For the accountant, each month": {
        "bookkeeping": ["post", "reverse", "reinstate", "close-month"],
        "documents": ["attach"],
        "reports": ["status", "journal"],
        "review": ["check", "reconcile"],
    },
    "For the reviewer": {
        "review": ["accept", "sign-off"],
        "bookkeeping": ["close-year"],
        "documents": ["remove-source"],
    },
    "Reports, for anyone": {"reports": ["balances", "schedule", "continuity"]},
    "For the auditor": {
        "audit": ["verify", "explain", "log", "changes"],
        "documents": ["source", "audit-pack"],
    },
    "For the rates analyst": {
        "qram": ["next-scenario", "qram", "application-template"],
        "rider": ["rider"],
        "tariffs": ["price-cap", "revenue-requirement", "tariff"],
        "bill": ["bill"],
        "bill_impact": ["bill-impact"],
    },
    "For whoever runs the books": {"storage": ["export", "restore", "rebuild", "upgrade"]},
}
"""Under each heading, the commands of each module of `cli.commands`."""
MODULE_OF = {
    name: module
    for modules in _BY_USER.values()
    for module, names in modules.items()
    for name in names
}
# Typer has no setting to keep Python's types, such as <list[Path]>, out of an argument's help.
TyperArgument.display_type_rich = lambda self, ctx: None  # type: ignore[method-assign]


def function_of(name: str) -> Callable[..., None]:
    module = import_module(f"cli.commands.{MODULE_OF[name]}")
    function: Callable[..., None] = getattr(module, name.replace("-", "_"))
    return function


class CommandsByUser(TyperGroup):
    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except BadParameter as error:
            if isinstance(error.__cause__, ValidationError):  # Typer words it for programmers.
                error.message = describe_fault(error.__cause__.errors()[0])
            raise

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for heading, modules in _BY_USER.items():
            with formatter.section(heading):
                formatter.write_dl(
                    (name.ljust(width), self.commands[name].get_short_help_str(formatter.width))
                    for name in [*names for names in modules.values()]
                )
