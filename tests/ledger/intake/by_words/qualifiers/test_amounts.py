"""Tax, sides and units."""

from decimal import Decimal

import pytest

from tests.ledger.intake.desk import grid

START = "Date,Supplier,Volume"


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Cost,HST", "2160.00,280.80"),
        ("Cost,HST", "2440.80,280.80"),
        ("Total cost,HST,Net", "2440.80,280.80,2160.00"),
        ("Total cost,Subtotal", "2440.80,2160.00"),
        ("Montant,TPS,TVQ", "2483.46,108.00,215.46"),
        ("Cost incl. HST,HST", "2260.00,100.00"),
        ("Cost,Tax,Payable", "2160.00,100.00,2260.00"),
        ("Cost,Tax,HST #", "2160.00,HST,12345"),
    ],
)
def test_the_cost_is_before_tax(desk, titles, cells):
    assert desk.lines(f"{START},{titles}\n2024-01-31,A,1,{cells}") == ["2024-01-31 A 1 2160"]


def test_tax_that_the_figures_do_not_place_is_asked_about(desk):
    file = f"{START},Cost,HST\n2024-01-31,A,1,2260.00,100.00"
    assert 'whether "Cost" includes "HST"' in desk.problem(file)
    costs = [desk.facts(file, columns={"HST": each})[0].cost for each in ("ignore", "included_tax")]
    assert costs == [2260, 2160]


@pytest.mark.parametrize("file", ["{}Cost incl. HST\n{}", "{}Cost\n{}\n* includes 13% HST"])
def test_a_cost_with_its_tax_in_it_is_refused(desk, file):
    assert "includes tax" in desk.problem(file.format(f"{START},", "2024-01-31,A,1,2260.00"))


@pytest.mark.parametrize(
    ("titles", "invoice", "credit"),
    [
        ("Amount,Dr/Cr", "216,Dr", "18,Cr"),
        ("Amount,D/C", "216,D", "-18,C"),
        ("Amount,Type", "216,Débit", "18,Crédit"),
        ("Debit,Credit,Balance", "216,,216", ",18,198"),
        ("Débits,Crédits", "216,-", "0,18"),
        ("Amount,Debit,Credit", "216,216,", "18,,18"),
        ("Amount", "216", "18.00 CR"),
    ],
)
@pytest.mark.parametrize("volume", [100, -100])
def test_a_credit_lowers_the_cost_and_the_volume(desk, titles, invoice, credit, volume):
    file = f"{START},{titles}\n2024-01-31,A,1200,{invoice}\n2024-01-30,A,{volume},{credit}"
    assert desk.lines(file) == ["2024-01-31 A 1200 216", "2024-01-30 A -100 -18"]


def test_a_credit_is_positive_where_the_books_sign_it_so(desk):
    file = "month,order,Debit,Credit\n2024-01,EB-1,,50\n2024-02,EB-1,20,"
    assert desk.lines(file) == ["2024-01 EB-1 50 0", "2024-02 EB-1 -20 0"]


def test_a_listing_of_payables_is_asked_about(desk):
    file = f"{START},Debit,Credit\n2024-01-31,A,1200,,216\n2024-01-30,A,100,18,"
    assert "the credits outweigh the debits" in desk.problem(file)
    turned = desk.lines(file, marks={"Credit": "debit", "Debit": "credit"})
    assert turned == ["2024-01-31 A 1200 216", "2024-01-30 A -100 -18"]


def test_a_credit_note_with_a_positive_amount_is_asked_about(desk):
    file = f"{START},Cost,Type\n2024-01-31,A,1200,216,Bill\n2024-01-30,A,0,{{}},Credit note"
    assert len(desk.facts(file.format(-18))) == 2
    assert "row 3" in desk.problem(file.format(18))
    assert desk.facts(file.format(18), marks={"Credit note": "credit"})[1].cost == -18


@pytest.mark.parametrize(
    ("above", "titles", "cells"),
    [
        ("", "Volume (10³m³) | Cost ($000)", "1.25 | 0.216"),
        ("Volumes in thousands of m³", "Volume | Cost", "1.25 | 216"),
        ("Heat value (MJ/m3) | 40", "GJ | Cost", "50 | 216"),
        ("Volumes in GJ\nAt 40 MJ/m³", "Volume | Cost", "50 | 216"),
        ("Pouvoir calorifique : 40,0", "Quantité | Unité | Coût", "50 | GJ | 216"),
        ("Heat value | 40", "Volume | Cost", "50 GJ | 216"),
    ],
)
def test_a_volume_is_put_in_cubic_metres(desk, above, titles, cells):
    path = desk.sheet(f"{above}\nDate | Supplier | {titles}\n2024-01-31 | A | {cells}")
    assert desk.lines(path) == ["2024-01-31 A 1250 216"]


def test_a_unit_in_a_number_format_counts(desk):
    header, row = grid("Date | Supplier | Volume | Cost\n2024-01-31 | A | 45000 | 216")
    path = desk.workbook(Gas=[header, [*row[:2], (45000, '#,##0 "GJ"'), 216]])
    assert "needs a heat value" in desk.problem(path)
    (fact,) = desk.facts(path, fill={"heat_value": "38.9"})
    assert (fact.volume_m3, fact.volume_gj) == (Decimal("1156812.339332"), 45000)


def test_a_format_that_only_shows_thousands_changes_nothing(desk):
    rows = [
        ["Date", "Supplier", "m3", "Cost ($000)"],
        ["2024-01-31", "A", 1, (216000, '#,##0,"k"')],
    ]
    assert desk.facts(desk.workbook(Gas=rows))[0].cost == 216000


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (f"{START} (mcf),Cost\n2024-01-31,A,1,2", "a unit that is not converted"),
        (f"{START},Cost,UOM\n2024-01-31,A,1,2,Barrels", '"Barrels" is not a known mark'),
        (f"In thousands\n{START},Cost\n2024-01-31,A,0,2", "but not of what"),
        (f"{START},Gas cost,Tolls\n2024-01-31,A,1,2,3", "may be only part of the cost"),
        (f"{START},Cost\n2024-01-31,A,,2", "--fill volume_m3=0"),
    ],
)
def test_a_figure_that_may_be_in_other_terms_is_not_posted(desk, file, cause):
    assert cause in str(desk.read(file).problems[0])


@pytest.mark.parametrize(("name", "cost"), [("TCPL toll", 2), ("A", -2)])
def test_a_toll_or_a_credit_may_leave_its_volume_blank(desk, name, cost):
    assert desk.lines(f"{START},Cost\n2024-01-31,{name},,{cost}") == [f"2024-01-31 {name} 0 {cost}"]


def test_both_sides_of_an_amount_must_be_named(desk):
    file = "Date,Account,Debit,Credit,Interest,Reason\n"
    file += "2024-01-31,GPRA,100,,0,x\n2024-01-30,GPRA,,7,0,x"
    problems = desk.read(file, columns={"Debit": "principal"}).problems
    assert 'the figures of "Credit"' in str(problems[0])
    facts = desk.facts(file, columns={"Debit": "principal", "Credit": "principal"})
    assert [fact.principal for fact in facts] == [-100, 7]


@pytest.mark.parametrize(
    ("title", "cell"), [("Tax included", "Y"), ("Sign", "-"), ("Actual?", "No")]
)
def test_a_tick_box_that_could_change_the_cost_stops_the_row(desk, title, cell):
    assert "row 2" in desk.problem(f"{START},Cost,{title}\n2024-01-31,A,1,2,{cell}")


def test_an_input_tax_credit_is_tax(desk):
    file = f"{START},Amount,ITC\n2024-01-31,A,1,2440.80,280.80"
    assert desk.lines(file) == ["2024-01-31 A 1 2160"]


@pytest.mark.parametrize(("cost", "reference"), [((18, "(#,##0.00)"), "7"), (18, "CN-007")])
def test_a_positive_amount_that_looks_like_a_credit_is_asked_about(desk, cost, reference):
    rows = [["Date", "Supplier", "m3", "Cost", "Ref"], ["2024-01-31", "A", 0, cost, reference]]
    assert "may mean credit" in desk.problem(desk.workbook(Gas=rows))


def test_cents_in_a_title_hold_for_prices_with_no_unit_of_their_own(desk):
    table = "effective,GPRA rate,Reference price ($/m³)\n2024-01-01,0.1,0.185"
    (fact,) = desk.facts(f"All rates in ¢/m³\n{table}")
    assert (fact.gpra_rate, fact.reference_price) == (Decimal("0.001"), Decimal("0.185"))
    assert "may mean cents" in desk.problem(f"Riders are quoted in cents per m3\n{table}")


def test_an_input_tax_credit_that_is_claimed_is_taken_off(desk):
    text = "date,proceeding,amount,ITC claimed\n2024-01-15,EB-1,11300.00,1300.00\n"
    assert desk.lines(text) == ["2024-01-15 EB-1 10000 0"]


@pytest.mark.parametrize(
    ("title", "table", "line"),
    [
        ("Credits in brackets", "month,order,collected\n2024-01,A,(14.00)", "2024-01 A 14 0"),
        (
            "Debit balances are positive",
            "date,account,principal,interest,reason\n2024-01-31,PGCVA,12,3,Ordered",
            "2024-01-31 PGCVA -12 -3",
        ),
        ("Payments are negative", "date,source,m3,cost\n2024-01-31,A,40,-8", "2024-01-31 A 40 8"),
    ],
)
def test_a_title_that_gives_the_opposite_signs_is_asked_about(desk, title, table, line):
    assert f"--mark '{title}=opposite'" in desk.problem(f"{title}\n{table}\n")
    assert desk.lines(f"{title}\n{table}\n", marks={title: "opposite"}) == [line]


def test_a_title_that_gives_the_books_own_signs_is_not(desk):
    text = "Refunds are negative\nmonth,order,collected\n2024-01,A,14.00\n"
    assert desk.lines(text) == ["2024-01 A 14 0"]


def test_thousands_of_what_is_asked_with_each_answer(desk):
    title = "Prepared by MJ from figures rounded to thousands"
    text = f"{title}\ndate,source,volume,cost\n2024-01-31,A,41,8\n"
    assert f"{title}=$000 and 10³m³" in desk.problem(text)
    assert desk.lines(text, marks={title: "$000 and 10³m³"}) == ["2024-01-31 A 41000 8000"]


def test_a_gross_amount_may_be_said_to_have_no_tax(desk):
    text, columns = "date,source,m3,Gross value\n2024-01-31,A,41,8\n", {"Gross value": "cost"}
    assert "Gross value=cost before tax" in desk.problem(text, columns=columns)
    assert desk.lines(text, columns={"Gross value": "cost before tax"}) == ["2024-01-31 A 41 8"]


def test_a_sheet_of_notes_may_give_the_others_unit(desk):
    note, gas = "All volumes are in 10³m³", [["date", "source", "volume", "cost"]]
    book = desk.workbook(Notes=[[note]], Gas=[*gas, ["2024-01-31", "A", 41, 8000]])
    assert "may mean thousand m3" in desk.problem(book)
    assert desk.lines(book, marks={note: "10³m³"}) == ["2024-01-31 A 41000 8000"]


def test_a_negative_credit_may_still_have_its_volume_to_turn(desk):
    text = "date,source,volume_m3,cost,note\n2024-01-31,A,150,-21.00,Less: sold back\n"
    assert "may mean credit" in desk.problem(text)
    assert desk.lines(text, marks={"Less: sold back": "credit"}) == ["2024-01-31 A -150 -21"]


@pytest.mark.parametrize("name", ["Toll Brothers Gas", "Gas On Demand", "Demand-Side Energy"])
def test_a_firm_that_is_named_like_a_toll_needs_its_volume(desk, name):
    assert "the cell is blank" in desk.problem(f"{START},Cost\n2024-01-31,{name},,2")


@pytest.mark.parametrize("name", ["Toll Enbridge", "TCPL demand charge", "Péage Gaz Métro"])
def test_a_name_may_say_in_many_ways_that_it_is_a_toll(desk, name):
    assert desk.lines(f"{START},Cost\n2024-01-31,{name},,2") == [f"2024-01-31 {name} 0 2"]


def test_figures_in_just_the_rows_that_have_no_cost_are_asked_about(desk):
    file = f"{START},Cost,Other\n2024-01-31,A,9,2,0\n2024-01-31,B,0,0,5"
    assert 'the figures of "Other" may change' in desk.problem(file)
