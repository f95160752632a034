from tests.notation import LATE


def test_fiscal_2011_runs_from_the_opening_to_the_filed_september(sample):
    gpra = sample("continuity --fiscal-year 2011 --format csv").csv[1]
    expected = {
        "opening_principal": "90570.48",
        "variances_and_costs": "-6142.12",
        "recoveries_and_dispositions": "-16711.87",  # -2,681.71 - 5,259.12 - 8,771.04
        "closing_principal": "67716.49",
        "accrued_interest": "319.83",  # 110.95 + 107.66 + 101.22
        "closing_interest": "4963.57",
    }
    assert {key: gpra[key] for key in expected} == expected


def test_debit_and_credit_balances_are_totalled_apart(sample):
    total = sample("continuity --fiscal-year 2011").text.rpartition("Total")[2]
    assert "189,494.59 95,214.22 62,366.66 72,680.06" in total


def test_corrections_are_prior_period_amounts_unless_restated(sample):
    sample("post --correct --reason Repriced", *LATE.iterdir())
    sample("close-month 2012-05")
    booked, restated = (
        sample(f"continuity --fiscal-year 2012 --format csv {basis}").csv[0]
        for basis in ("", "--restated")
    )
    assert (booked["prior_period_principal"], booked["prior_period_interest"]) == (
        "-42677.66",
        "-267.30",
    )
    assert restated["prior_period_principal"] == "0.00"
    assert booked["closing_balance"] == restated["closing_balance"] == "54628.18"


def test_a_year_outside_the_books_is_refused(sample):
    assert "from 2011 to 2012" in sample("continuity --fiscal-year 2010", code=1).err
