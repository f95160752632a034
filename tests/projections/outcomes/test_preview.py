from pathlib import Path

FILE = """Gas bought
date,source,volume_m3,cost,Currency,FX,Status,Approved by
2020-01-10,A,1000,160.00,USD,1.25,Paid,Jo
2020-01-11,A,1000,999.00,CAD,,Void,Jo
2020-01-12,A,10,900.00,CAD,,Paid,Jo
2020-01-13,A,10,800.00,CAD,,Paid,Jo
"""


def test_a_dry_run_shows_each_row_as_understood_and_what_was_set_aside(desk):
    Path("gas.csv").write_text(FILE)
    preview = desk.ledger("post gas.csv --dry-run --format json").json
    assert [(row["row"], row["amount"]) for row in preview["rows"]] == [
        (3, "200.00"), (5, "900.00"), (6, "800.00"),
    ]  # fmt: skip
    assert (
        preview["rows"][0]["cells"] == "date A3, source B3, volume_m3 C3, cost D3, exchange_rate F3"
    )
    assert [row["row"] for row in preview["set_aside"]] == [4, 2, 1]
    shown = desk.ledger("post gas.csv --dry-run").text
    assert "A; converted from USD 160.00 at" in shown
    assert 'Not posted, as it is marked "Void".' in shown


def test_warnings_come_money_first_once_a_kind_and_not_again(desk):
    Path("gas.csv").write_text(FILE)
    first = desk.ledger("post gas.csv").err.splitlines()
    causes = ("far from the reference price", "Void", "USD 160.00 at 1.25", "Approved by")
    assert all(cause in line for cause, line in zip(causes, first, strict=True))
    assert first[0].endswith("Likewise row 6.")
    assert desk.ledger("post gas.csv").err.splitlines() == first[1:2]
    Path("gas.csv").write_text(FILE + "2020-01-14,A,1000,201.00,CAD,,Paid,Jo")
    assert desk.ledger("post gas.csv").err.splitlines() == [first[1], first[3]]
