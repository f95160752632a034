"""In each made-up file, 2310 closes at a credit of 150.50 and 2311 at a debit of 44.25.

A bar ends a row.
"""

from datetime import date
from decimal import Decimal

import pytest

from ledger.errors import BadInput
from ledger.intake.by_words import read_trial_balance
from ledger.intake.layout import NO_OPTIONS
from ledger.reconciling.matching import balances_in
from tests.ledger.intake.desk import Desk

RIGHT = {"2310": Decimal("150.50"), "2311": Decimal("-44.25")}
PLAIN = "Account,Debit,Credit|"
NAMED = "Account,Name,Debit,Credit|"
BY_DEPARTMENT = "Account,Name,Department,Debit,Credit|2311,Interest,East,44.25,|"


@pytest.fixture
def read(tmp_path):
    def balances(content, *answers):
        path = Desk(tmp_path).save(content.replace("|", "\n")) if type(content) is str else content
        columns = [answer.rpartition("=")[::2] for answer in answers]
        trial = read_trial_balance(path, NO_OPTIONS, columns, date(2012, 4, 30))
        return balances_in(trial, {number: [number] for number in RIGHT})

    return balances


COLUMNS = [
    "Account,A,Debit,Credit,B|2310,-140.50,,10,-150.50|2311,40.25,4,,44.25",
    "Account,Ending,Debit,Credit,Beginning|2310,-150.50,,10,-140.50|2311,44.25,4,,40.25",
    "Account,Opening,Debit,Credit,Balance|2310,140.50,,10,150.50|2311,-40.25,4,,-44.25",
    "Account,Opening,Debit,Credit,Closing|2310,140.50,,10,150.50|2311,40.25,4,,44.25",
    "Account,Opening,Debit,Credit,Balance|2310,0,,150.50,-150.50|2311,0,44.25,,44.25",
    "Account,Opening,Debit,Credit,Net,Balance|2310,-140.50,,10,-10,-150.50|2311,40.25,4,,4,44.25",
    "Account,Opening,Change,Balance|2310,-140.50,-10,-150.50|2311,40.25,4,44.25",
    "Account,Opening,YTD Debit,YTD Credit,Total|2310,-140.50,,10,-150.50|2311,40.25,4,,44.25",
    "Account,Opening,Debit,Credit,Closing|2310,140.50 Cr,,10,150.50 Cr|2311,4 Cr,48.25,,44.25 Dr",
    "Account,Opening,,Debit,Credit,Closing,|2310,1,Dr,,151.50,150.50,Cr|2311,4,Cr,48.25,,44.25,Dr",
    "Account,Opening,Debit,Credit,Closing|2310,-140.50,,-10,-150.50|2311,40.25,5,-1,44.25",
    "Account,Last closing,Debit,Credit,Now|2310,-140.50,,10,-150.50|2311,40.25,4,,44.25",
    "Account,Debit,Credit,Debit,Credit,Debit,Credit|2310,,1,,149.50,,150.50|2311,4,,40.25,,44.25,",
    "Compte;Solde initial;Débit;Crédit;Solde final|2310;-140,50;;10;-150,50|2311;40,25;4;;44,25",
    "Account,Debit,Credit,Ending balance|2310,,10,-150.50|2311,4,,44.25",
    "Account,Debit,Credit,Balance|2310,,150.50,150.50|2311,44.25,,44.25",
    "Account,Debit,Credit,Prior year,Budget|2310,,150.50,-1.50,2.50|2311,44.25,,1.50,2.50",
    "Account,Debit,Credit,30 Sep 2011|2310,,150.50,-1.50|2311,44.25,,1.50",
    "Account,Debit,Credit,Map|2310,,150.50,215.10|2311,44.25,,215.20",
    "Account,Balance,Average|2310,-150.50,-140.10|2311,44.25,40.20",
    "Account,Balance,FY2011|2310,-150.50,-140.10|2311,44.25,44.25",
    "Ledger: Actual  Budget: None|Activity: All|Account,Balance|2310,-150.50|2311,44.25",
    "Account,Level,Debit,Credit,Lines|2310,2,,150.50,7|2311,2,44.25,,9",
    "Account,30 Apr 2012,30 Apr 2011|2310,-150.50,-1|2311,44.25,1",
    "Account,30 Apr 2012|2310,-150.50|2311,44.25",
    "Account,Apr 2012,May 2011,Mar 2012|2310,-150.50,-1,-2|2311,44.25,1,2",
    "acct_no,perioddebit,periodcredit,ytddebit,ytdcredit|2310,,1,,150.50|2311,1,,44.25,",
    "AcctNo,PeriodDr,ClosingDr,PeriodCr,ClosingCr|2310,,,1,150.50|2311,1,44.25,,",
    "Account,Debit USD,Credit USD,Debit CAD,Credit CAD|2310,,1,,150.50|2311,1,,44.25,",
    ",Period,,Year to date,|Account,Debit,Credit,Debit,Credit|2310,,1,,150.50|2311,1,,44.25,",
    ",,Closing,,Opening|Account,Dr,Cr,Dr,Cr|2310,,150.50,,1|2311,44.25,,1,",
    "Account,Debit,,Credit,|,Month,YTD,Month,YTD|2310,,,1,150.50|2311,1,44.25,,",
    "Account,Opening,Net,Closing|Number,Balance,Change,Balance"
    "|2310,-1,-149.5,-150.5|2311,4,40.25,44.25",
    ",,Trial Balance|,,April 2012|Account,Debit,Credit|2310,,150.50|2311,44.25,",
    "Account,Credit/(Debit)|2310,150.50|2311,(44.25)",
    "Account,Balance,Normal side|2310,-150.50,Cr|2311,44.25,Cr",
    "Account,Balance,Dr/Cr|1000,-1,Cr|2310,-150.50,Cr|2311,44.25,Dr",
    PLAIN + "1000,106.25,|2310,,(150.50)|2311,44.25,",
    PLAIN + "2310,,150.50|2311,,-44.25|2320,,9",
    "Account,Last used,Debit,Credit,Total|2310,2012-04-02,,150.50,|2311,2012-04-03,44.25,,",
    "Account,Balance|2310,-150.50|2311,44.25|Total debits,Total credits",
    "Debits are positive and credits negative|Account,Balance|2310,-150.50|2311,44.25",
    PLAIN + "2310,-150.50,|2311,44.25,",
    "Account,Currency,Debit,Credit|1010,USD,5,|2310,CAD,,150.50|2311,,44.25,",
    "In Canadian dollars|" + PLAIN + "US dollar bank accounts|2310,,150.50|2311,44.25,",
]  # fmt: skip
LINES = [
    NAMED + "2310.0,A,,150.50|02311,B,44.25,",
    NAMED + "2310,A,,150.50|2311,B,44.25,|5690,Interest (2310),1,|5700,2311 clearing,1,",
    PLAIN + "2310 A,,150.50|2311 B,44.25,|Interest on A (2310),1,",
    PLAIN + "2012 Deferral (2310),,150.50|Interest (2311),44.25,",
    PLAIN + "2310 A,,|  2312 C,,100|  2313 D,,50.50|2311 B,44.25,",
    PLAIN + "2310 A,,150.50|  2312 C,,100|  2313 D,,50.50|2311 B,44.25,",
    PLAIN + "2310 A,,150.50|2312 C,,100|2313 D,,50.50|2311 B,44.25,",
    PLAIN + "2310 A,,100|2312 C,,50.50|2311 B,44.25,|Total for 2310 A,,106.25",
    PLAIN + "2310 A,,| 2312 C,,|  2314 E,,100| Total 2312 C,,100| 2313 D,,50.50"
    "|A total,,150.50|2311,44.25,",
    PLAIN + "2310 A,,|  2312 Total Energy,,100|  Total Gas Ltd,,50.50|2311 B,44.25,",
    PLAIN + "2310 A,,|2312 C,,100|2313 D,,50.50|Total 2310,,150.50|2311,44.25,|Total,,106.25",
    PLAIN + "2312 C,,100|2313 D,,50.50|Total 2310 A,,150.50|2311 B,44.25,",
    PLAIN + "2310 A,,150.50|2310 A:2312 C,,100|2310 A:2313 D,,50.50|2311 B,44.25,",
    PLAIN + "1000 Bank,106.25,|2310 A,,75.25|2310 A:2312 C,,75.25|2311 B,44.25,",
    PLAIN + "2310,,150.50|2310-100,,100|2310-200,,50.50|2311,44.25,",
    PLAIN + "Liabilities|  2310 A,,150.50|  2311 B,44.25,|   Total liabilities,,106.25"
    "|,44.25,150.50",
    ",,Debit,Credit|2310 · A|,2312 · C,,100|,2310 · A - Other,,50.5"
    "|Total 2310 · A,,,150.5|2311,,44.25",
    NAMED + "2311,B,44.25,|2310,A,,150.50|,Deferral accounts,,106.25|,Total,1,2",
    NAMED + "2310,A,,|,C,,100|,D,,50.50|,Total A,,150.50|2311,B,44.25,",
    NAMED + "2312,C,,100|2313,D,,50.50|2310,Total A,,150.50|2311,B,44.25,",
    NAMED + "2310,A,,150.50|,Bank,5,|2311,B,44.25,|,Net income,,9",
    "Code,Account,Type,Debit,Credit|2310,A,Liability,,150.50|,Bank,Asset,5,|2311,B,Liability,44.25,",
    BY_DEPARTMENT + "2310,A,East,,75.25|,,West,,75.25",
    BY_DEPARTMENT + "2310,A,East,,75.25|2310,A,West,,75.25",
    BY_DEPARTMENT + "2310,A,East,,100|,A,West,,50.50",
    BY_DEPARTMENT + "2310,A,East,,160.50|,,West,10,|,,Total,,150.50|,,Total,44.25,150.50",
    BY_DEPARTMENT + "2310,A,East,,100|,,West,,50.50|,,,,150.50",
    BY_DEPARTMENT + "2310,A,,,150.50|,,East,,100|,,West,,50.50",
    BY_DEPARTMENT + "2310,A,All,,150.50|2310,A,East,,100|2310,A,West,,50.50",
    BY_DEPARTMENT + "2310,A,East,,100|2310,A,West,,50.50|2310,A,,,150.50",
    BY_DEPARTMENT + "2310,A,East,,100|2310,A,West,,50.50|2310 Total,,,,150.50",
    "Dept,Account,Debit,Credit|East,2310,,100|East,2311,44.25,|East total,,,55.75|West,2310,,50.50",
]  # fmt: skip


@pytest.mark.parametrize("text", COLUMNS + LINES)
def test_what_the_file_settles_is_read(read, text):
    assert read(text) == RIGHT


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("Account,Debit,Credit,Balance|2310,,10,-150.50|2311,4,,44.25", "Balance=balance"),
        ("Account,Debit,Credit,Saldo|2310,,150.50,-1.50|2311,44.25,,1.50", "Debit=balance"),
        ("Account,Debit,Credit,Saldo|2310,1,9,-150.50|2311,4,,44.25", "Saldo=balance"),
        ("Account,Balance,Audited|2310,-1,-150.50|2311,44.25,44.25", "Audited=balance"),
        ("Account,Debit,Credit,Debit,Credit|2310,,1,,150.50|2311,1,,44.25,", "D=balance"),
        ("Account,Opening,Debit,Credit|2310,-140.50,,10|2311,40.25,4,", "Opening=opening"),
        ("Account,31 Mar 2012,Debit,Credit|2310,-1,,150.50|2311,1,44.25,", "Debit=balance"),
        ("Account,A,Debit,Credit,B|2310,-150.50,,10,-140.50|2311,44.25,4,,40.25", "A=balance"),
        ("Account,A,Dr,Cr,B|1,5.5,,,5.5|2310,-150.50,,10,-140.50|2311,44.25,,,44.25", "A=balance"),
        ("Account,Period Debit,Period Credit|2310,,150.50|2311,44.25,", "Period Debit=balance"),
        ("Account,Opening,Movement|2310,-140.50,-10|2311,40.25,4", "Opening=opening"),
        ("Account,Dr,Cr,March closing|2310,,150.50,-1|2311,44.25,,1", "Dr=balance"),
        ("Credits are positive|Account,Balance|2310,150.50|2311,-44.25", "Balance=credit"),
        (PLAIN + "2311,44.25,|2310,,|2312,,100|2313,,50.50|Total,,150.50", "Account=subaccounts"),
        ("Account,Saldo|2310,-150.50|2311,44.25", "Saldo=balance"),
        ("Account,Open,Dr,Cr,End|1,1,1,,2|2310,-1,,1,-150.50|2311,40.25,4,,44.25", "End=balance"),
        ("Account,Open,Dr,Cr,End|2,1,,1,2|2310,150.50,,,150.50|2311,40.25,4,,44.25", "End=credit"),
        (PLAIN + "2310,,-150.50|2311,44.25,", "Credit=negative_credit"),
        (PLAIN + "1,9,|2310,,150.50|2311,,-44.25|2320,,-1", "Credit=credit"),
        ("Activity for April|" + PLAIN + "2310,,150.50|2311,44.25,", "Debit=balance"),
        ("Budget 2012|" + PLAIN + "2310,,150.50|2311,44.25,", "Debit=balance"),
        ("Currency:,USD|Gas Co|" + PLAIN + "2310,,150.50|2311,44.25,", "Debit=CAD"),
        ("Trial balance ($000)|" + PLAIN + "2310,,150.50|2311,44.25,", "Debit=CAD"),
        (PLAIN + "2310,,150.50|2311,44.25,|Stated in euros by head office", "Debit=CAD"),
        ("Account,Balance (US$)|2310,-150.50|2311,44.25", "Balance (US$)=CAD"),
        ("Account,Balance,Currency|2310,-150.50,USD|2311,44.25,USD", "Balance=CAD"),
        (PLAIN + "2310 A,,100|  2312 C,,50.50|2311 B,44.25,", "Account=subaccounts"),
        (PLAIN + "2310-100,,100|2310-200,,50.50|2311,44.25,", "Account=subaccounts"),
        (PLAIN + "2310,,150.50|2310.5,,9|2311,44.25,", "Account=separate_accounts"),
        (PLAIN + "2310,,100|,,50.50|2311,44.25,", "Account=subaccounts"),
        (NAMED + "2310,A,,100|,West,,50.50|2311,B,40,|,West,4.25,", "Account=subaccounts"),
        (NAMED + "2310,Gas,,150.50|,Gas bank,5,|2311,B,44.25,", "Account=separate_accounts"),
    ],
)  # fmt: skip
def test_a_doubt_is_asked_about_and_each_answer_settles_it(read, text, answer):
    with pytest.raises(BadInput) as refusal:
        read(text)
    (question,) = refusal.value.problems
    results = {each.value: read(text, each.value) for each in question.answers}
    assert results[answer] == RIGHT


def test_titles_that_are_not_known_can_be_named(read):
    text = "Nr,Konto,Soll,Haben|1,2310,,150.50|2,2311,44.25,"
    assert read(text, "Konto=account", "Soll=debit", "Haben=credit") == RIGHT


@pytest.mark.parametrize(
    "text",
    [
        PLAIN + "2310 A,,150.50|  2312 C,,|Total 2310 A,,190.50",
        BY_DEPARTMENT + "2310,A,East,,100|,,West,,50.50|,,Total,,190.50",
    ],
)
def test_a_total_that_its_parts_do_not_make_is_refused(read, text):
    with pytest.raises(BadInput, match=r"the total is 190\.50, but the lines .* come to 150\.50"):
        read(text)


@pytest.mark.parametrize("other", ["Budget", "2011", "March 2012", "Actual"])
def test_another_version_of_an_account_is_not_added_to_it(read, other):
    with pytest.raises(BadInput, match="row 3: is a second line for 2310"):
        read(f"Account,Of,Debit,Credit|2310,Actual,,100|2310,{other},,50.50")


def test_an_account_that_is_only_cited_is_not_there(read):
    assert read(PLAIN + "2311 B,44.25,|5690 Interest (2310),,150.50") == {"2311": RIGHT["2311"]}


@pytest.mark.parametrize(
    ("credit", "debit"),
    [
        ((-150.5, '0.00" Dr";0.00" Cr"'), (44.25, '0.00" Dr";0.00" Cr"')),
        ((150.5, '0.00" Cr";0.00" Dr"'), (-44.25, '0.00" Cr";0.00" Dr"')),
        ((150.5, '0.00" Cr"'), (-44.25, '0.00" Cr"')),
        ((150.5, "[Red](0.00)"), 44.25),
    ],
)
def test_a_side_in_a_format_is_read_as_it_is_shown(read, tmp_path, credit, debit):
    rows = [["Account", "Balance"], [2310, credit], [2311, debit]]
    assert read(Desk(tmp_path).workbook(Trial=rows)) == RIGHT


def test_a_workbook_indents_by_style_and_shows_a_currency_by_format(read, tmp_path):
    rows = [["Account", "Balance"], [2310], [(2312, {"indent": 1}), -150.5], [2311, 44.25]]
    assert read(Desk(tmp_path).workbook(Trial=rows)) == RIGHT
    rows[3][1] = (44.25, '"US$"0.00')
    with pytest.raises(BadInput, match="another currency"):
        read(Desk(tmp_path).workbook(Trial=rows))
