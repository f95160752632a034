"""`ledger template`: the workbook to fill in."""

import io
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from cli.options import DEFAULT_DB, Db
from cli.output import deliver, say
from cli.parameters import argument
from ledger.errors import StorageFailure
from ledger.host.files import check_new_file
from ledger.host.shell import quoted
from ledger.model.chart import STANDARD_ACCOUNTS, AccountDefinition
lazy from ledger.intake.facts.template import write_template
lazy from ledger.reading.view import read_books


def template(
    file: Annotated[Path, argument("FILE.xlsx", "Where to write it.")] = Path(
        "ledger-template.xlsx"
    ),
    db: Db = DEFAULT_DB,
) -> None:
    """Write a workbook to fill in and post.

    It lists the accounts of the books, if there are any yet.
    """
    check_new_file(file, ".xlsx")
    workbook = io.BytesIO()
    accounts: Sequence[AccountDefinition] = STANDARD_ACCOUNTS
    with suppress(StorageFailure), read_books(db) as view:
        accounts = list(view.chart.values())
    write_template(workbook, accounts)
    deliver(workbook.getvalue(), file)
    check = f"ledger post {quoted(file)} --dry-run"
    say(f"Wrote {file}. Fill it in, then check it with `{check}`.")
