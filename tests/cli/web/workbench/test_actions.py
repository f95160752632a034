import io
import re
from dataclasses import astuple
from zipfile import ZipFile

import pytest

from cli.web.workbench.actions import ACTIONS
from ledger.api import Books
from ledger.intake.facts.layouts import FACT_TYPES
from projections.audit.pack import recheck
from tests.cli.web.reader import SCRIPT
from tests.notation import LATE, balance
from tests.terminal import SAMPLE

TOLL = {"date": "2011-08-31", "source": "Forgotten toll", "volume_m3": "0", "cost": "$9,000.00"}


def test_every_form_opens_and_takes_blanks_and_nonsense_calmly(clerk):
    given = "position=33&kind=purchases"
    for name in ACTIONS:
        form = clerk(f"/do/{name}?{given}")
        for text in ("", f"9{SCRIPT}"):
            fields = dict.fromkeys(form.form[1].keys() - {"form-key"}, text)
            page = form.preview((f"a{SCRIPT}.csv", SCRIPT.encode()), **fields)
            assert ("unexpectedly" in page.text, SCRIPT in page.html) == (False, False), name


def test_any_kind_of_fact_is_corrected_from_a_form_that_starts_as_it_is(alone, made_up_db, ledger):
    clerk = alone(made_up_db)
    for kind in FACT_TYPES:
        (row,) = ledger(f"log --kind {kind} --last 1 --format json --db", made_up_db).json
        preview = clerk(f"/log/{row['position']}").follow("Correct").preview(note="Checked")
        assert "Would post 1 fact and would reverse 1 fact" in preview.text, preview.text
        assert "at 30 September 2024 None:" in preview.text


def test_the_sample_has_a_folder_of_its_own_and_can_be_left(alone, tmp_path):
    clerk = alone(tmp_path / "ledger.db")
    assert "no books here yet" in clerk("/journal").text
    key = {"form-key": clerk("/do/init").form[1]["form-key"]}
    assert "April 2012" in clerk.post("/sample", key | {"show": "sample"}).text
    assert "no books here yet" in clerk.post("/sample", key).text
    assert [path.name for path in tmp_path.iterdir()] == ["demo"]


@pytest.mark.parametrize(
    ("typed", "side", "said"),
    [
        ("1,000", "credit", "1,000.00 credit"),
        ("(1,000.50)", "debit", "1,000.50 debit"),
        ("-5", "credit", "negative, yet marked as a credit"),
        ("5", "", "mark it as a debit or a credit"),
        ("5.001", "debit", "more than 2 decimal places"),
    ],
)
def test_an_opening_balance_needs_its_side(alone, db, typed, side, said):
    settings = {"utility": 'A "B"', "first_month": "2020-01", "fiscal_year_end_month": "12"}
    amount = {"0-principal": typed, "0-principal-side": side}
    assert said in alone(db)("/do/init").preview(**settings, **amount).text


def test_an_opening_balance_is_corrected_with_its_effect_shown(clerk, own_db, ledger):
    form = clerk("/log/9").follow("Correct")
    assert "Nothing new" in form.preview().text
    preview = form.preview(**{"0-principal": "144,969.93"})
    assert "100.00 debit" in preview.text
    assert "Reason: this is needed" in preview.confirm().text
    clerk(str(preview.response.url)).confirm(reason="Mistyped")
    assert balance(ledger, "PGCVA", f"--restated --db {own_db}")[0] == "150240.56"


def test_the_filed_schedules_post_by_answering_in_place(alone, tmp_path, ledger):
    books = Books(tmp_path / "new.db")
    books.init(SAMPLE / "books.toml")
    books.post(SAMPLE / "rates.csv", SAMPLE / "interest.csv")
    clerk = alone(books.name)
    page = clerk("/do/post").preview(SAMPLE / "schedules.xlsx")
    assert "--" not in page.text
    answers = ["sheet Schedule 2=ignore", "sheet Schedule 3=purchases", "sheet Schedule 8=sales"]
    page.preview(answer=answers, **{"typed through YYYY-MM": "2012-04"}).confirm()
    clerk("/do/close-month").preview(month="2012-04").confirm()
    assert balance(ledger, "PGCVA", "--db new.db")[2] == "105560.32"
    filed = SAMPLE / "general-ledger/filed-balances.csv"
    assert "They agree" in clerk("/do/reconcile").preview(filed, tolerance="5").text


def test_the_kind_of_a_sheet_with_titles_of_its_own_is_picked_from_a_list(clerk, tmp_path):
    (file := tmp_path / "legal.csv").write_text("When,Matter,Fees\n2012-05-15,EB-1,1250.00\n")
    page = clerk("/do/post").preview(file)
    assert '<option value="expenses">' in page.html
    columns = ["column When=date", "column Matter=proceeding", "column Fees=amount"]
    page = page.preview(answer=columns, **{"typed sheet legal.csv=KIND": "expenses"})
    assert "Would post 1 fact" in page.text
    assert "1,250.00" in page.text


def test_a_changed_row_names_the_control_that_replaces_it(clerk):
    refused = clerk("/do/post").preview(LATE / "repriced.csv")
    assert refused.remedies == ["#field-correct"]
    preview = refused.preview(correct="on")
    assert "42,677.66 debit" in preview.text
    assert "reversed 3 facts" in preview.confirm(reason="Repriced").text


def test_a_finding_is_accepted_and_a_fact_reversed_from_their_own_buttons(clerk):
    typed = clerk("/do/type?kind=interest").preview(effective="2102-01-01", annual_rate_percent="2")
    fact = typed.confirm().follow("See the fact")

    def press(page, action):
        form = re.search(f'action="[./]*do/{action}">(.*?)</form>', page.html, re.S)[1]
        return clerk.post(f"/do/{action}", dict(re.findall(r'name="(.*?)" value="(.*?)"', form)))

    press(clerk("/"), "accept").confirm(reason="Far-sighted")
    assert "Nothing looks wrong" in clerk("/").text
    assert "Reversed 1 fact" in press(fact, "reverse").confirm(reason="Too far").text
    press(fact, "remove-source").confirm(reason="Private")
    assert "was removed by" in clerk(str(fact.response.url)).text


def test_a_stored_document_is_only_ever_a_download(clerk):
    clerk("/log/33").follow("Attach a document").preview(
        ("façture.html", SCRIPT.encode())
    ).confirm()
    response = clerk("/log/33").follow("Download façture.html").response
    assert (response.text, response.headers["content-type"]) == (SCRIPT, "application/octet-stream")
    assert response.headers["content-disposition"].startswith("attachment;")
    assert "Parkway Delivery" in clerk("/log/34").section("documents")


def test_a_year_is_closed_exported_packed_and_then_guarded(clerk, tmp_path):
    clerk("/do/type?kind=purchases").preview(**TOLL).confirm(reason="Found in the audit")
    preview = clerk("/month/2011-09").follow("closes the year").preview()
    assert "26,158.45 debit" in preview.text
    closed = preview.confirm()
    assert "YE2011-001" in closed.follow("Export the adjusting entries").preview().text
    (tmp_path / "p.zip").write_bytes(
        closed.follow("Make the audit pack").preview().download().content
    )
    assert "1 year ends" in recheck.main([str(tmp_path / "p.zip")])
    later = clerk("/do/type?kind=purchases").preview(**TOLL | {"source": "Another", "cost": "50"})
    refused = later.confirm(reason="Later still")
    assert "audited year, and will be a prior-period amount: this is needed" in refused.text
    assert "Posted 1 fact" in refused.confirm(prior_period="on").text


def test_an_account_is_opened_and_changed_and_the_backup_restores(clerk, tmp_path):
    numbers = {"principal_number": "179-40", "interest_number": "179-41"}
    clerk("/do/open-account").preview(code="om&a", name="Costs", **numbers).confirm()
    changed = clerk("/tasks").follow("OM&A").preview(name="Operating costs").confirm()
    assert "OM&A is now Operating costs" in changed.text
    (backup := tmp_path / "b.jsonl").write_bytes(clerk("/do/backup").preview().download().content)
    assert Books(tmp_path / "restored.db").restore(backup) == 161
    assert clerk("/template.xlsx").response.content.startswith(b"PK")


@pytest.mark.parametrize(
    ("changes", "offsets"),
    [
        ({"offset_number": "130"}, ("130", "Bank", "323", "Carrying costs")),
        ({"interest_offset_number": "130"}, ("623", "Cost of Gas", "130", "Bank")),
        ({"name": "Other"}, ("623", "Cost of Gas", "323", "Carrying costs")),
        (
            {"offset_number": "5020", "offset_name": "Cost of Gas"},
            ("5020", "Cost of Gas", "323", "Carrying costs"),
        ),
    ],
)
def test_an_offsets_name_follows_its_number_unless_one_is_typed(clerk, own_db, changes, offsets):
    given = {"principal_number": "179-40", "interest_number": "179-41", "name": "Costs"}
    opened = clerk("/do/open-account").preview(
        code="OWN", interest_offset_name="Carrying costs", **given
    )
    opened.confirm()
    form = clerk("/do/open-account?existing=OWN")
    assert "5020 has no known name" in form.preview(offset_number="5020").text
    preview = form.preview(**changes)
    assert "Its offsets are {} {}, and for interest {} {}.".format(*offsets) in preview.text
    preview.confirm()
    with Books(own_db).read() as books:
        assert astuple(books.chart["OWN"])[4:8] == offsets


def test_a_difference_is_recorded_only_with_its_reason(clerk):
    rows = "179-27,,150340.56\n179-28,44776.99,\n179-35,,1\n179-36,,5358.66\n"
    trial = ("trial.csv", f"Account,Debit,Credit\n{rows}".encode())
    preview = clerk("/").follow("Give a trial balance").preview(trial)
    preview.confirm().confirm(**{"why-0": "Not yet imported"})
    assert "Differences left: 1" in clerk("/month/2012-04").text


def test_the_filing_is_worked_out_tried_at_another_price_and_downloaded(clerk):
    files = sorted((SAMPLE / "qram").iterdir())
    tried = clerk("/do/filing").preview(*files, reference_price="0.185634")
    assert "0.183185" in tried.text
    assert "application.docx" in ZipFile(io.BytesIO(tried.download().content)).namelist()
    assert "The proposed reference price: " in tried.preview(reference_price="18").text
    elsewhere = (SAMPLE / "qram/scenario.toml").read_text().replace("supply.csv", str(files[-1]))
    others = [file for file in files if file.name not in ("scenario.toml", "supply.csv")]
    refused = clerk("/do/filing").preview(("scenario.toml", elsewhere.encode()), *others)
    assert ("This needs you first" in refused.text, "ledger-workbench" in refused.text) == (
        True,
        False,
    )


def test_a_scenario_becomes_one_workbook_that_gives_the_filed_rates(clerk):
    drafted = clerk("/do/next-scenario").preview(*(SAMPLE / "qram").iterdir(), month="2012-07")
    workbook = ("July.xlsx", drafted.download().content)
    assert "0.183185" in clerk("/do/filing").preview(workbook, reference_price="0.185634").text
