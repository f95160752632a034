"""Where things go: data to standard output or a file, messages and progress to standard error."""

import codecs
import io
import os
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

import typer
lazy import rich.console
lazy import rich.progress

from cli.options import Format
from ledger.errors import Refusal
from ledger.host.files import is_among, replacing
from ledger.host.progress import Progress, silently
from projections.render.characters import encodable, printable, wrapped
from projections.render.plain import to_csv, to_csv_file, to_json
from projections.render.terminal import to_text
from projections.report import Report
lazy from projections.render.xlsx import to_xlsx

_SECONDS_BEFORE_A_BAR = 0.5
_NOT_WRITTEN = ("pdf", "xls", "ods", "docx", "html", "iif", "beancount")
"""Endings that a plain-text table would only pass itself off as."""


def emit(report: Report, format: Format | None = None, out: Path | None = None) -> None:
    match chosen_format(format, out):
        case Format.XLSX:
            deliver(to_xlsx(report), out)
        case Format.JSON:
            _deliver_text(to_json(report), out)
        case Format.CSV if out is None:
            _deliver_text(to_csv(report.tables[0]), out)
        case Format.CSV:
            deliver(to_csv_file(report.tables[0]), out)
        case Format.TABLE if out is None:
            _write(sys.stdout, _encoded_for(sys.stdout, to_text(report, _width())))
        case Format.TABLE:
            _deliver_text(to_text(report, _width()), out)
    warn(*report.warnings)


def emit_outcome(report: Report, format: Format) -> None:
    """Print what a command did to the books."""
    with already_done(
        f"{report.title}.", *report.notes, *map("Warning: {}".format, report.warnings)
    ):
        emit(report, format)


@contextmanager
def already_done(*sentences: str) -> Iterator[None]:
    """A failure to print what was done must not pass for a failure to do it."""
    try:
        yield
    except Refusal as failure:
        raise Refusal("\n".join([f"{failure} Only the printing failed.", *sentences])) from failure


def chosen_format(format: Format | None, out: Path | None) -> Format:
    """The format to write. A command that changes the books asks first, to fail before it does."""
    if format is Format.XLSX and out is None:
        raise typer.BadParameter(
            "A workbook needs a file. Add --out, such as --out report.xlsx.", param_hint="--format"
        )
    ending = out.suffix.lower().removeprefix(".") if out else ""
    if format is None and ending in _NOT_WRITTEN:
        raise typer.BadParameter(
            f"Reports are not written as .{ending}. Use .xlsx, .csv, .json or .txt, or --format.",
            param_hint="--out",
        )
    return format or next((known for known in Format if known == ending), Format.TABLE)


def refuse_to_overwrite(option: str, target: Path | None, inputs: Iterable[Path]) -> None:
    if target and is_among(target, inputs):
        raise typer.BadParameter(
            f"{option} needs a file of its own, and this command reads {target}. "
            "Choose another name."
        )


def deliver(data: bytes, out: Path | None) -> None:
    """Write bytes as they are, to the file or else to standard output."""
    if out is None:
        _write(sys.stdout, data)
    else:
        with replacing(out) as stream:
            stream.write(data)


def say(text: str) -> None:
    text = printable(text)
    if _is_terminal(sys.stderr):  # In a log, one message on one line is easier to search.
        text = "\n".join(wrapped(text, _width()))
    say_unbroken(text)


def say_unbroken(text: str) -> None:
    """Say text of our own without wrapping it, so that it can be clicked or copied."""
    with suppress(Refusal):  # There is nowhere left to report that messages cannot be written.
        _write(sys.stderr, _encoded_for(sys.stderr, text + "\n"))


def warn(*warnings: object) -> None:
    for warning in warnings:
        say(f"Warning: {warning}")


def allow_lookalikes() -> None:
    """Typer prints help and usage itself, and would fail on m³ in a code page that lacks it."""

    def stand_in(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        return encodable(error.object[error.start : error.end], "ascii"), error.end

    codecs.register_error("lookalike", stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="lookalike")


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A progress report that draws on a terminal, once the work has proved long."""
    if not _is_terminal(sys.stderr):
        yield silently
        return
    started = time.monotonic()
    bar: rich.progress.Progress | None = None

    def advance(task: str, done: int, total: int | None) -> None:
        nonlocal bar
        if time.monotonic() - started < _SECONDS_BEFORE_A_BAR:
            return
        bar = bar or _started_bar()
        description = printable(task)
        if [(shown.description, shown.total) for shown in bar.tasks] != [(description, total)]:
            for finished in bar.task_ids:
                bar.remove_task(finished)
            bar.add_task(description, total=total, completed=done)
        bar.update(bar.task_ids[0], completed=done)

    try:
        yield advance
    finally:
        if bar:
            bar.stop()


def _started_bar() -> rich.progress.Progress:
    bar = rich.progress.Progress(
        rich.progress.TextColumn("{task.description}", markup=False),
        rich.progress.BarColumn(),
        rich.progress.TextColumn("{task.completed:,}"),
        rich.progress.TaskProgressColumn(),
        console=rich.console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    bar.start()
    return bar


def _deliver_text(text: str, out: Path | None) -> None:
    if out is None and _is_terminal(sys.stdout):
        text = printable(text)
    deliver(text.encode(errors="backslashreplace"), out)


def _write(stream: TextIO | None, data: bytes) -> None:
    if stream is None:  # The command was started with this stream closed.
        return
    try:
        stream.flush()
        stream.buffer.write(data)
        stream.buffer.flush()
    except OSError as error:
        # Python flushes again as it exits, and would complain of the same failure.
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        if not isinstance(error, BrokenPipeError):  # A reader such as `head` may leave early.
            raise Refusal(f"Cannot write the output: {error.strerror or error}.") from error


def _encoded_for(stream: TextIO | None, text: str) -> bytes:
    encoding = stream.encoding if stream else "utf-8"
    return encodable(text, encoding).encode(encoding)


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _width() -> int:
    return shutil.get_terminal_size().columns
