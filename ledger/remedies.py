"""What a user can do about a message. A command words each as a flag, and a page as a control."""

from enum import Enum, auto
from typing import NamedTuple


class Step(Enum):
    # Something else to do.
    OPEN_BOOKS = auto()
    OPEN_ACCOUNT = auto()
    CHANGE_ACCOUNT = auto()
    GET_TEMPLATE = auto()
    POST = auto()
    REVERSE = auto()
    ATTACH = auto()
    REMOVE_SOURCE = auto()
    ACCEPT = auto()
    PREVIEW_CLOSE = auto()
    PREVIEW_YEAR_END = auto()
    EXPORT_YEAR_END = auto()
    VERIFY = auto()
    VERIFY_SEAL = auto()
    REBUILD = auto()
    UPGRADE = auto()
    DRAFT_SCENARIO = auto()
    GET_APPLICATION_TEMPLATE = auto()

    # Somewhere to look.
    SEE_BALANCES = auto()
    SEE_RIDERS = auto()
    SEE_GAS_COST = auto()
    SEE_FINDINGS = auto()
    SEE_LOG = auto()
    SEE_CHANGES = auto()
    SEE_SOURCES = auto()
    GET_SOURCE = auto()

    # The same request again, with this in it.
    GIVE_REASON = auto()
    ACKNOWLEDGE_PRIOR_PERIOD = auto()
    PREVIEW = auto()
    CORRECT = auto()
    NAME_SHEET = auto()
    CHOOSE_DATE_ORDER = auto()
    CHOOSE_DECIMAL_MARK = auto()
    NAME_OFFSET = auto()
    NAME_INTEREST_OFFSET = auto()
    NAME_FACT = auto()
    NAME_REMAINDER = auto()
    NAME_BOOKS = auto()
    CLOSE_THROUGH = auto()
    GIVE_DATE = auto()
    OVERRULE_TITLE = auto()
    GIVE_MAPPING = auto()
    NAME_FILE = auto()
    RESTATE = auto()


class Remedy(NamedTuple):
    step: Step
    purpose: str = ""
    """How its sentence begins, such as "To cancel it"."""
    value: object = ""
    """The position, month or account that it is for, or what to give."""


class Answer(NamedTuple):
    """One way to answer a question: an option of `post`, its value, and when it is right."""

    option: str
    value: str
    when: str
