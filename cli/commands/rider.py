"""`ledger rider`."""

from codecs import BOM_UTF8
from pathlib import Path
from typing import Annotated

import typer

from cli.options import (
    DEFAULT_DB,
    AsOf,
    DateOrderOption,
    Db,
    DecimalMarkOption,
    KnownAt,
    Out,
    OutputFormat,
    Restated,
)
from cli.output import chosen_format, deliver, emit, refuse_to_overwrite, say
from cli.parameters import argument, flag, month_option, option
from ledger.errors import Refusal
from ledger.model.months import Month
from ledger.rates.rider import MOST_MONTHS, Basis
from projections.render.plain import to_csv
lazy from ledger.books import Books
lazy from projections.rates.rider import dispositions_table, rider_report


def rider(
    classes: Annotated[
        Path,
        argument(
            "CLASSES",
            "A table of rate, customers, volume_m3 over the rider's months, and any shares "
            "such as reda_percent.",
        ),
    ],
    months: Annotated[
        int, typer.Option(min=1, max=MOST_MONTHS, metavar="N", help="How long the rider runs.")
    ],
    accounts: Annotated[
        list[str] | None, option("CODE", "An account to clear. Repeat for more.", "--account")
    ] = None,
    remainders: Annotated[
        list[str] | None, option("ORDER", "Clear what its rider left.", "--remainder-of")
    ] = None,
    add_interest: Annotated[
        bool, flag("--add-interest", "Add what will accrue until --effective.")
    ] = False,
    per: Annotated[Basis, typer.Option(help="What the rider is charged on.")] = Basis.CUSTOMER,
    dispositions: Annotated[
        Path | None, option("FILE.csv", "Also write the amounts, ready to post.")
    ] = None,
    order: Annotated[str | None, option("NAME", "For that file: the approving order.")] = None,
    effective: Annotated[Month | None, month_option("The rider's first month.")] = None,
    db: Db = DEFAULT_DB,
    as_of: AsOf = None,
    known_at: KnownAt = None,
    restated: Restated = False,
    date_order: DateOrderOption = None,
    decimal_mark: DecimalMarkOption = None,
    format: OutputFormat = None,
    out: Out = None,
) -> None:
    """Work out the rider that clears account balances.

    The books are only read. Post the --dispositions file once an order approves it.
    """
    order = (order or "").strip()
    if not (accounts or remainders):
        raise typer.BadParameter("Name what to clear, with --account or --remainder-of.")
    if add_interest and not effective:
        raise typer.BadParameter("--add-interest needs --effective, the rider's first month.")
    if bool(dispositions) != bool(order) or bool(dispositions or add_interest) != bool(effective):
        raise typer.BadParameter("Give --dispositions, --order and --effective together.")
    if dispositions and dispositions.suffix.lower() != ".csv":
        raise typer.BadParameter("--dispositions writes CSV. End the file's name with .csv.")
    refuse_to_overwrite("--out", out, [classes])
    refuse_to_overwrite("--dispositions", dispositions, [classes])
    if dispositions and out and dispositions.resolve() == out.resolve():
        raise typer.BadParameter("--dispositions needs a file of its own. Choose another name.")
    format = chosen_format(format, out)

    design = Books(db).rider(
        classes,
        months=months,
        accounts=accounts or (),
        remainders_of=remainders or (),
        per=per,
        effective=effective,
        add_interest=add_interest,
        as_of=as_of,
        known_at=known_at,
        restated=restated,
        date_order=date_order,
        decimal_mark=decimal_mark,
    )
    if dispositions:
        content = to_csv(dispositions_table(design, order)).encode()
        _refuse_other_tables(dispositions, header=content.splitlines()[0])
        deliver(content, dispositions)
    emit(rider_report(design), format, out)
    if dispositions:
        say(f"Wrote {dispositions}. Once the order approves it, record it with `ledger post`.")


def _refuse_other_tables(path: Path, header: bytes) -> None:
    try:
        existing = path.read_bytes() if path.is_file() else b""
    except OSError as error:
        raise Refusal(f"Cannot replace {path}: {error.strerror}. Choose another name.") from None
    lines = existing.removeprefix(BOM_UTF8).splitlines()
    if lines and lines[0].removesuffix(b",from_order") != header.removesuffix(b",from_order"):
        raise Refusal(
            f"{path} exists, and is not a dispositions file that this command wrote. "
            "Choose another name. Nothing was written."
        )
