import csv
import io

import pytest

from ledger.model.months import Month
from tests.projections.general_ledger.exporting import exported

AWKWARD = '=1 "é";\tb\r\nENDTRNS\n“气”'


def written(journal, format, mapping_file):
    [file] = exported(journal, format, mapping_file, None)
    return file.data


def test_quickbooks_leaves_the_unused_side_blank(one_entry, mapping):
    names = mapping({"179-27": "Deferrals:PGCVA", "623": "Gas, purchased"})
    assert written(one_entry(), "quickbooks", names) == (
        b"Journal No.,Journal Date,Account Name,Description,Debits,Credits\r\n"
        b'201107-001,07/31/2011,Deferrals:PGCVA,"PGCVA variance, July",12520.16,\r\n'
        b'201107-001,07/31/2011,"Gas, purchased","PGCVA variance, July",,12520.16\r\n'
    )


def test_an_iif_entry_is_a_transaction_and_a_split_that_sum_to_zero(one_entry, mapping):
    assert written(one_entry(memo="Variance"), "iif", mapping({"623": "Coût du gaz"})) == (
        b"!TRNS\tTRNSTYPE\tDATE\tACCNT\tAMOUNT\tMEMO\tDOCNUM\r\n"
        b"!SPL\tTRNSTYPE\tDATE\tACCNT\tAMOUNT\tMEMO\tDOCNUM\r\n"
        b"!ENDTRNS\r\n"
        b"TRNS\tGENERAL JOURNAL\t07/31/2011\t2310\t12520.16\tVariance\t201107-001\r\n"
        b"SPL\tGENERAL JOURNAL\t07/31/2011\tCo\xfbt du gaz\t-12520.16\tVariance\t201107-001\r\n"
        b"ENDTRNS\r\n"
    )


def test_xero_has_the_number_in_the_narration_and_a_tax_rate_on_each_line(one_entry, tmp_path):
    file = tmp_path / "xero-mapping.csv"
    file.write_text("account_number,gl_account,tax_rate\n179-27,0310,\n623,500,Out of Scope\n")
    assert written(one_entry(memo="Variance"), "xero", file) == (
        b"*Narration,*Date,Description,*AccountCode,*TaxRate,*Amount\r\n"
        b"201107-001 Variance,31 Jul 2011,Variance,0310,Tax Exempt,12520.16\r\n"
        b"201107-001 Variance,31 Jul 2011,Variance,500,Out of Scope,-12520.16\r\n"
    )


def test_sage_has_the_number_as_its_source_and_39_characters_of_the_memo(one_entry, mapping):
    assert written(one_entry(memo="0123456789" * 5), "sage50", mapping()) == (
        b'07-31-11,"201107-001","012345678901234567890123456789012345678"\r\n'
        b"2310,12520.16\r\n"
        b"5020,-12520.16\r\n"
    )


@pytest.mark.parametrize(
    ("format", "encoding", "delimiter", "fields_by_row", "memo"),
    [
        ("quickbooks", "utf-8", ",", [6, 6, 6], '\'=1 "é"; b ENDTRNS “气”'),
        ("xero", "utf-8", ",", [6, 6, 6], '\'=1 "é"; b ENDTRNS “气”'),
        ("iif", "cp1252", "\t", [7, 7, 1, 7, 7, 1], "'=1 'é', b ENDTRNS “??”"),
        ("sage50", "cp1252", ",", [3, 2, 2], "=1 'é', b ENDTRNS “??”"),
    ],
)
def test_a_memo_cannot_add_a_field_or_a_row(
    one_entry, mapping, format, encoding, delimiter, fields_by_row, memo
):
    text = written(one_entry(memo=AWKWARD), format, mapping()).decode(encoding)
    rows = list(csv.reader(io.StringIO(text), delimiter=delimiter))
    assert [len(row) for row in rows] == fields_by_row
    assert len(text.splitlines()) == len(rows)
    assert any(memo in row for row in rows)


@pytest.mark.parametrize(("format", "length"), [("sage50", 1), ("iif", 300), ("xero", 4000)])
def test_a_catch_ups_period_comes_first_where_it_could_be_cut_off(
    one_entry, mapping, format, length
):
    memo = f"GPRA adjustment ({'x' * length}), catch-up for 2011-05"
    late = one_entry(period=Month("2011-05"), memo=memo)
    assert b"2011-05 catch-up: GPRA adjustment (x" in written(late, format, mapping())


def test_sage_takes_an_account_number_of_eight_digits(one_entry, mapping):
    assert b"\n50200100,-12520.16" in written(one_entry(), "sage50", mapping({"623": "50200100"}))
