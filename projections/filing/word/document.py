"""The application, from the standard template or from a utility's own."""

from jinja2 import TemplateError

from ledger.errors import BadInput, Message, Problem
from ledger.qram.application import Application
from ledger.remedies import Remedy, Step
from projections.filing.exhibit import properties_of
from projections.filing.word.capped import fill_capped
from projections.filing.word.fields import fields
from projections.filing.word.filling import fill
from projections.filing.word.template import standard_template


def to_document(application: Application) -> bytes:
    values = fields(application)
    properties = properties_of(application, f"Application {application.proposed.order}")
    if not (own := application.scenario.template):
        return fill(standard_template(), values, properties)
    try:
        return fill_capped(own.content, values, properties)
    except TemplateError as cause:  # A failure of the standard template is a bug, and crashes.
        message = Message(
            f"this template cannot be used: {cause} Correct it in Word.",
            Remedy(Step.GET_APPLICATION_TEMPLATE, "To start again"),
        )
        raise BadInput([Problem(message, own.name)], "No package was written.") from None
