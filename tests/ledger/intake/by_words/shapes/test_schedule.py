"""Figures that run both across and down."""

from datetime import date

import pytest

from ledger.model.months import Month

BLOCKS = """
    Otter Creek Gas
                   | 2024-01-01 | 2024-02-01 | Total
    Volumes (m3)
    Wells          | 150        | 140        | 290
    Parkway        | 1200       | 1100       | 2300
    Total          | 1350       | 1240       | 2590
    Price ($/m3)
    Wells          | 0.2        | 0.2
    Total Gas Cost ($)
    Parkway        | 216        | 187        | 403
    Wells          | 30         | 28         | 58
    TCPL           | 15         | 14         | 29
    Total          | 261        | 229        | 490
"""
JANUARY = ["2024-01-31 Wells 150 30", "2024-01-31 Parkway 1200 216"]
FEBRUARY = ["2024-02-29 Wells 140 28", "2024-02-29 Parkway 1100 187"]


def test_volumes_and_costs_are_matched_by_name_and_a_toll_has_no_volume(desk):
    tolls = ["2024-01-31 TCPL 0 15"], ["2024-02-29 TCPL 0 14"]
    assert desk.lines(desk.sheet(BLOCKS)) == JANUARY + tolls[0] + FEBRUARY + tolls[1]


def test_each_fact_records_its_own_cells(desk):
    (sheet,) = desk.read(desk.sheet(BLOCKS)).sheets
    assert sheet.cells[3] == {"date": "C2", "source": "A4", "volume_m3": "C4", "cost": "C11"}


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("| 229  ", "| 239  ", "C13, cost: the total says 239, but the rows above add up to 229"),
        ("| 29\n", "| 39\n", "D12, cost: the total says 39, but the cells before it add up to 29"),
        ("Wells          | 30 ", "Well           | 30 ", "has volumes, but no line of costs"),
        ("| 140        | 290", "|            | 150", "cell C4, volume_m3: the cell is blank"),
        ("TCPL   ", "Wells  ", "B11 has the same name, month and title"),
    ],
)  # fmt: skip
def test_a_schedule_that_does_not_hold_together_is_refused(desk, old, new, cause):
    problems = desk.read(desk.sheet(BLOCKS.replace(old, new))).problems
    assert any(cause in str(problem) for problem in problems)


def test_a_block_that_is_not_known_is_asked_about(desk):
    path = desk.sheet(BLOCKS + "Other charges\nStorage | 5 | 6")
    assert 'the figures of "Other charges"' in desk.problem(path)
    assert "2024-02-29 Storage 0 6" in desk.lines(path, columns={"Other charges": "cost"})
    assert len(desk.lines(path, columns={"Other charges": "ignore"})) == 6


def test_a_row_after_the_last_total_is_no_supplier(desk):
    assert '"PGCVA"' in desk.problem(desk.sheet(BLOCKS + "PGCVA | -18 | -6"))


@pytest.mark.parametrize(
    "layout",
    [
        """
        Cost of gas purchased
        2024     |        | Jan  | Feb
        Wells    | m3     | 150  | 140
                 | Cost   | 30   | 28
        Parkway  | m3     | 1200 | 1100
                 | Cost   | 216  | 187
        Total    | m3     | 1350 | 1240
                 | Cost   | 246  | 215
        """,
        """
                   | Jan-24 | Feb-24
        Wells
        m³         | 150    | 140
        Total cost | 30     | 28
        Parkway
        m³         | 1200   | 1100
        Total cost | 216    | 187
        Total cost | 246    | 215
        """,
        """
        Supplier | January 2024 |      | February 2024 |
                 | Volume       | Cost | Volume        | Cost
        Wells    | 150          | 30   | 140           | 28
        Parkway  | 1200         | 216  | 1100          | 187
        """,
        """
                | Wells  |      | Parkway |      | Total  |
        Month   | Volume | Cost | Volume  | Cost | Volume | Cost
        2024-01 | 150    | 30   | 1200    | 216  | 1350   | 246
        2024-02 | 140    | 28   | 1100    | 187  | 1240   | 215
        """,
        """
        Achats de gaz, 2024
        Volume (m³) | janv. | févr. | mars
        Wells       | 150   | 140
        Parkway     | 1200  | 1100
        Coût ($)    | janv. | févr. | mars
        Wells       | 30    | 28
        Parkway     | 216   | 187
        """,
        """
        Volumes (m3)
        Supplier | Jan 2024 | Feb 2024
        Wells    | 150      | 140
        Parkway  | 1200     | 1100

        Cost ($)
        Supplier | Jan 2024 | Feb 2024
        Wells    | 30       | 28

        Parkway  | 216      | 187
        """,
    ],
    ids=["beside", "above", "under each month", "names across", "in the corner", "two headers"],
)
def test_the_same_purchases_in_another_arrangement(desk, layout):
    assert desk.lines(desk.sheet(layout)) == JANUARY + FEBRUARY


SALES = """
                    | 2023    |         | 2024     |
                    | Actual  | Actual  | Actual   | Forecast
                    | Nov     | Dec     | Jan      | Feb
    Throughput      | 30      | 40      | 50       | 60
    Direct purchase | 3       | 4       | 5        | 6
    System sales    | 27      | 36      | 45       | 54
"""


def test_years_and_forecasts_may_stand_above_the_months(desk):
    assert desk.lines(desk.sheet(SALES)) == ["2023-11 30 3", "2023-12 40 4", "2024-01 50 5"]


def test_a_rate_and_a_heat_value_given_once_a_month_hold_for_every_name(desk):
    path = desk.sheet("""
                     | Jan-24 | Feb-24
        Heat value   | 40     | 32
        Exchange rate| 1.5    | 1.25
        Volume (GJ)
        A            | 4      | 8
        B            | 8      | 16
        Cost (US$)
        A            | 10     | 20
        B            | 30     | 40
    """)
    assert desk.lines(path) == [
        "2024-01-31 A 100 15", "2024-01-31 B 200 45", "2024-02-29 A 250 25", "2024-02-29 B 500 50",
    ]  # fmt: skip


def test_zeros_in_the_months_to_come_are_asked_about(desk):
    path = desk.sheet(" | Jan-24 | Feb-24\nVolume\nA | 5 | 0\nCost\nA | 1 | 0")
    assert "--through 2024-01" in desk.problem(path)
    assert desk.lines(path, through=Month("2024-01")) == ["2024-01-31 A 5 1"]
    assert len(desk.lines(path, through=Month("2024-02"))) == 2


def test_a_schedule_that_its_title_calls_transport_is_asked_about(desk):
    path = desk.sheet(BLOCKS, title="Transport")
    assert "fits both purchases and transport" in desk.problem(path)
    assert desk.facts(path, sheets={"Transport": "transport"})[0].carrier == "Wells"


@pytest.mark.parametrize(
    "head",
    [
        " | Jan-24 | Feb-24\n | A | F",
        " | Act | Bud\n | Jan-24 | Feb-24",
        " | Jan-24 | Feb-24 (F)",
        " | Jan 2024 Actual | Feb 2024 Forecast",
    ],
)
def test_a_month_may_be_marked_as_a_forecast_in_few_letters(desk, head):
    path = desk.sheet(f"{head}\nThroughput | 2 | 4\nDirect purchase | 1 | 3")
    assert desk.lines(path) == ["2024-01 2 1"]


def test_a_month_may_be_marked_by_its_format_and_a_star_is_asked_about(desk):
    def workbook(february):
        rows = [["", "Jan-24", february], ["Throughput", 2, 4], ["Direct purchase", 1, 3]]
        return desk.workbook(Sales=rows)

    assert desk.lines(workbook((date(2024, 2, 1), 'mmm-yy" Fcst"'))) == ["2024-01 2 1"]
    assert '"*" is not a known mark' in desk.problem(workbook("Feb-24*"))


def test_a_memo_line_under_the_last_block_is_not_booked(desk):
    costs = " | Jan-24 | Feb-24\nVolume\nA | 5 | 6\nCost\nA | 1 | 2\n\nPaid to date | 1 | 3"
    assert '"Paid to date"' in desk.problem(desk.sheet(costs))
    sales = (
        " | Jan-24 | Feb-24\nThroughput\nR1 | 9 | 9\nDirect purchase\nR1 | 1 | 1\nMeters | 2 | 2"
    )
    assert desk.read(desk.sheet(sales)).problems


def test_a_kind_with_one_amount_needs_no_title_for_it(desk):
    path = desk.sheet("Proceeding | Jan 2024 | Feb 2024\nEB-1 | 500 | 600")
    assert desk.lines(path) == ["2024-01-31 EB-1 500 0", "2024-02-29 EB-1 600 0"]


@pytest.mark.parametrize("label", ["Cost of gas", "Net cost of gas"])
def test_a_blocks_title_again_under_its_rows_is_their_total(desk, label):
    text = BLOCKS.replace("Total          | 261", f"{label} | 261")
    assert len(desk.lines(desk.sheet(text))) == 6
    assert "the total says 271" in str(desk.read(desk.sheet(text.replace("261", "271"))).problems)


def test_a_name_may_have_a_mark_in_just_one_block(desk):
    text = "Supplier | Jan 2024 | Feb 2024\nVolume\nDow | 1200 | 1\nCost\nDow (US$) | 160 | 100"
    lines = desk.lines(desk.sheet(text), fill={"exchange_rate": "1.35"})
    assert lines == ["2024-01-31 Dow 1200 216", "2024-02-29 Dow 1 135"]


def test_rates_may_have_their_quarters_across(desk):
    facts = desk.facts(desk.sheet("Quarter | Q1 2025 | Q2 2025\nInterest rate | 3.64 | 3.16"))
    rates = [(fact.effective, str(fact.annual_rate_percent)) for fact in facts]
    assert rates == [(date(2025, 1, 1), "3.64"), (date(2025, 4, 1), "3.16")]


@pytest.mark.parametrize("title", ["Q1 2024", "Prior YTD"])
def test_a_column_of_other_months_beside_the_months_is_not_read(desk, title):
    text = f"Supplier | Jan 2024 | Feb 2024 | {title}\nVolume\nA | 1 | 2 | 9\nCost\nA | 3 | 4 | 9"
    assert desk.lines(desk.sheet(text)) == ["2024-01-31 A 1 3", "2024-02-29 A 2 4"]


def test_a_pivot_table_is_a_schedule(desk):
    text = """
        2024
                   | Column Labels
                   | Jan           |             | Feb           |             | Total Sum of Cost
        Row Labels | Sum of Volume | Sum of Cost | Sum of Volume | Sum of Cost
        Wells      | 150           | 30          | 140           | 28          | 58
        Grand Total | 150          | 30          | 140           | 28          | 58
    """
    assert desk.lines(desk.sheet(text.strip())) == [JANUARY[0], FEBRUARY[0]]


def test_a_row_at_the_foot_may_say_which_months_are_actual(desk):
    assert desk.lines(desk.sheet(BLOCKS + "\nBasis | Actual | Outlook")) == [
        *JANUARY,
        "2024-01-31 TCPL 0 15",
    ]


def test_cents_in_the_corner_hold_for_the_prices(desk):
    facts = desk.facts(desk.sheet("¢/m³ | 2024-01-01 | 2024-04-01\nGPRA rate | 0.1 | 0.2"))
    assert [str(fact.gpra_rate) for fact in facts] == ["0.001000", "0.002000"]


def test_a_rate_class_is_no_quarter(desk):
    text = "Class | Jan 2024 | Feb 2024\nThroughput\nT1 contract | 5 | 6\nT2 | 1 | 1\n"
    text += "Direct purchase\nT1 contract | 2 | 3"
    assert desk.lines(desk.sheet(text)) == ["2024-01 6 2", "2024-02 7 3"]


def test_a_total_with_no_parts_in_its_block_is_the_figure_itself(desk):
    text = """
        Monthly throughput (m³)
        2026             | Jul | Aug
        Total throughput | 410 | 402
        Direct purchase  | 80  | 79
    """
    assert desk.lines(desk.sheet(text.strip())) == ["2026-07 410 80", "2026-08 402 79"]


def test_a_blocks_heading_may_give_the_year(desk):
    text = "Volumes (m³), 2025\nSupplier | Jan | Feb\nA | 1 | 2\n\nCost 2025\nA | 3 | 4"
    assert desk.lines(desk.sheet(text)) == ["2025-01-31 A 1 3", "2025-02-28 A 2 4"]
    assert "have no year" in desk.problem(desk.sheet(text.replace("Cost 2025", "Cost 2024")))


def test_a_total_may_take_off_a_line_that_starts_with_less(desk):
    text = """
        2024          | Jan | Feb
        Volumes
        Shell         | 410 | 380
        Less: resold  | 10  | 5
        Total         | 400 | 375
        Costs
        Shell         | 73  | 66
        Less: resold  | 2   | 1
        Total         | 71  | 65
    """
    lines = desk.lines(desk.sheet(text.strip()), marks={"Less: resold": "credit"})
    assert lines[:2] == ["2024-01-31 Shell 410 73", "2024-01-31 Less: resold -10 -2"]


def test_suppliers_side_by_side_may_have_two_currencies_and_a_total_in_one(desk):
    text = """
                   | Shell |     | DTE |     |     | Total |
        Month      | m³    | $   | m³  | US$ | C$  | m³    | $
        2024-01-31 | 4100  | 738 | 100 | 120 | 160 | 4200  | 898
    """
    assert desk.lines(desk.sheet(text)) == ["2024-01-31 Shell 4100 738", "2024-01-31 DTE 100 160"]


def test_a_supplier_at_the_top_may_have_a_currency_of_its_own(desk):
    text = """
                   | Shell |      | DTE (USD) |      |
        Month      | m³    | Cost | m³        | Cost | Exchange rate
        2024-01-31 | 3000  | 600  | 1000      | 150  | 1.34
    """
    assert desk.lines(desk.sheet(text)) == ["2024-01-31 Shell 3000 600", "2024-01-31 DTE 1000 201"]
