from datetime import date

import pytest

from ledger.intake.facts.layouts import LAYOUTS
from tests.ledger.intake.desk import PURCHASES


@pytest.mark.parametrize(
    "header",
    [
        " DATE , Source ,Volume M3,COST,Reference",
        "Delivery Date,Supplier,Volume (m³),Cost ($),Invoice #",
        "Date,Vendor,M*3,Amount,Invoice No.",
        "Date,Source,Cubic metres,Cost before HST,Ref",
        "Date de livraison,Fournisseur,Volume en m³,Coût ($ CAD),N° de facture",
    ],
)
def test_headers_may_be_in_everyday_words(desk, header):
    (fact,) = desk.facts(f"{header}\n2011-07-31,Parkway,100,20.00,A-1")
    read = (fact.date, fact.source, fact.volume_m3, fact.cost, fact.reference)
    assert read == (date(2011, 7, 31), "Parkway", 100, 20, "A-1")


def test_columns_may_be_in_any_order_and_extra_ones_are_named(desk):
    file = ",Cost,HST,Source,Volume,Date\n1,20.00,2.60,Parkway,100,2011-07-31"
    assert (desk.facts(file)[0].volume_m3, desk.facts(file)[0].cost) == (100, 20)
    assert desk.warning(file).endswith('no such column: column A (no title), "HST".')


def test_a_plain_word_outranks_a_vague_one(desk):
    (fact,) = desk.facts(
        "Invoice date,Delivery date,Source,Volume,Amount,Cost\n2011-08-09,2011-07-31,A,1,22.60,20"
    )
    assert (fact.date, fact.cost) == (date(2011, 7, 31), 20)


@pytest.mark.parametrize("twin", ["cost", "Cost ($)"])
def test_a_duplicated_column_is_refused(desk, twin):
    assert "both mean cost" in desk.problem(f"{PURCHASES},{twin}\n2011-07-31,A,1,1.00,2.00")


@pytest.mark.parametrize(
    ("header", "meant"),
    [
        ("date,sorce,volume_m3,cost", "source"),
        ("date,carier,volume_m3,cost", "carrier"),
        ("effective,anual_rate_percent", "annual_rate_percent"),
        ("effective,gpra_rate,refrence_price", "reference_price"),
        ("effective,gpra_rate,Reference price ($/GJ)", "reference_price"),
        (f"{PURCHASES},referance", "reference"),
    ],
)
def test_a_misspelt_column_is_refused_even_if_optional(desk, header, meant):
    assert f'Did you mean "{meant}"?' in desk.problem(header)


@pytest.mark.parametrize("titles", ["m3,Cost ($/m3)", "m3,YTD cost", "m3,Budget cost", "m3,HST"])
def test_a_column_of_other_figures_is_not_taken(desk, titles):
    assert "row 1: there is no cost" in desk.problem(f"date,source,{titles}\n2011-07-31,A,1,1.00")


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.name)
def test_every_everyday_word_is_known(desk, layout):
    for field in layout.fields:
        for word in (*field.aliases, *field.loose_aliases):
            titles = [word if other is field else other.name for other in layout.fields]
            assert "no rows to post" in desk.problem(",".join(titles)), word


def test_an_answered_column_keeps_the_cents_of_its_title(desk):
    text = "effective,Rebalancing (¢/m³),reference_price\n2025-01-01,0.15,0.2\n"
    (fact,) = desk.facts(text, columns={"Rebalancing (¢/m³)": "gpra_rate"})
    assert str(fact.gpra_rate) == "0.001500"


def test_an_answered_column_is_in_the_unit_of_its_sheet(desk):
    text = "All volumes in 10³m³\ndate,source,Flow,cost\n2024-01-31,Shell,41,7380.00\n"
    assert desk.lines(text, columns={"Flow": "volume_m3"}) == ["2024-01-31 Shell 41000 7380"]


def test_an_accounts_code_heads_its_rate_only_with_a_unit(desk):
    (fact,) = desk.facts("effective,PGCVA ($/m³),GPRA (¢/m³),PGTVA\n2025-01-01,0.15,0.3,0.1\n")
    rates = (str(fact.reference_price), str(fact.gpra_rate), fact.transport_reference)
    assert rates == ("0.150000", "0.003000", None)


def test_a_rate_under_a_longer_title_is_not_dropped(desk):
    text = "effective,New reference price,gpra_rate\n2025-01-01,0.15,0.003\n"
    assert 'Did you mean "reference_price"?' in desk.problem(text)


def test_the_boards_table_of_interest_rates_posts_as_it_is_published(desk):
    text = (
        "Quarter by Year,Approved Deferral and Variance Accounts - Prescribed Interest Rate (per "
        "the 3-month T-bill Plus 0.25 Spread),CWIP Account - Prescribed Interest Rate (per the "
        "bond index)\nQ2 2025,3.16,4.23\n"
    )
    assert desk.lines(text) == ["2025-04-01 3.16 0"]


@pytest.mark.parametrize(("name", "title"), [("Transport", "2024"), ("Bills", "PGTVA costs")])
def test_vendors_in_a_sheet_of_transport_are_not_taken_for_suppliers(desk, name, title):
    text = f"{title}\nDate | Vendor | Volume | Cost\n2024-01-31 | Enbridge | 4100 | 143"
    assert "fits both purchases and transport" in desk.problem(desk.sheet(text, name))


def test_a_line_above_unknown_titles_is_not_taken_for_them(desk):
    problem = desk.problem("Funds\nWhen,Who,How much\n2024-01-31,A,5\n")
    assert '"When", "Who", "How much" is not a header' in problem


def test_an_answered_title_may_have_its_unit_under_it(desk):
    text = "date,source,Gas in,Outlay\n,,(000's),(000's)\n2024-01-31,A,410,82\n"
    columns = {"Gas in": "volume_m3", "Outlay": "cost"}
    assert desk.lines(text, columns=columns) == ["2024-01-31 A 410000 82000"]


def test_a_sheet_that_is_said_to_be_transport_may_call_its_carriers_suppliers(desk):
    book = desk.sheet("Date | Supplier | Volume | Cost\n2024-01-31 | Enbridge | 41 | 14")
    (fact,) = desk.facts(book, sheets={"Gas": "transport"})
    assert fact.carrier == "Enbridge"


def test_every_title_that_may_be_the_missing_one_is_offered(desk):
    text = "effective,Old reference price,New reference price\n2024-04-01,0.2,0.175\n"
    problem = desk.problem(text, sheets={"july.csv": "rates"})
    assert "'Old reference price=reference_price'" in problem
    assert "'New reference price=reference_price'" in problem
    assert "Did you mean" not in problem


def test_a_missing_column_may_mean_that_the_kind_is_wrong(desk):
    problem = desk.problem("date,vendor,amount\n2024-01-15,Lawyers,100.00\n")
    assert "--sheet july.csv=KIND" in problem
