import pytest

TWO_ROWS = """
    Date       | Supplier | Volume |      | Cost |
               |          | GJ     | m3   | US$  | CAD$
    2024-01-31 | Parkway  | 45     | 1200 | 160  | 216
"""


@pytest.mark.parametrize("merges", [(), ("A1:A2", "B1:B2", "C1:D1", "E1:F1")])
def test_an_upper_title_spans_the_columns_under_it(desk, merges):
    path = desk.sheet(TWO_ROWS, extras=lambda sheet, _: [sheet.merge_range(m, "") for m in merges])
    (fact,) = desk.facts(path)
    assert (fact.volume_m3, fact.cost) == (1200, 216)
    assert (fact.conversion.currency, fact.conversion.amount) == ("USD", 160)


def test_a_title_may_be_broken_over_rows_and_have_a_key_under_it(desk):
    path = desk.sheet("""
                | Total      | Direct
        Month   | throughput | purchase
                | (m³)       | (m³)
        (a)     | (b)        | (c)
        2024-01 | 21         | 7
    """)
    assert desk.lines(path) == ["2024-01 21 7"]


@pytest.mark.parametrize("other", ["Budget", "Year to date", "Last year", "Prévision"])
def test_only_the_actual_of_two_groups_is_read(desk, other):
    path = desk.sheet(f"""
                |          | {other} |      | Actual |
        Month   | Supplier | Volume  | Cost | Volume | Cost
        2024-01 | A        | 900     | 170  | 1200   | 216
    """)
    assert desk.lines(path) == ["2024-01-31 A 1200 216"]
