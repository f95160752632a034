"""Finding a tariff: in a folder by month or by order, or in a file of its own."""

import re
from collections.abc import Sequence
from pathlib import Path

from ledger.errors import BadInput, Problem, Refusal, did_you_mean
from ledger.host.files import data_directory
from ledger.model.months import Month, long_date
from ledger.model.names import name_key
from ledger.rates.tariff import Tariff
from ledger.settings.toml_files import read_toml


def read_tariffs(source: str, folder: Path = Path()) -> list[Tariff]:
    """The tariffs of a shipped set, a folder or one file, earliest first."""
    paths = files_in(source, folder)
    tariffs = [read_toml(path, Tariff) for path in paths]
    path_by_start: dict[Month, Path] = {}
    for path, tariff in zip(paths, tariffs, strict=True):
        first = path_by_start.setdefault(Month.of(tariff.effective), path)
        if first != path:
            message = f"{first.name} also starts on {tariff.effective}. Keep one in this folder."
            raise BadInput([Problem(message, str(path), column="effective")])
    return sorted(tariffs, key=lambda tariff: tariff.effective)


def in_force(tariffs: Sequence[Tariff], month: Month) -> Tariff:
    """The latest of the tariffs to have taken effect by the month."""
    started = [tariff for tariff in tariffs if tariff.effective <= month.first_day]
    if not started:
        raise Refusal(
            f"No tariff covers {month.name}: the earliest, {tariffs[0].order}, starts on "
            f"{long_date(tariffs[0].effective)}. Choose a later month, or add that time's tariff."
        )
    return started[-1]


def find_tariff(name: str, source: str | None = None, folder: Path = Path()) -> Tariff:
    """A tariff by file (`proposed.toml`), or from `source` by order or by month (`2012-07`).

    Relative paths start at `folder`.
    """
    if is_tariff_file(name):
        return read_toml(folder / name, Tariff)
    if source is None:
        raise Refusal(
            f'"{name}" is not a .toml file. To find a tariff by order or month, also name the '
            f"tariffs to look in: a folder, or {' or '.join(shipped_sets())}."
        )
    tariffs = read_tariffs(source, folder)
    if re.fullmatch(r"[0-9]{4}-[0-9]{2}", name):
        return in_force(tariffs, Month.parse(name))
    matches = [tariff for tariff in tariffs if name_key(tariff.order) == name_key(name)]
    if len(matches) > 1:
        starts = " or ".join(Month.of(tariff.effective) for tariff in matches)
        raise Refusal(f"{source} has {len(matches)} tariffs of {name}. Name a month: {starts}.")
    if not matches:
        orders = [tariff.order for tariff in tariffs]
        raise Refusal(
            f'{source} has no order "{name}".{did_you_mean(name, orders)} Name one of '
            f"{', '.join(orders)}; or a month as YYYY-MM; or a .toml file."
        )
    return matches[0]


def tariff_files(name: str, source: str | None = None, folder: Path = Path()) -> list[Path]:
    """The files that `find_tariff` reads for the same arguments."""
    if is_tariff_file(name):
        return [folder / name]
    return files_in(source, folder) if source else []


def is_tariff_file(name: str) -> bool:
    return name.lower().endswith(".toml")


def shipped_sets() -> dict[str, Path]:
    sets = sorted((data_directory() / "tariffs").iterdir())
    return {path.name: path for path in sets if path.is_dir()}


def files_in(source: str, folder: Path = Path()) -> list[Path]:
    path = shipped_sets().get(source, folder / source)
    if path.suffix.lower() == ".toml":
        return [path]
    try:
        paths = sorted(file for file in path.iterdir() if file.suffix.lower() == ".toml")
    except OSError as error:
        raise Refusal(
            f"Cannot read tariffs from {path}: {error.strerror}. Name a folder of .toml files, "
            f"one such file, or {' or '.join(shipped_sets())}."
        ) from error
    if not paths:
        raise Refusal(f"{path} holds no tariffs. Put a .toml file there for each order.")
    return paths
