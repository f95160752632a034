"""Questions about sheets, and answers that the books remember."""

import pytest

from ledger.api import BadInput, Books
from tests.ledger.intake.desk import grid, warnings_of
from tests.notation import balance, sample_books
from tests.terminal import SAMPLE

GAS = "Date | Supplier | Volume | Cost\n2024-01-31 | A | 1200 | 216"
WORKINGS = "Month | Purchase cost | M*3 | Reference price\n2024-01-01 | 261 | 1350 | 0.18"
SHEETS = "--sheet 'Schedule 3=purchases' --sheet 'Schedule 8=sales'"


@pytest.fixture
def books(ledger):
    ledger("init", SAMPLE / "books.toml")
    ledger("post", SAMPLE / "rates.csv", SAMPLE / "interest.csv")
    return ledger


def test_the_utilitys_own_schedules_post_and_close_as_printed(books):
    workbook = SAMPLE / "schedules.xlsx"
    assert "What does it hold?" in books("post", workbook, code=1).err
    assert "marks May 2012 as a forecast" in books(f"post {SHEETS}", workbook, code=1).err
    books(f"post {SHEETS} --through 2011-12 --remember", workbook)
    assert books("post --through 2012-04 --format json", workbook).json["posted"] == 4 * 8
    books("close-month --through 2012-04")
    assert balance(books, "PGCVA") == ("150337.31", "-44776.99", "105560.32")
    assert balance(books, "GPRA") == ("46755.22", "5358.66", "52113.88")
    toll = books("log --kind purchases --last 1 --format json").json[0]
    assert toll["cells"] == "date K5, source A28, cost K28"
    assert toll["answers"] == "--sheet 'Schedule 3=purchases' --through 2012-04"
    books("verify")


def test_an_answer_is_logged_can_be_changed_and_lapses_with_the_titles(books, desk):
    def file(month, title="Paid"):
        return desk.save(f"date,source,volume_m3,Billed,{title}\n2011-{month}-15,A,100,20,21")

    def last_cost():
        return books("log --kind purchases --last 1 --format json").json[0]["description"][-5:]

    books("post --column Billed=cost --remember", file("07"))
    books("post", file("08"))
    assert last_cost() == "20.00"
    books("post --column Billed=ignore --column Paid=cost --remember", file("09"))
    books("post", file("10"))
    assert last_cost() == "21.00"
    logged = [row["description"] for row in books("log --kind answers --format json").json]
    assert [text.partition(": ")[2] for text in logged] == [
        'column "Billed" is cost',
        'column "Billed" is ignore; column "Paid" is cost',
    ]
    assert "there is no cost column" in books("post", file("11", "Owing"), code=1).err


def test_an_answer_is_kept_only_if_asked_and_only_if_the_post_succeeds(books, desk):
    file = "date,source,volume_m3,cost,status\n2011-07-15,A,100,20,On hold"
    books("post --mark 'On hold=post' --remember --dry-run", desk.save(file))
    books("post --mark 'On hold=post' --remember", desk.save(file + "\nx,,,"), code=1)
    books("post --mark 'On hold=post'", desk.save(file))
    assert books("log --kind answers --format json").json == []


def test_next_months_sheet_takes_the_answers_but_is_never_left_out_for_them(tmp_path, desk):
    books, rows = sample_books(tmp_path / "b.db"), grid(GAS.replace("Cost", "Billed"))
    later = grid(GAS.replace("Cost", "Billed").replace("01-31", "02-29"))
    answers = {"sheets": {"Old": "ignore"}, "columns": {"Billed": "cost"}, "remember": True}
    books.post(desk.workbook(Jan=rows, Old=later), **answers)
    assert len(books.post(desk.workbook(Jan=rows, Old=later)).positions) == 0
    assert len(books.post(desk.workbook(Jan=rows, Feb=later)).positions) == 1


def test_a_question_is_data_in_the_python_api(books, desk):
    with pytest.raises(BadInput) as refusal:
        Books("ledger.db").post(desk.sheet(WORKINGS))
    (question,) = refusal.value.problems
    assert [answer[:2] for answer in question.answers[:1]] == [("sheet", "Gas=ignore")]
    assert "--correct" not in str(question)


def test_correcting_is_not_advised_for_a_sheet_that_only_looks_like_rates(books, desk):
    file = desk.save("Month,Reference price,Variance\n2011-07,0.210990,-12520.17")
    refusal = books("post", file, code=1).err
    assert "only looks like rates" in refusal
    assert "--correct" not in refusal


def test_one_sheet_may_hold_two_kinds_and_the_others_are_left_out(desk):
    both = "Month | Throughput | Direct purchase | Interest rate\n2024-01 | 2 | 1 | 5.49"
    path = desk.workbook(Both=grid(both), Gas=grid(GAS))
    assert "fits both sales and interest" in desk.problem(path)
    assert desk.lines(path, sheets={"both": ["sales", "interest"]}) == [
        "2024-01 2 1",
        "2024-01-01 5.49 0",
    ]
    assert desk.lines(path, sheets={"Both": "ignore"}) == ["2024-01-31 A 1200 216"]


def test_both_kinds_are_offered_only_where_no_figure_would_count_twice(desk):
    both = desk.sheet("Effective | Reference price | Interest rate\n2024-01-01 | 0.19 | 2.55")
    assert "Gas=rates+interest" in desk.problem(both)
    assert "leaves out the others" in desk.problem(both)
    assert len(desk.lines(both, sheets={"Gas": "rates+interest"})) == 2
    assert not warnings_of(desk.read(both, sheets={"Gas": "rates+interest"}))
    either = desk.sheet("Date | Supplier | Carrier | Volume | Cost\n2024-01-31 | A | B | 1 | 2")
    assert ("fits both" in desk.problem(either), "+" in desk.problem(either)) == (True, False)


def test_naming_one_sheet_does_not_undo_what_is_remembered_of_another(tmp_path, desk):
    books, rates = sample_books(tmp_path / "b.db"), grid("Effective | Price\n2024-01-01 | 0.19")
    books.post(desk.workbook(Gas=grid(GAS)), sheets={"Gas": "purchases"}, remember=True)
    path = desk.workbook(Gas=grid(GAS + "\n2024-02-29 | A | 900 | 170"), Prices=rates)
    answers = {"sheets": {"Prices": "rates"}, "columns": {"Price": "reference_price"}}
    assert len(books.post(path, **answers, remember=True).positions) == 1
    assert [sheet.new for sheet in books.post(path).sheets] == [1, 0]


@pytest.mark.parametrize("name", ["Budget", "2024 Forecast", "Prévisions"])
def test_a_budget_sheet_is_left_out_unless_it_is_named(desk, name):
    path = desk.workbook(Actual=grid(GAS), **{name: grid(GAS.replace("01-31", "03-31"))})
    assert desk.lines(path) == ["2024-01-31 A 1200 216"]
    assert f'sheet "{name}": this sheet is not read' in desk.warning(path)
    assert desk.lines(path, sheets={name: "purchases"}) == ["2024-03-31 A 1200 216"]


def test_a_sheet_that_sums_up_another_is_not_counted_twice(desk):
    def workbook(cost):
        summary = grid(f" | Jan-24 | Total\nVolume\nA | 1200 | 1200\nCost\nA | {cost} | {cost}")
        return desk.workbook(Summary=summary, Invoices=grid(GAS.replace("01-31", "01-15")))

    assert desk.lines(workbook(216)) == ["2024-01-15 A 1200 216"]
    assert "both would count" in desk.problem(workbook(215))


def test_a_sheet_for_each_supplier_can_be_named_after_it(desk):
    rows = grid("Date | Volume | Cost\n2024-01-31 | 10 | 2")
    lines = desk.lines(desk.workbook(A=rows, B=rows), fill={"source": "@sheet"})
    assert lines == ["2024-01-31 A 10 2", "2024-01-31 B 10 2"]


@pytest.mark.parametrize(
    ("option", "code", "cause"),
    [
        ("--sheet Gaz=purchases", 1, 'no sheet "Gaz". Did you mean "Gas"?'),
        ("--sheet Gas=purchase", 1, 'Did you mean "purchases"?'),
        ("--column Cots=ignore", 1, 'no column "Cots". Did you mean "Cost"?'),
        ("--column Cost=cots", 1, 'Did you mean "cost"?'),
        ("--mark x=maybe", 1, "is not a meaning"),
        ("--fill rate=1", 1, "is not something to fill in"),
        ("--column Cost", 2, "needs a word on each side"),
        ("--fill exchange_rate=1.35", 0, "changes nothing here"),
    ],
)
def test_an_answer_that_fits_nothing_is_pointed_out(books, desk, option, code, cause):
    assert cause in books(f"post {option}", desk.sheet(GAS), code=code).text
