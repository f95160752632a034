"""The keys of the next quarter's scenario."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ledger.qram.scenario.span import Span
from ledger.qram.scenario.terms import OTHER_RATES, Terms
from ledger.qram.scenario.workbook.form import KEYS
from ledger.rates.catalogue import is_tariff_file, shipped_sets
from ledger.rules.inputs import Inputs

_PATHS = ("template", "exchange_rates", "tariffs", "bill_tariffs.tariffs")
_TARIFFS = ("tariff", "bill_tariffs.year_ago", "bill_tariffs.current", "bill_tariffs.proposed")


class Setting(NamedTuple):
    value: Any = None
    refresh: str = ""


def settings_of(terms: Terms) -> dict[str, Setting]:
    settings, given = {}, terms.model_dump(exclude_unset=True)
    for key in KEYS:
        value: Any = given
        for part in key.split("."):
            value = (value or {}).get(part)
        settings[key] = Setting(value)
    return settings


def moved_on(last: Mapping[str, Setting], inputs: Inputs, span: Span) -> dict[str, Setting]:
    new = dict(last)

    def mark(key: str, why: str) -> None:
        if last[key].value is not None:
            new[key] = new[key]._replace(refresh=why)

    def clear(key: str, why: str) -> None:
        new[key] = Setting()
        mark(key, why)

    clear("order", "Give this filing’s number.")
    new["effective"] = Setting(span.effective.first_day)
    if (percent := inputs.annual_rate_percent(span.effective)) is not None:
        new["annual_interest_percent"] = Setting(percent)
    mark("annual_interest_percent", "This is the books’ latest rate. Give the Board’s.")
    mark("heat_value_gj_per_1000m3", "Confirm it.")
    mark("tariff", "Name the tariff that is in force on the new date.")
    mark("exchange_rates", "Download it again, through the day of the last quote.")
    clear("quotes_from", "Give the day of this quarter’s first quote.")
    clear("quotes_to", "Give the day of this quarter’s last quote.")
    for key in OTHER_RATES:
        mark(key, "The last filing proposed this, and the books do not hold it. Confirm it.")
        if last[key].value == getattr(inputs.rates(span.eve), key):
            new[key] = Setting()
    for key in KEYS:
        if ".proposed" in key and last[key].value is not None:
            new[key.replace(".proposed", ".current")] = last[key]
            new[key] = Setting()
    for when, month in ((".year_ago", span.effective.plus(-12)), (".current", span.eve)):
        for key in (key for key in KEYS if when in key):
            mark(key, f"Give what is in force in {month.name}.")
    clear("banked_gas.opening_gj", "Give the balance on the day below.")
    mark("banked_gas.daily_gj", "Confirm it.")
    mark("banked_gas.february_checkpoint_gj", "Confirm it.")
    if last["banked_gas.daily_gj"].value is not None:
        new["banked_gas.opening_on"] = Setting(span.last_actual.last_day)
    return new


def seen_from(settings: Mapping[str, Setting], old: Path, new: Path) -> dict[str, Setting]:
    """The settings with their files named from the `new` folder, in place of the `old`."""

    def renamed(key: str, setting: Setting) -> Setting:
        name = setting.value
        is_path = key in _PATHS or (key in _TARIFFS and is_tariff_file(name or ""))
        if not name or not is_path or name in shipped_sets() or Path(name).is_absolute():
            return setting
        path = (old / name).resolve()
        with suppress(ValueError):  # On Windows, it may be on another drive.
            path = Path(os.path.relpath(path, new.resolve()))
        return setting._replace(value=path.as_posix())

    return {key: renamed(key, setting) for key, setting in settings.items()}
