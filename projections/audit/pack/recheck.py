"""Recheck an audit pack, with Python 3.11 or later and nothing else.

    python3 recheck.py [FOLDER_OR_ZIP] [SEAL_OR_ITS_FILE ...]

It shares no code with the ledger, and believes only books.jsonl, the log. It checks the log's hash
chain, and works out every amount of every close again from the facts then in force. From the log it
then makes each table, the page and the manifest, and compares them with the pack's own.

Its parts are in the folder `rechecking`, whose `__init__.py` lists them.
"""

import codecs
import decimal
import os
import re
import sys
import zipfile
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING or __package__:
    from .rechecking.pack import Files, Pack
    from .rechecking.verdict import Wrong, expect
elif sys.version_info < (3, 11) or not Path(__file__).with_name("rechecking").is_dir():
    sys.exit("Unpack the whole zip, and run this script there, with Python 3.11 or later.")
else:  # Run from a pack, it finds its parts beside it, and leaves nothing there.
    sys.dont_write_bytecode = True
    sys.path.append(str(Path(__file__).resolve().parent))
    from rechecking.pack import Files, Pack
    from rechecking.verdict import Wrong, expect

_DIGITS = 100
"""Sums and products are then exact, and a quotient is rounded only where the method says so."""


def main(arguments: list[str]) -> str:
    paths = [Path(each) for each in arguments if os.path.exists(each)]  # noqa: PTH110
    places = [path for path in paths if path.is_dir() or zipfile.is_zipfile(path)]
    expect(len(places) <= 1, "Name one pack at a time.")
    seals = [seal for each in arguments if Path(each) not in places for seal in _seals_in(each)]
    place = places[0] if places else Path(__file__).parent
    opened = nullcontext(place) if place.is_dir() else zipfile.ZipFile(place)
    with opened as root, decimal.localcontext(decimal.Context(prec=_DIGITS)):
        files = Files(root, paths)
        pack = Pack(files)
        pack.compare(files)
    books, log = pack.year.books, pack.log
    said = [
        f"The pack checks: {len(files.names) - 1} files, {len(pack.documents)} documents and "
        f"{len(log.events):,} events. Every balance recomputes at {len(books.closes)} month "
        f"ends and {len(books.year_ends)} year ends.",
        f"Every cell of its {len(pack.tables)} tables, and index.html, is what the log gives.",
    ]
    if log.zone is None:
        said.append(
            f"This computer does not know the time zone {log.settings['time_zone']!r}, so its "
            "offsets from UTC were taken from the manifest. `pip install tzdata` has them checked."
        )
    for seal in seals:
        found = [command.position for command in log.commands if command.seal.startswith(seal)]
        expect(found, f"The seal {seal} is not in this log, which was cut short or rewritten.")
        said.append(f"The seal {seal[:16]} stands at position {found[0]}.")
    return "\n".join([*said, f"Seal: {log.commands[-1].seal}"])


def _seals_in(argument: str) -> list[str]:
    """A seal; or lines such as "Seal of 2012-05: ...", as text or in a file."""
    text = argument
    if os.path.isfile(argument):  # noqa: PTH113
        content = Path(argument).read_bytes()
        is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = content.decode("utf-16" if is_wide else "utf-8-sig", "replace")
    first, *labelled = re.split(r"seal[^:]*:", re.sub(r"\s", "", text.lower()))
    seals = labelled if labelled and not first else [first, *labelled]
    are_seals = all(re.fullmatch(r"[0-9a-f]{16,64}", seal) for seal in seals)
    expect(are_seals, f"{argument!r} is not a folder, a zip, a seal or a file of seals.")
    return seals


if __name__ == "__main__":
    try:
        verdict = main(sys.argv[1:])
    except Wrong as wrong:
        sys.exit(f"The pack does NOT check. {wrong}")
    except Exception as error:  # A damaged pack can fail in any way.
        sys.exit(f"The pack does NOT check. Part of it is missing or unreadable: {error!r}")
    print(verdict)
