"""Events to stored bytes and back. A topic is looked up in the registry, never imported."""

import json
import re

from pydantic import ValidationError

from ledger.accounts.aggregate import AmountBooked, Event, FactPosted
from ledger.accounts.registry import EVENTS, SNAPSHOTS
from ledger.errors import StorageFailure
from ledger.model.facts import Fact
from ledger.remedies import Remedy, Step

_CLASSES = EVENTS | SNAPSHOTS
_PLACE = re.compile(rb',"file":(\d+),"row":(\d+)}')
_REFERENCE = re.compile(rb'"fact":{"reference":("(?:[^"\\]|\\.)*")')


class UnreadableEvent(StorageFailure):
    pass


def encode(event: Event) -> bytes:
    # The many events leave out their blank fields. Settings are spelled out, defaults and all.
    is_frequent = isinstance(event, (FactPosted, AmountBooked))
    return event.__pydantic_serializer__.to_json(event, exclude_defaults=is_frequent)


def place_of(fact: Fact, state: bytes) -> tuple[int, int] | None:
    """The file and row of a stored event, if its bytes state just this fact and name no cells."""
    stated = fact.__pydantic_serializer__.to_json(fact, exclude_defaults=True)
    rest = state.partition(b'"fact":')[2]
    found = _PLACE.fullmatch(rest, len(stated)) if rest.startswith(stated) else None
    return (int(found[1]), int(found[2])) if found else None


def reference_in(state: bytes) -> str:
    """The reference of a stored fact, without decoding the rest."""
    found = _REFERENCE.search(state)
    return json.loads(found[1]) if found else ""


def decode(topic: str, state: bytes) -> Event:
    """Read a stored event. If one gets a second version, the first is upcast here."""
    if topic not in _CLASSES:
        raise UnreadableEvent(
            f'The books hold an event "{topic}" that this release does not know. '
            "Install a newer deferral-ledger.",
            Remedy(Step.VERIFY, "If there is none"),
        )
    try:
        event: Event = _CLASSES[topic].__pydantic_validator__.validate_json(state)
    except ValidationError:
        raise UnreadableEvent(f'A stored "{topic}" cannot be read.', Remedy(Step.VERIFY)) from None
    return event
