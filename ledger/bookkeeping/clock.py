"""The time of a command, when a clock may be wrong.

The log's stamps never run backwards, so one that is too late holds back all that follow. Each of
those then keeps its clock's own reading too, and is found by that.
"""

from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import Connection

from ledger.accounts.calendar import Calendar
from ledger.reading.positions import SKEW, times_ahead

_ONE_SITTING = timedelta(days=1)
_LONG_SILENCE = timedelta(days=2 * 365)


class Stamp(NamedTuple):
    recorded_at: datetime
    clock: datetime | None = None
    warning: str = ""


def stamp(now: datetime, calendar: Calendar, connection: Connection) -> Stamp:
    last, local = calendar.recorded_at or now, calendar.settings.local
    said = (
        f"The clock says {local(now):%Y-%m-%d %H:%M}, and the log has {local(last):%Y-%m-%d %H:%M}."
    )
    if now - last > _LONG_SILENCE:
        return Stamp(now, warning=f"{said} If the clock is wrong, set it before the next command.")
    if last - now < SKEW:
        return Stamp(max(now, last))
    # One sitting that is ahead of this clock had a wrong one. A longer history is right.
    ahead = times_ahead(connection, now)
    is_believed = not ahead or max(ahead) - min(ahead) < _ONE_SITTING
    if is_believed and calendar.settings.date_at(now) >= calendar.settings.first_month.first_day:
        outcome = "That looks wrong, so this command is found by the clock's time."
        return Stamp(last, now, f"{said} {outcome}")
    return Stamp(last, warning=f"{said} This command takes the log's time. Check the clock.")
