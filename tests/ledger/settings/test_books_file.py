from decimal import Decimal

import pytest

from ledger.errors import BadInput
from ledger.model.chart import STANDARD_ACCOUNTS, AccountDefinition, Settings
from ledger.model.kinds import InventorySum, OpeningSum
from ledger.model.months import Month
from ledger.settings.books_file import read_books_file
from tests.terminal import SAMPLE

HEAD = 'utility = "NRG"\nfirst_month = "2011-07"\nfiscal_year_end_month = 9\n'
UFGVA = '[accounts.ufgva]\nname = "UFG"\nprincipal_number = "179-40"\ninterest_number = "179-41"\n'


def read(desk, text):
    return read_books_file(desk.save(text, "books.toml"))


def test_the_sample_opens_at_the_end_of_june_with_each_fact_on_its_line():
    books = read_books_file(SAMPLE / "books.toml")
    assert books.settings == Settings("Natural Resource Gas Limited", "2011-07", 9)
    assert books.accounts == STANDARD_ACCOUNTS
    june = Month("2011-06")
    assert [(line, *fact.sums(fact.month)) for line, fact in books.opening.rows] == [
        (7, InventorySum(june, Decimal(-4236333))),
        (9, OpeningSum(june, "PGCVA", "", Decimal("-144869.93"), Decimal("-44624.66"))),
        (13, OpeningSum(june, "GPRA", "", Decimal("90570.48"), Decimal("4643.74"))),
    ]


def test_books_with_no_opening_table_start_from_nothing(desk):
    books = read(desk, HEAD + 'time_zone = "America/Winnipeg"')
    assert books.settings.time_zone == "America/Winnipeg"
    assert [fact.inventory_m3 for _, fact in books.opening.rows] == [0]


def test_a_standard_account_may_be_renumbered(desk):
    reda = read(desk, HEAD + "[accounts.REDA]\noffset_number = 521").accounts[3]
    numbers = (reda.principal_number, reda.offset_number, reda.offset_name)
    assert numbers == ("179-21", "521", "Gas Sales")


def test_a_further_account_follows_the_standard_ones_and_may_have_a_balance(desk):
    books = read(desk, HEAD + UFGVA + "[opening.UFGVA]\nprincipal = 5")
    assert books.accounts[6:] == (AccountDefinition("UFGVA", "UFG", "179-40", "179-41"),)
    _, fact = books.opening.rows[-1]
    assert (fact.account, str(fact.principal), str(fact.interest)) == ("UFGVA", "5.00", "0.00")


@pytest.mark.parametrize(
    ("text", "orders"),
    [
        ("[opening.riders]\nprincipal = 1", [(4, "")]),
        ('[[opening.riders]]\norder = "A"\n[[opening.riders]]\norder = "B"', [(4, "A"), (6, "B")]),
    ],
)
def test_riders_open_as_one_balance_or_one_for_each_order(desk, text, orders):
    rows = read(desk, HEAD + text).opening.rows
    assert [(line, fact.order) for line, fact in rows[1:]] == orders


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD.replace("-07", "-13"), 'first_month: "2011-13" is not a month'),
        (HEAD.replace("9", "13"), "from 1 to 12"),
        (HEAD.replace("9", "true"), "from 1 to 12"),
        (HEAD.replace("NRG", " "), "Write some text"),
        (HEAD + 'time_zone = "America/Torronto"', 'Did you mean "America/Toronto"?'),
        (HEAD + "opening = 5", "Write a table of keys"),
        (HEAD + "[opening.pgcvaa]", 'Did you mean "pgcva"?'),
        (HEAD + "[opening]\ninventory = 1", 'Did you mean "inventory_m3"?'),
        (HEAD + "[opening.gpra]\nprinciple = 1", "row 5, opening.gpra.principle: this key is not"),
        (HEAD + "[opening.gpra]\nprincipal = 1.005", "more than 2 decimal places"),
        (HEAD + "[opening.gpra]\nprincipal = 1e30", "too large"),
        (HEAD + '[opening.gpra]\norder = "A"', "order: this key is not known"),
        (HEAD + "[opening.gpra]\n[opening.GPRA]", "opening balance twice"),
        (HEAD + "[[opening.riders]]\n[[opening.riders]]", "Give each its own order"),
        (HEAD + '[accounts.ufgva]\nname = "UFG"', "needs principal_number, interest_number"),
        (HEAD + UFGVA + "offset_number = 999", "in a file, offset_name"),
        (HEAD + UFGVA.replace("179-40", "179-27"), "179-27, which PGCVA uses"),
        (HEAD + '[accounts.pgcva]\nprincipal_number = "179-35"', "179-35, which GPRA uses"),
        (HEAD + UFGVA.replace("ufgva", "total"), "cannot be an account's code"),
        (HEAD + "[accounts.gpra]\n[accounts.GPRA]", "described twice"),
    ],
)
def test_a_fault_is_given_its_place_cause_and_cure(desk, text, message):
    with pytest.raises(BadInput) as refusal:
        read(desk, text)
    (problem,) = refusal.value.problems
    assert message in str(problem)


def test_one_run_lists_faults_in_the_settings_and_the_balances(desk):
    with pytest.raises(BadInput) as refusal:
        read(desk, HEAD.replace("9", "0") + '[opening.gpra]\nprincipal = "x"')
    assert [problem.row for problem in refusal.value.problems] == [3, 5]
