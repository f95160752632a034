import pytest

from tests.ledger.intake.desk import PURCHASES, warnings_of

ROW = "2011-07-31,Parkway,100,20.00"


def test_titles_blank_rows_units_and_repeated_headers_are_passed_over(desk):
    batch = desk.read(f"""
        Natural Resource Gas Limited
        Printed,2011-08-09,Page,1

        {PURCHASES}
        ,,(m³),$
        {ROW}
        ,,,
        {PURCHASES}
        {ROW}
    """)
    assert (batch.problems, warnings_of(batch)) == ([], [])
    assert [number for number, _ in batch.sheets[0].rows] == [6, 9]


def test_a_row_of_other_units_is_not_passed_over(desk):
    assert "marked as both GJ and m3" in desk.problem(f"{PURCHASES}\n,,GJ,$\n{ROW}")


def test_a_dash_beside_a_unit_is_no_unit_but_dashes_alone_are_zeros(desk):
    assert len(desk.facts(f"{PURCHASES}\n,,-,$\n{ROW}")) == 1
    for zeros in (",,-,-", ",,-,$ -"):
        assert desk.read(f"{PURCHASES}\n{zeros}\n{ROW}").problems[0].row == 2


def test_data_above_the_header_is_not_taken_for_a_title(desk):
    assert "row 1: this looks like data" in desk.problem(f"{ROW}\n{PURCHASES}\n{ROW}")


def test_a_closing_remark_is_named_and_not_read(desk):
    warning = desk.warning(f"{PURCHASES}\n{ROW}\nExported 2011-08-09 by J. Smith")
    assert "row 3" in warning
    assert "taken as a remark" in warning


@pytest.mark.parametrize("last", ["2011-08-31", "31-Aug", "Aug 31 2011", "Aug 31 2011;A;1;1.00"])
def test_a_broken_last_row_is_not_taken_for_a_remark(desk, last):
    assert {problem.row for problem in desk.read(f"{PURCHASES}\n{ROW}\n{last}").problems} == {3}


@pytest.mark.parametrize(("title", "cell"), [("", ""), (",", ","), (",note", ",")])
def test_an_unquoted_thousands_comma_does_not_shift_the_columns(desk, title, cell):
    file = f"{PURCHASES}{title}\n{ROW}{cell}\n{ROW}{cell}\n2011-07-31,A,315,799,76220.30{cell}"
    assert "row 4: the row has more cells than the header" in desk.problem(file)


def test_trailing_delimiters_and_omitted_blank_cells_are_harmless(desk):
    assert len(desk.facts(f"{PURCHASES}\n{ROW},,\n{ROW}")) == 2
    assert len(desk.facts(f"{PURCHASES},note\n{ROW},paid\n{ROW}")) == 2


def test_a_remark_that_gives_the_heat_value_is_not_said_to_be_unread(desk):
    batch = desk.read("date,source,GJ,cost\n2024-01-31,A,80,300.00\nHeat value 40 MJ/m³\n")
    assert [fact.volume_m3 for _, fact in batch.sheets[0].rows] == [2000]
    assert not warnings_of(batch)


def test_words_where_a_date_belongs_can_be_answered(desk):
    text = f"{PURCHASES}\n{ROW}\nAverage,Parkway,90,18.00\n"
    assert "--mark Average=skip" in desk.problem(text)
    assert desk.lines(text, marks={"Average": "skip"}) == ["2011-07-31 Parkway 100 20"]
