from decimal import Decimal

import pytest

from tests.ledger.intake.desk import PURCHASES, grid

ROW = "2024-01-31,A,1200,160.00"
PLAIN = "Date | Supplier | Volume | Cost\n2024-01-31 | A | 1200 | 160"
CONVERTED, AS_IS = ["2024-01-31 A 1200 216"], ["2024-01-31 A 1200 160"]


def formatted(style):
    header, row = grid(PLAIN)
    return {"Gas": [header, [*row[:3], (160, style)]]}


@pytest.mark.parametrize(
    "sheets",
    [
        formatted("[$USD] #,##0.00"),
        formatted('#,##0.00 "$ US"'),
        {"Gas": grid(f" | | | US dollars\n{PLAIN}")},
        {"Gas": grid(f"All amounts in US dollars\n{PLAIN}")},
        {"Gas": grid(f"{PLAIN}\nMontants en dollars américains")},
        {"USD purchases": grid(PLAIN)},
        {"Gas": grid(PLAIN.replace("Cost", "Cost (USD)"))},
        {"Gas": grid(PLAIN.replace("160", "US$160.00"))},
        {"Gas": grid(PLAIN.replace("Cost", "Cost | Devise") + " | US")},
        {"Gas": grid(PLAIN + " | USD")},
        {"Gas": grid(PLAIN.replace("\n", "\nUS$ suppliers\n"))},
    ],
)
def test_us_dollars_need_a_rate_wherever_they_are_marked(desk, sheets):
    path = desk.workbook(**sheets)
    assert "is in USD, and has no exchange rate" in desk.problem(path)
    (fact,) = desk.facts(path, fill={"exchange_rate": "1.35"})
    kept = fact.conversion
    assert (fact.cost, kept.currency, kept.amount, kept.exchange_rate) == (
        216,
        "USD",
        160,
        Decimal("1.35"),
    )


@pytest.mark.parametrize("style", ["$#,##0.00", "[$$-409]#,##0.00", "[$CAD] 0.00", '_("$"* 0.00_)'])
def test_a_plain_dollar_sign_is_canadian(desk, style):
    assert desk.lines(desk.workbook(**formatted(style))) == AS_IS


def test_each_row_is_converted_at_its_own_rate(desk):
    file = f"{PURCHASES},Currency,FX rate\n{ROW},USD,1.35\n2024-01-31,B,150,30.00,CAD,1.35"
    assert desk.lines(file) == [*CONVERTED, "2024-01-31 B 150 30"]
    assert desk.read(file).sheets[0].cells == {0: {"exchange_rate": "F2"}}


@pytest.mark.parametrize(
    "title", ["Exchange rate | 1.35", "FX rate: 1,35", "At an exchange rate of 1.35", "USD at 1.35"]
)
def test_the_rate_may_be_in_a_title(desk, title):
    assert desk.lines(desk.sheet(f"{title}\n{PLAIN.replace('Cost', 'Cost US$')}")) == CONVERTED


def test_a_bank_of_canada_file_gives_the_last_rate_on_or_before_the_day(desk):
    bank = desk.save('"date","FXUSDCAD"\n"2024-01-26","1.35"\n"2024-01-29","1.5"\n', "bank.csv")
    sunday = f"{PURCHASES},Currency\n2024-01-28,A,1200,160.00,USD"
    assert desk.lines(sunday, bank) == ["2024-01-28 A 1200 216"]
    (problem,) = desk.read(sunday.replace("01-28", "02-28"), bank).problems
    assert "that covers its date" in str(problem)


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Cost,FX,CAD equivalent", "160,1.35,216"),
        ("Cost,FX,Converted", "160,1.35,216"),
        ("Original,Currency,FX,Cost", "160,USD,1.35,216"),
        ("Cost (USD),Cost", "160,216"),
        ("Cost (CAD),Currency,FX", "216,USD,1.35"),
    ],
)
def test_what_the_sheet_has_converted_is_not_converted_again(desk, titles, cells):
    assert desk.lines(f"Date,Supplier,Volume,{titles}\n2024-01-31,A,1200,{cells}") == CONVERTED


def test_an_equivalent_that_was_never_calculated_is_refused(desk):
    rows = grid(PLAIN.replace("Cost", "Cost | FX | CAD equivalent") + " | 1.35 | =D2*E2")
    assert "formula with no saved value" in desk.problem(desk.workbook(Gas=rows))


@pytest.mark.parametrize(
    ("titles", "cells", "cause"),
    [
        ("FX", "1.35", "has an exchange rate, but no currency"),
        ("Currency,FX", "USD,0.74", "unlikely exchange rate"),
        ("Currency,FX", "USD,1", "has no exchange rate"),
        ("Currency", "Pesos", '"Pesos" is not a known mark'),
        ("Notes", "Billed to us in US dollars", "may mean USD"),
    ],
)
def test_a_doubt_about_the_currency_is_asked(desk, titles, cells, cause):
    assert cause in desk.problem(f"{PURCHASES},{titles}\n{ROW},{cells}")


@pytest.mark.parametrize("note", ["Converted from USD", "Priced at US$3.10/MMBtu", "US Gas Co"])
def test_a_note_that_leaves_no_doubt_is_only_a_note(desk, note):
    assert desk.lines(f"{PURCHASES},Notes\n{ROW},{note}") == AS_IS


def test_a_comment_on_a_figure_is_asked_about_even_under_a_title_in_dollars(desk):
    comment = "Jo:\nThis one is still in USD"
    path = desk.sheet(
        PLAIN.replace("Cost", "Cost (CAD)"), extras=lambda s, _: s.write_comment("D2", comment)
    )
    assert '"This one is still in USD" may mean USD' in desk.problem(path)


def test_a_kind_that_cannot_keep_the_original_takes_only_dollars(desk):
    assert "Give it in Canadian dollars" in desk.problem("month,order,collected\n2024-01,EB-1,€5")


def test_a_cost_that_is_volume_times_price_times_rate_is_in_dollars_already(desk):
    file = "Date,Supplier,Volume,Price,Currency,FX,Cost\n2024-01-31,A,1200,0.12,USD,1.5,216"
    assert desk.lines(file) == CONVERTED


def test_a_currency_that_is_written_once_for_a_supplier_is_asked_about(desk):
    file = f"{PURCHASES},Currency\n{ROW},USD\n2024-01-30,,1200,160.00,\n2024-01-29,B,1,1.00,"
    rate = {"exchange_rate": "1.35"}
    assert 'row 3: "blank under USD"' in desk.problem(file, fill=rate)
    costs = [f.cost for f in desk.facts(file, fill=rate, marks={"blank under USD": "USD"})]
    assert costs == [216, 216, 1]


def test_the_currency_above_one_block_is_not_that_of_the_next(desk):
    def sheet(second):
        return desk.sheet(f"USD invoices\n{PLAIN}\n{second}\n{PLAIN.replace('| A', '| B')}")

    rate = {"exchange_rate": "1.35"}
    assert desk.lines(sheet("CAD invoices"), fill=rate) == [*CONVERTED, "2024-01-31 B 1200 160"]
    assert '"Ontario" may mean USD' in desk.problem(sheet("Ontario"), fill=rate)


@pytest.mark.parametrize("formula", ["=160*F2", "=ROUND($F$2*160,2)", "=160*1.35"])
def test_a_cost_whose_formula_has_the_rate_in_it_is_not_converted_again(desk, formula):
    header, row = grid(PLAIN.replace("Cost", "Cost | Currency | FX") + " | USD | 1.35")
    (fact,) = desk.facts(desk.workbook(Gas=[header, [*row[:3], (formula, "", 216), *row[4:]]]))
    assert (fact.cost, fact.conversion.amount) == (216, 160)


def test_an_american_dollar_sign_among_others_is_asked_about(desk):
    sheets = formatted("[$$-409]#,##0.00")
    sheets["Gas"].append(["2024-01-30", "B", 1, (1, "[$$-1009]#,##0.00")])
    assert 'row 2: "$ English (United States)" may mean USD' in desk.problem(
        desk.workbook(**sheets)
    )


@pytest.mark.parametrize("name", ["US", "U.S. suppliers"])
def test_a_sheet_of_american_suppliers_is_asked_about(desk, name):
    assert "may mean USD" in desk.problem(desk.sheet(PLAIN, name))


def test_a_title_that_says_converted_does_not_say_which_dollars_are_below(desk):
    text = "US funds converted at 1.35\ndate,source,volume_m3,cost\n2024-01-31,A,300,45.00\n"
    assert "may mean USD" in desk.problem(text)


def test_a_note_that_works_out_the_rows_dollars_is_not_asked_about(desk):
    text = 'date,source,volume_m3,cost,note\n2024-01-31,A,300,20100.00,"US$15,000 @ 1.34"\n'
    assert desk.lines(text) == ["2024-01-31 A 300 20100"]
    assert "may mean USD" in desk.problem(text.replace("20100", "15000"))


def test_billed_in_is_a_currency_and_billed_is_not(desk):
    text = "date,source,volume_m3,cost,Billed\n2024-01-31,A,300,45.00,{}\n"
    assert desk.lines(text.format("Y")) == ["2024-01-31 A 300 45"]
    assert "is in USD" in desk.problem(text.replace("Billed", "Billed in").format("US"))
