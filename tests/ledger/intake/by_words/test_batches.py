import os
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ledger.intake.by_words import read_facts
from ledger.intake.facts.layouts import LAYOUTS
from ledger.intake.request import ReadRequest
from ledger.model import facts
from ledger.model.months import Month
from ledger.remedies import Step
from tests.ledger.intake.desk import PURCHASES, remedies_in, warnings_of
from tests.terminal import ROOT, SAMPLE

APRIL = date(2012, 4, 1)
ONE, TWO = Decimal(1), Decimal(2)
GAS = [PURCHASES.split(","), [date(2011, 7, 31), "Parkway", 100, 20.1]]
KINDS = {
    "effective,gpra_rate\n2012-04-01,0": facts.RateOrder(effective=APRIL, gpra_rate=Decimal(0)),
    "effective,annual_rate_percent\n2012-04-01,1": facts.InterestRate(
        effective=APRIL, annual_rate_percent=ONE
    ),
    f"{PURCHASES},reference,note\n2012-04-01,A,1,2,R,N": facts.Purchase(
        date=APRIL, source="A", volume_m3=ONE, cost=TWO, reference="R", note="N"
    ),
    "month,throughput_m3,direct_purchase_m3\n2012-04,2,1": facts.Sales(
        month=Month("2012-04"), throughput_m3=TWO, direct_purchase_m3=ONE
    ),
    "date,carrier,volume_m3,cost\n2012-04-01,A,1,2": facts.Transport(
        date=APRIL, carrier="A", volume_m3=ONE, cost=TWO
    ),
    "date,proceeding,amount\n2012-04-01,A,1": facts.Expense(date=APRIL, proceeding="A", amount=ONE),
    "effective,account,principal,interest,months,order,from_order\n2012-04-01,RIDERS,1,2,12,B,A": (
        facts.Disposition(
            effective=APRIL, account="RIDERS", principal=ONE, interest=TWO, months=12,
            order="B", from_order="A",
        )
    ),
    "month,order,collected\n2012-04,A,1": facts.Collection(
        month=Month("2012-04"), order="A", collected=ONE
    ),
    "fiscal_year,order,target\n2012,A,1": facts.Target(fiscal_year=2012, order="A", target=ONE),
    "date,account,principal,interest,reason,order\n2012-04-01,RIDERS,1,2,R,A": facts.Adjustment(
        date=APRIL, account="RIDERS", principal=ONE, interest=TWO, reason="R", order="A"
    ),
}  # fmt: skip


@pytest.mark.parametrize(("file", "fact"), KINDS.items(), ids=[f.kind for f in KINDS.values()])
def test_the_header_tells_the_kind(desk, file, fact):
    assert desk.facts(file) == [fact]


def test_the_sample_books_read_without_a_word():
    batch = read_facts(
        ReadRequest([SAMPLE / f"{kind}.csv" for kind in ("purchases", "sales", "rates")])
    )
    assert (batch.problems, warnings_of(batch)) == ([], [])
    july = [fact for _, fact in batch.sheets[0].rows if fact.date.month == 7]
    assert sum(fact.volume_m3 for fact in july) == 1_680_108


def test_one_run_lists_every_problem_and_keeps_the_good_rows(desk):
    july = desk.save(f"{PURCHASES}\n2011-07-31,A,1,x\n2011-07-31,B,1,1\nsoon,C,,1")
    batch = read_facts(ReadRequest([desk.folder / "absent.csv", july]))
    places = [(problem.row, problem.column) for problem in batch.problems]
    assert places[:3] == [(None, None), (2, "cost"), (4, "date")]
    assert [fact.source for _, fact in batch.sheets[0].rows] == ["B"]


@pytest.mark.parametrize("file", ["2011-07-31,A,1,1.00", "Date,Rate,Notes\n2011-07-01,1.02,USD"])
def test_a_file_with_no_telling_header_is_refused(desk, file):
    assert "is not a header of a known kind" in desk.problem(file)


@pytest.mark.parametrize("party", ["source", "Supplier"])
def test_a_header_that_fits_two_kinds_is_refused(desk, party):
    message = desk.problem(f"date,{party},carrier,volume_m3,cost\n2011-07-31,A,B,1,1.00")
    assert "fits both" in message


def test_purchases_that_lack_a_column_are_not_taken_for_another_kind(desk):
    assert "no cost column" in desk.problem("date,source,volume_m3,rate\n2011-07-01,A,1,0.21")


def test_an_invoice_date_is_taken_for_delivery_with_a_warning(desk):
    file = "Invoice date,source,volume_m3,cost\n2011-08-09,A,1,1.00"
    assert '"Invoice date" is read as the date of delivery' in desk.warning(file)


def test_a_file_with_nothing_under_its_header_is_refused(desk):
    assert "no rows to post" in desk.problem(PURCHASES)


def test_unused_sheets_are_passed_over(desk):
    batch = desk.read(desk.workbook(Gas=GAS, Later=GAS[:1], Blank=[]))
    assert (len(batch.sheets), batch.problems, warnings_of(batch)) == (1, [], [])


@pytest.mark.parametrize(
    ("name", "rows", "hidden"),
    [("Notes", [["Ask Jo"]], ()), ("#Old", GAS, ()), ("Old", GAS, ["Old"])],
)
def test_a_sheet_that_is_not_read_is_named(desk, name, rows, hidden):
    path = desk.workbook(hidden=hidden, Gas=GAS, **{name: rows})
    assert len(desk.facts(path)) == 1
    assert f'sheet "{name}": this sheet is not read' in desk.warning(path)


def test_dated_figures_under_no_known_header_stop_the_workbook(desk):
    message = desk.problem(desk.workbook(Gas=GAS, More=GAS[1:]))
    assert message.startswith('july.xlsx, sheet "More", row 1')
    assert "start its name with #" in message


def test_long_work_reports_its_progress(desk):
    reports = []
    path = desk.save(PURCHASES + "\n2011-07-31,A,1,1.00" * 6000)
    read_facts(ReadRequest([path]), progress=lambda *report: reports.append(report))
    assert ("Reading july.csv", 5000, 6000) in reports
    assert ("Taking in july.csv", 5000, 6000) in reports


READ_AND_PRINT = """
import contextlib, locale, pathlib, sys
with contextlib.suppress(locale.Error):
    locale.setlocale(locale.LC_ALL, "")
from ledger.intake.by_words import read_facts
from ledger.intake.request import ReadRequest
for name in sys.argv[1:]:
    fact = read_facts(ReadRequest([pathlib.Path(name)])).sheets[0].rows[0][1]
    print(fact.date, fact.cost, ascii(fact.source))
assert "ledger.intake.by_words.trial" not in sys.modules
"""


@pytest.mark.parametrize(("zone", "locale"), [("<+14>-14", "fr_CA.UTF-8"), ("<-12>12", "C")])
def test_the_machines_time_zone_and_locale_move_nothing(desk, zone, locale):
    text = desk.save(f'{PURCHASES}\n31-Jul-11 00:00,Énergir,1,"1,234.56"')
    machine = {"TZ": zone, "LC_ALL": locale, "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-c", READ_AND_PRINT, text, desk.workbook(Gas=GAS)]
    printed = subprocess.check_output(command, env=os.environ | machine, cwd=ROOT, text=True)
    assert printed.splitlines() == [
        "2011-07-31 1234.56 '\\xc9nergir'",
        "2011-07-31 20.10 'Parkway'",
    ]


CELLS = st.one_of(
    st.sampled_from(["2011-07-01", "Total", "", "1", "0", "-", "1e-30", "99999999998.9999999"]),
    st.text("0123456789.,-/() $%¢eJulT:\"'²\0", max_size=12),
)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], deadline=None)
@given(st.sampled_from(LAYOUTS), st.lists(st.lists(CELLS, max_size=10), max_size=4))
def test_any_file_gives_facts_or_problems_and_never_a_crash(desk, layout, rows):
    header = [field.name for field in layout.fields]
    batch = desk.read("\n".join(map(";".join, [header, *rows])).encode())
    assert batch.sheets or batch.problems


@pytest.mark.parametrize("name", ["Jan draft", "Purchases OLD", "Jan (2)"])
def test_a_sheet_that_its_name_calls_a_copy_is_not_added_to_the_real_one(desk, name):
    header = ["Date", "Supplier", "Volume", "Cost"]
    real, copy = ([header, [f"2024-01-{day}", "A", 1200, day]] for day in (31, 30))
    path = desk.workbook(**{"Jan": real, name: copy})
    assert "both have purchases of January 2024" in desk.problem(path)
    assert desk.lines(path, sheets={name: "ignore"}) == ["2024-01-31 A 1200 31"]


def test_a_pivot_table_beside_its_data_is_left_out(desk):
    data = [["Date", "Supplier", "Volume", "Cost"], ["2024-01-31", "A", 1200, 216]]
    pivot = [["Row Labels", "Sum of Volume", "Sum of Cost"], ["A", 1200, 216]]
    path = desk.workbook(Data=data, Sheet2=pivot)
    assert desk.lines(path) == ["2024-01-31 A 1200 216"]
    assert "a pivot table's summary" in desk.warning(path)


def test_a_sheet_of_no_known_kind_offers_to_be_named(desk):
    (left_out,) = warnings_of(desk.read(desk.workbook(Gas=GAS, Notes=[["Ask Pat"]])))
    assert (left_out.sheet, remedies_in(left_out.message)) == ("Notes", [(Step.NAME_SHEET, "")])


@pytest.mark.parametrize("only_named", [True, False])
def test_naming_a_sheet_is_said_to_leave_out_the_others_only_if_it_does(desk, only_named):
    path = desk.sheet("Foo | Bar | Baz\n2024-01-31 | A | 1")
    (question,) = read_facts(ReadRequest([path], only_named_sheets=only_named)).problems
    assert ("leaves out the others" in question.message) == only_named
    assert remedies_in(question.message) == [(Step.GET_TEMPLATE, "")]
