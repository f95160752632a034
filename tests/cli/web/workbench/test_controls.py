"""A remedy that a command gives as a flag, a page gives as the control that does the same."""

import pytest

from cli.web.controls import CONTROLS
from cli.web.workbench.actions import ACTIONS
from cli.web.workbench.drafts import fields_of
from ledger.remedies import Step
from tests.cli.web.jargon import jargon_in

NUMBERS = {"principal_number": "179-40", "interest_number": "179-41"}
VALUES = {
    Step.CHANGE_ACCOUNT: "REDA",
    Step.SEE_GAS_COST: "2012-04",
    Step.CLOSE_THROUGH: "2012-05",
    Step.PREVIEW_YEAR_END: 2011,
    Step.EXPORT_YEAR_END: 2011,
}


def test_every_step_leads_to_a_page_or_a_field_that_is_there(clerk, own_db):
    given = {"kind": "purchases", "position": "33"}
    fields = {f.name for each in ACTIONS.values() for f in fields_of(each, str(own_db), given)}
    for control, value in ((CONTROLS[step], VALUES.get(step, 33)) for step in Step):
        if control and control.path is not None:
            clerk(f"/{control.path.format(value)}")
        assert not (control and control.field) or control.field in fields


def test_a_code_that_is_taken_leads_to_changing_the_account(clerk):
    page = clerk("/do/open-account").preview(code="REDA", name="Again", **NUMBERS)
    assert page.remedies == ["do/open-account?existing=REDA"]
    assert page.follow("edit REDA").form[1]["principal_number"] == "179-21"


def test_a_fact_that_its_account_cannot_take_leads_to_changing_the_account(clerk):
    variance = {"month": "2012-05", "account": "REDA", "actual": "5", "approved": "0"}
    page = clerk("/do/type?kind=variances").preview(**variance)
    assert page.remedies == ["do/open-account?existing=REDA"]


def test_an_unusual_offset_leads_to_the_field_for_its_name(clerk):
    page = clerk("/do/open-account").preview(code="UFG", name="U", offset_number="9", **NUMBERS)
    assert page.remedies == ["#field-offset_name"]
    assert 'id="field-offset_name"' in page.html


def test_a_document_of_no_fact_leads_to_the_facts_page(clerk):
    page = clerk("/do/attach").preview(("invoice.pdf", b"%PDF"))
    assert "as a document, attach it from that fact's page." in page.text


def test_a_trial_balance_with_no_date_leads_to_the_field_for_one(clerk):
    page = clerk("/do/reconcile").preview(("trial.csv", b"Account,Debit,Credit\n179-27,,1\n"))
    assert page.remedies == ["#field-as_of"]


def test_findings_are_said_to_be_where_they_are_listed(clerk):
    key = clerk("/do/backup").form[1]["form-key"]
    page = clerk.post("/do/accept", {"form-key": key, "rule": "swing"})
    assert page.remedies == [""]


def test_a_field_goes_by_its_label_and_a_file_by_its_name(clerk):
    rate = ("annual_rate_percent.csv", b"effective,annual_rate_percent\n2012-04-01,2\n")
    text = clerk("/do/post").preview(rate).text
    assert "annual_rate_percent.csv, row 2" in text
    assert "annual rate percent is 2 here and 1.47 there" in text
    bad = ("volume_m3.csv", b"date,source,volume_m3,cost\n2012-05-01,Local,lots,5\n")
    assert "volume_m3.csv, row 2, Volume:" in clerk("/do/post").preview(bad).text


@pytest.mark.parametrize(
    "text", ["Add offset_name.", "Name another with --db.", "Run ledger verify.", "Try `this`."]
)
def test_the_guard_on_every_page_sees_jargon(text):
    assert jargon_in(f"<p>The general ledger balances.</p><p>{text}</p>") == [text]
