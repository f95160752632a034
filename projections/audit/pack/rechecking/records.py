"""The year's corrections, sign-offs and ties, and the documents behind the year."""

import re
from collections.abc import Iterator
from decimal import Decimal
from pathlib import PurePosixPath

from .books import defined_by
from .facts import KINDS, first_month_moved
from .log import Command, Event
from .method import lives_in
from .months import plus
from .tables import Row, Table
from .wording import describe
from .year import Year

WHO = "author recorded_at position"
_CORRECTIONS = """
    position recorded_at author account month kind description reason
    file sheet row file_sha256 reversed_at replaced_by topic hash cells answers
"""
_SIGN_OFFS = "month state signed_off_by signed_off_at position note prepared_by"
_TIES = f"as_of gl_account books general_ledger difference tolerance reason file {WHO}"


def who(event: Event) -> dict[str, object]:
    when = event.command.time.isoformat()
    return {"author": event.command.author, "recorded_at": when, "position": event.position}


def signed_by(signed: Command | None) -> Row:
    if signed is None:
        return {}
    return {"signed_off_by": signed.author, "signed_off_at": signed.time.isoformat()}


def changes(year: Year) -> Iterator[tuple[Event, str]]:
    """Each change that bears on the year, with the first month that it can move.

    One of an earlier year counts if it came after that year's last close.
    """
    books, chart = year.books, dict[str, Row]()
    opened = books.closes.get(plus(year.first, -1))
    for event in books.log.events:
        if "fact" in event.state or "reverses" in event.state:
            fact = books.log.at(event.state.get("reverses", event.position))
            months = [max(first_month_moved(fact), books.first_month), event.month]
        elif "definition" in event.state:
            new = defined_by(event)
            old, chart[event.account] = chart.get(event.account, new), new
            months = [m for m in books.closes if _terms_in(old, m) != _terms_in(new, m)]
        else:
            continue
        if months and months[0] <= year.last:
            is_since = opened is None or event.position > opened.position
            if is_since or months[-1] >= year.first:
                yield event, months[0]


def _terms_in(account: Row, month: str) -> list[str]:
    terms = [account[key] for key in ("rule", "interest_on", "compounding", "day_count")]
    return terms if lives_in(account, month) else []


def corrections(year: Year) -> Table:
    rows = [
        _correction(year, event)
        for event, month in changes(year)
        if event.position > year.books.closes[month].position
        or ("reverses" in event.state and event.month in year.months)
    ]
    note = (
        "Reversals, and whatever was posted after the close of a month that it moves: in this "
        "year, or before it."
    )
    return Table("Corrections", _CORRECTIONS, rows, [note])


def _correction(year: Year, event: Event) -> Row:
    row = who(event) | {"account": event.account, "month": event.month}
    row |= {"description": describe(event), "reason": event.command.reason}
    row |= {"topic": event.topic, "hash": event.hash}
    if "fact" not in event.state:
        return row | {"kind": "reversal" if "reverses" in event.state else "account"}
    source, number = event.command.files[event.state["file"]], event.state["row"]
    row |= {"kind": KINDS[event.name].name, "file": source["name"], "sheet": source["sheet"]}
    row |= {"row": number, "file_sha256": source["sha256"]}
    if reversal := year.books.reversals.get(event.position):
        row |= {"reversed_at": reversal.position, "replaced_by": reversal.state["replaced_by"]}
    columns = source.get("columns", {})
    cells = {name: f"{columns[name]}{number}" for name in columns if name in event.state["fact"]}
    cells |= event.state.get("cells", {})
    row["cells"] = ", ".join(f"{name} {cell}" for name, cell in cells.items())
    return row | {"answers": " ".join(source.get("answers", []))}


def sign_offs(year: Year) -> Table:
    signs, rows = year.books.sign_offs, list[Row]()
    for month in year.months:
        for signed in signs.signed.get(month, []):
            at = signed.position
            row = {"month": month, "position": at, "note": signed.reason, **signed_by(signed)}
            state = "void" if signs.voiding(month, at) else "stands"
            rows.append(row | {"state": state, "prepared_by": signs.preparers([month], at)})
        if month not in signs.signed:
            rows.append({"month": month, "state": "none", "prepared_by": signs.preparers([month])})
    note = "A sign-off is void once its month's facts or amounts change."
    return Table("Sign-offs", _SIGN_OFFS, rows, [note])


def _ties(year: Year) -> list[Event]:
    return [tie for tie in year.books.log.named("reconciled") if tie.month in year.months]


def reconciliations(year: Year) -> Table:
    rows = []
    for tie in _ties(year):
        about = {"as_of": tie.state["as_of"], "tolerance": Decimal(tie.state["tolerance"])}
        about |= {"file": tie.command.files[0]["name"], **who(tie)}
        for account in tie.state["accounts"]:
            ours, theirs = Decimal(account["books"]), Decimal(account["general_ledger"])
            figures = {"books": ours, "general_ledger": theirs, "difference": ours - theirs}
            rows.append(account | about | figures)
    note = "The ties to the general ledger that were recorded."
    return Table("Reconciliations", _TIES, rows, [note])


def documents(year: Year) -> Table:
    """Every file of a command that bears on the year, and what is attached to its facts.

    The row of one that is kept also has its `path` in the pack.
    """
    log = year.books.log
    bearing = {event.command.position for event, _ in changes(year)}
    bearing |= {tie.command.position for tie in _ties(year)}
    found: dict[str, dict[str, object]] = {}
    wanted, attached = set[str](), dict[str, list[str]]()
    for command in log.commands:
        for digest, name in {file["sha256"]: file["name"] for file in command.files}.items():
            row = {"position": command.position, "file": name, "sha256": digest}
            found.setdefault(digest, row | {"state": "hash only"})
            if command.position in bearing:
                wanted.add(digest)
    for event in log.named("document-attached"):
        if position := event.state["to"]:
            attached.setdefault(event.state["sha256"], []).append(str(position))
            if log.at(position).command.position in bearing:
                wanted.add(event.state["sha256"])
    for event in log.named("document-removed"):
        state = f"removed by {event.command.author}: {event.command.reason}"
        found[event.state["sha256"]]["state"] = state
    for digest, row in found.items():
        row["attached_to"] = ", ".join(attached.get(digest, []))
        if digest in log.kept:
            row |= {"state": "kept", "path": _path_of(digest, str(row["file"]))}
    rows = [row for digest, row in found.items() if digest in wanted]
    return Table("Source documents", "position file sha256 state attached_to", rows)


def _path_of(digest: str, name: str) -> str:
    safe = PurePosixPath(re.sub(r"[^\w.-]+", "_", name, flags=re.ASCII).rstrip(".") or "file")
    return f"documents/{digest[:16]}-{safe.stem[:60]}{safe.suffix[:12]}"
