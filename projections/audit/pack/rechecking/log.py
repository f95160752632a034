"""The export of the log: its hash chain, its commands and the documents that it carries."""

import base64
import hashlib
import json
from collections.abc import Iterator
from datetime import datetime, timedelta, timezone, tzinfo
from itertools import chain
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from .verdict import expect

_HASHED = ("position", "originator_id", "originator_version", "topic", "month", "state")


class Command(NamedTuple):
    position: int
    """Of its last event, whose hash is its seal."""
    seal: str
    name: str
    author: str
    time: datetime
    """In the books' own time zone, to the second."""
    reason: str
    files: list[dict[str, Any]]


class Event(NamedTuple):
    position: int
    account: str
    topic: str
    month: str
    """Blank if it has none."""
    hash: str
    state: dict[str, Any]
    command: Command

    @property
    def name(self) -> str:
        """Such as gas-purchased, for the topic pgcva.gas-purchased.v1."""
        return self.topic.split(".")[1]


class Log:
    def __init__(self, lines: Iterator[bytes], utc_offsets: dict[str, int]) -> None:
        """`utc_offsets` are the manifest's, for a computer without time zones, as on Windows."""
        self.events: list[Event] = []
        self.commands: list[Command] = []
        self.kept: set[str] = set()
        """The SHA-256 of each file that the books still hold."""
        header, rows = json.loads(next(lines)), _chained(lines)
        first = next(rows)
        self.settings: dict[str, Any] = first["state"]["settings"]
        self._utc_offsets = {int(position): minutes for position, minutes in utc_offsets.items()}
        try:
            self.zone: tzinfo | None = ZoneInfo(self.settings["time_zone"])
        except ZoneInfoNotFoundError:
            self.zone = None
        waiting, carried = [], set[str]()
        for row in chain([first], rows):
            for digest, text in row.pop("documents", {}).items():
                actual = hashlib.sha256(base64.b64decode(text)).hexdigest()
                expect(actual == digest, f"The export's document {digest} was altered.")
                carried.add(digest)
            waiting.append(row)
            if row["topic"].startswith("books.command-completed."):
                self._take_command(waiting)
                waiting = []
        end = (len(self.events), self.commands[-1].seal)
        expect(not waiting and end == (header["events"], header["seal"]), "The log was cut short.")
        expect(carried == self.kept, "The export's documents are not those of the log.")

    def at(self, position: int) -> Event:
        return self.events[position - 1]

    def named(self, name: str) -> list[Event]:
        return [event for event in self.events if event.name == name]

    def _take_command(self, rows: list[dict[str, Any]]) -> None:
        last, said = rows[-1], rows[-1]["state"]
        zone = self.zone or self._stated_zone(last["position"])
        time = datetime.fromisoformat(said.get("clock") or said["recorded_at"])
        time = time.astimezone(zone).replace(microsecond=0)
        who = (said["command"], said["author"], time, said["reason"], said["files"])
        command = Command(last["position"], last["hash"], *who)
        self.commands.append(command)
        for row in rows:
            place = (row["position"], row["originator_id"], row["topic"], row["month"] or "")
            event = Event(*place, row["hash"], row["state"], command)
            self.events.append(event)
            if event.name == "document-removed":
                self.kept.remove(event.state["sha256"])
        self.kept.update(said.get("kept", ()))

    def _stated_zone(self, position: int) -> tzinfo:
        since = max(each for each in self._utc_offsets if each <= position)
        return timezone(timedelta(minutes=self._utc_offsets[since]))


def _chained(lines: Iterator[bytes]) -> Iterator[dict[str, Any]]:
    """The rows, once each hash is found to cover its own row and the hash before it."""
    seal = "0" * 64
    for position, row in enumerate(map(json.loads, lines), 1):
        hashed = "\n".join([seal, *(str(row[name] or "") for name in _HASHED)])
        seal = hashlib.sha256(hashed.encode()).hexdigest()
        is_whole = (position, seal) == (row["position"], row["hash"])
        expect(is_whole, f"The chain breaks at position {position}.")
        yield row | {"state": json.loads(row["state"])}
