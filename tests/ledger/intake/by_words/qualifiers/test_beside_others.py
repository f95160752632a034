import pytest

LINES = "date,source,reference,item,volume_m3,cost\n2024-01-31,Shell,S1,Commodity,4100,738.00\n"
GAS = "2024-01-31 Shell 4100 738"
BELOW = """
    Jan 2024
    Supplier      | Volume | Cost
    Shell         | 4100   | 738
    Total         | 4100   | 738
    A year before | 4800   | 990
"""


@pytest.mark.parametrize("cost", ["4.10", "-8.20"])
def test_a_fee_that_repeats_its_invoices_volume_is_asked_about(desk, cost):
    text = f"{LINES}2024-01-31,Shell,S1,Handling,4100,{cost}\n"
    assert "--mark Handling=toll" in desk.problem(text)
    toll = f"2024-01-31 Shell 0 {cost.rstrip('0')}"
    assert desk.lines(text, marks={"Handling": "toll"}) == [GAS, toll]
    assert [fact.volume_m3 for fact in desk.facts(text, marks={"Handling": "post"})] == [4100] * 2


@pytest.mark.parametrize(
    "row",
    [
        "2024-01-15,Shell,S2,Spot,4100,700",
        "2024-01-31,BP,S1,Fee,4100,4",
        "2024-02-01,Shell,,F,4100,4",
    ],
)
def test_a_volume_may_recur_at_a_like_price_or_for_another_party_or_month(desk, row):
    assert len(desk.lines(f"{LINES}{row}\n")) == 2


def test_a_line_of_13_percent_of_its_invoice_is_asked_about(desk):
    text = (
        f"{LINES}2024-01-31,Shell,S1,Fee,0,12.00\n2024-01-31,Shell,S1,2310 Input credit,0,97.50\n"
    )
    assert "row 4" in desk.problem(text)
    assert desk.lines(text, marks={"2310 Input credit": "skip"}) == [GAS, "2024-01-31 Shell 0 12"]
    assert len(desk.lines(text.replace("97.50", "97.00").replace(" credit", ""))) == 3


def test_a_line_of_tax_with_no_words_to_answer_by_draws_a_warning(desk):
    text = "date,proceeding,amount\n2024-01-31,EB-1,1000.00\n2024-01-31,EB-1,130.00\n"
    assert "row 3: is as much as the tax" in desk.warning(text)


def test_an_undated_row_below_the_last_total_is_asked_about(desk):
    assert "below the sheet's last total" in desk.problem(desk.sheet(BELOW.strip()))
    assert desk.lines(desk.sheet(BELOW.strip()), marks={"A year before": "skip"}) == [GAS]


def test_a_dated_row_below_the_last_total_is_a_later_one(desk):
    text = f"{LINES}Total,,,,4100,738.00\n2024-02-29,Shell,S2,Commodity,3800,665.00\n"
    assert desk.lines(text) == [GAS, "2024-02-29 Shell 3800 665"]


def test_the_volume_of_a_contract_demand_is_asked_about(desk):
    text = f"{LINES}2024-01-31,Shell,S1,Contract demand,600,900.00\n"
    assert "--mark 'Contract demand=toll'" in desk.problem(text)
    assert desk.lines(text, marks={"Contract demand": "toll"}) == [GAS, "2024-01-31 Shell 0 900"]


def test_a_toll_on_the_gas_of_several_suppliers_is_asked_about(desk):
    text = f"{LINES}2024-01-31,BP,B1,Commodity,900,170.00\n2024-01-31,TCPL,T1,Carriage,5000,99.00\n"
    assert "--mark Carriage=toll" in desk.problem(text)
    assert desk.lines(text, marks={"Carriage": "toll"})[2] == "2024-01-31 TCPL 0 99"


def test_a_line_that_adds_up_its_invoice_is_asked_about(desk):
    text = f"{LINES}2024-01-31,Shell,S1,Spot,900,170.00\n2024-01-31,Shell,S1,Header,0,908.00\n"
    assert "adds up its invoice's other lines" in desk.problem(text)
    assert len(desk.lines(text, marks={"Header": "skip"})) == 2


def test_one_amount_for_two_volumes_of_an_invoice_is_asked_about(desk):
    text = f"{LINES}2024-01-31,Shell,S1,Spot,900,738.00\n"
    assert "may be the whole invoice's" in desk.problem(text)
    assert len(desk.lines(text, columns={"cost": "cost"})) == 2


def test_a_price_may_show_that_one_amount_is_each_lines_own(desk):
    lines = "2024-01-31,A,A1,1000,180.00,{}\n2024-01-31,A,A1,900,180.00,{}\n"
    header = "date,source,reference,volume_m3,cost,Price per m3\n"
    assert len(desk.lines(header + lines.format("0.18", "0.20"))) == 2
    file = header + lines.format("", "") + "2024-01-31,B,B1,500,{},\n"
    assert len(desk.lines(file.format("95.00"))) == 3
    assert "may be the whole invoice's" in desk.problem(file.format("47.00"))
