"""The sample's PGCVA principal is a credit of 150,340.56 at 30 April 2012."""

TRIAL = b"In US dollars\nAccount,Debit,Credit,Balance\n179-27,,900.00,-150340.56\n"
TIED = "179-27 150,340.56 credit 150,340.56 credit"


def test_a_trial_balances_questions_are_answered_on_the_page(clerk):
    page = clerk("/do/reconcile?as_of=2012-04-30").preview(("trial.csv", TRIAL))
    assert 'value="column Balance=balance"' in page.html
    page = page.preview(answer=["column Balance=balance"])
    assert "Column “Balance” is CAD" in page.text
    page = page.preview(answer=["column Balance=balance", "column Balance=CAD"])
    assert TIED in page.text
    page.confirm(**{f"why-{n}": "Not imported yet" for n in range(3)})
    assert "Tied at the end of April 2012" in clerk("/month/2012-03").text


def test_the_column_can_be_named_without_being_asked(clerk):
    file = ("trial.csv", TRIAL.partition(b"\n")[2])
    assert TIED in clerk("/do/reconcile?as_of=2012-04-30").preview(file, column="D").text


def test_a_tolerance_keeps_its_sign_and_is_refused(clerk):
    page = clerk("/do/reconcile?as_of=2012-04-30").preview(("trial.csv", TRIAL), tolerance="-5")
    assert "A tolerance of -5 cannot be used" in page.text
