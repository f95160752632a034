import pytest

LAST_QUARTERS = "Empress,2012-11,2013-03,2011-11-21,3.60,,,CAD/GJ"


def test_the_sample_is_not_stale(sample):
    assert sample.warnings() == []


def test_a_quote_left_from_last_quarter_is_named_with_the_dates(case):
    case.append("quotes.csv", LAST_QUARTERS)
    (warning,) = case.warnings()
    assert warning.startswith("quotes.csv, row 92, quoted_on: the Empress quotes for November 2012")
    assert "from 21 November 2011 to 28 February 2012, which is 99 days apart" in warning
    case.set("quote_span_warning_days = 99")
    assert case.warnings() == []


@pytest.mark.parametrize(("day", "count"), [("2012-01-28", 0), ("2012-01-27", 1)])
def test_quotes_may_be_31_days_apart(case, day, count):
    case.edit("quotes.csv", "2012-02-03,1.81", f"{day},1.81")
    assert len(case.warnings()) == count


def test_quotes_that_are_all_over_six_months_old_are_warned_of_once(case):
    case.edit("quotes.csv", ",2012-02-", ",2011-12-")
    (warning,) = case.warnings()
    assert "date from 3 December 2011 to 28 December 2011, all more than 6 months" in warning
    assert warning.endswith("Likewise rows 12, 22, 32.")
    case.edit("quotes.csv", "2011-12-28", "2012-01-01")
    assert case.warnings() == []


def test_quotes_outside_the_window_do_not_count_or_clash(case, sample):
    case.append("quotes.csv", f"{LAST_QUARTERS}\nDawn,2012-04,2012-10,2011-11-21,3,,,USD/MMBtu")
    case.set("quotes_from = 2012-02-03\nquotes_to = 2012-05-29")
    assert (case.prepare().solved, case.warnings()) == (sample.prepare().solved, [])
    case.edit("scenario.toml", "2012-02-03", "2012-05-01")
    assert "dated from 1 May 2012 up to 29 May 2012. Add one" in case.refusal()


@pytest.mark.parametrize("by_tariff", [False, True])
def test_appendix_a_and_schedule_9_should_agree(case, by_tariff):
    if by_tariff:
        case.use_tariffs()
    assert case.warnings() == []
    case.edit("scenario.toml", 'tariff = "EB-2012-0262"', 'tariff = "EB-2011-0059"')
    (warning,) = case.warnings()
    assert "tariff: no class of EB-2011-0059 has the proposed charges" in warning


def test_a_tariff_that_has_not_started_is_refused(case):
    case.edit("scenario.toml", 'tariff = "EB-2012-0262"', 'tariff = "EB-2013-0183"')
    assert "tariff: EB-2013-0183 starts on 2013-10-01, after the new rates" in case.refusal()


def test_another_utilitys_tariff_is_warned_of(case):
    (warning,) = case.open("2012-04", utility="Other Gas").warnings()
    assert '"Natural Resource Gas Limited", but these are the books of "Other Gas"' in warning


@pytest.mark.parametrize(
    ("rates", "difference"),
    [
        ("13.50, delivery_per_m3 = 0.144014", "$20.09 a year more in delivery"),
        ("14.50, delivery_per_m3 = 0.154014", "$12.00 a year less in monthly charges"),
    ],
)
def test_typed_rates_must_cost_a_household_what_the_tariff_does(case, rates, difference):
    proposed = "proposed = { monthly_charge = "
    case.edit("scenario.toml", f"{proposed}13.50, delivery_per_m3 = 0.154014", proposed + rates)
    (warning,) = case.warnings()
    assert difference in warning


def test_a_typed_rate_may_be_the_rounded_mean_of_several_blocks(case):
    # 2,654.2 m³ at 0.154014 and 355.2 m³ at 0.105303 come to 0.148265.
    case.edit("residential-use.csv", "355.2", "1355.2")
    case.edit("scenario.toml", "0.154014", "0.1483")
    assert case.warnings() == []
