"""`ledger qram`, and the commands that write its inputs."""

import re
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

from cli.options import (
    DEFAULT_DB,
    DateOrderOption,
    Db,
    DecimalMarkOption,
    KnownAt,
    Out,
    OutputFormat,
)
from cli.output import chosen_format, deliver, emit, progress_bar, refuse_to_overwrite, say, warn
from cli.parameters import argument, month_option, option
from ledger.errors import Refusal
from ledger.host.files import check_new_file, is_among, write_together
from ledger.intake.layout import ReadOptions
from ledger.model.months import Month
lazy from ledger.books import Books
lazy from ledger.qram.preparing import proposable
lazy from ledger.qram.scenario.reading import read_scenario
lazy from ledger.qram.scenario.workbook.draft import draft
lazy from ledger.reading.view import read_books
lazy from projections.filing.package import package_files
lazy from projections.filing.result import result
lazy from projections.filing.scenario_workbook import to_scenario_workbook
lazy from projections.filing.word.template import standard_template


def _proposed_rate(column: str, metavar: str, help: str) -> Any:
    def parse(text: str) -> Decimal:
        if not re.fullmatch(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)", text):
            raise ValueError(f'"{text}" is not a figure. Give dollars per m³, such as 0.183185.')
        return proposable(column, Decimal(text))

    return option(metavar, help, read=parse)


def qram(
    scenario: Annotated[Path, argument("SCENARIO", "The forecast: a .toml file or a workbook.")],
    reference_price: Annotated[
        Decimal | None,
        _proposed_rate(
            "reference_price", "PRICE", "Propose this price, in $/m³, instead of solving."
        ),
    ] = None,
    gpra_rate: Annotated[
        Decimal | None, _proposed_rate("gpra_rate", "RATE", "Likewise for the GPRA rate.")
    ] = None,
    package: Annotated[
        Path | None, option("DIR", "Write the application and its other files here.")
    ] = None,
    known_at: KnownAt = None,
    date_order: DateOrderOption = None,
    decimal_mark: DecimalMarkOption = None,
    db: Db = DEFAULT_DB,
    format: OutputFormat = None,
    out: Out = None,
) -> None:
    """Work out next quarter's rates, and their filing.

    It verifies the books, reads them and a forecast, and never changes them.
    """
    format = chosen_format(format, out)
    with progress_bar() as progress:
        application = Books(db, progress=progress).qram(
            scenario,
            reference_price=reference_price,
            gpra_rate=gpra_rate,
            known_at=known_at,
            date_order=date_order,
            decimal_mark=decimal_mark,
        )
    refuse_to_overwrite("--out", out, application.scenario.files)
    emit(result(application), format, out)
    if package:
        _write_package(package_files(application), package, application.scenario.files)


def _write_package(files: dict[str, bytes], folder: Path, inputs: Sequence[Path]) -> None:
    """All of the files or none. Others in the folder are left as they are."""
    contents = {folder / name: content for name, content in files.items()}
    for path in contents:
        if is_among(path, inputs):
            raise Refusal(
                f"The package would replace {path}, which the scenario uses. Rename that file, or "
                "name another folder. Nothing was written."
            )
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"Cannot write {error.filename}: {error.strerror}"
        if isinstance(error, FileExistsError | NotADirectoryError):
            cause = f"{folder} is not a folder: a file is in its way"
        raise Refusal(f"{cause}. Name another folder. Nothing was written.") from None
    write_together(contents)
    for path in contents:
        say(f"Wrote {path}.")


def next_scenario(
    last: Annotated[Path, argument("SCENARIO", "The last quarter's.")],
    file: Annotated[Path, argument("FILE.xlsx", "Where to write the next.")],
    effective: Annotated[
        Month | None,
        month_option("By default three months on. The last one's own month converts it unchanged."),
    ] = None,
    date_order: DateOrderOption = None,
    decimal_mark: DecimalMarkOption = None,
    db: Db = DEFAULT_DB,
) -> None:
    """Write next quarter's scenario as one workbook.

    It moves the months on from the books and the last scenario, and marks what needs refreshing.
    """
    check_new_file(file, ".xlsx")
    scenario = read_scenario(last, ReadOptions(date_order, decimal_mark))
    with read_books(db) as view:
        drafted = draft(view, scenario, effective, file.parent)
    deliver(to_scenario_workbook(drafted), file)
    warn(*drafted.warnings)
    say(" ".join([f"Wrote {file}, for {drafted.effective.name}.", *drafted.to_do]))


def application_template(
    file: Annotated[Path, argument("FILE.docx", "Where to write the copy.")],
) -> None:
    """Write the application's Word template, to edit."""
    check_new_file(file, ".docx")
    deliver(standard_template(), file)
    say(f"Wrote {file}. Edit it in Word, then name it as template in the scenario.")
