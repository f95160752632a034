import pytest

from ledger.errors import BadInput, Refusal
from ledger.host.files import data_directory
from ledger.model.chart import STANDARD_ACCOUNTS
from ledger.reading.general_accounts import GeneralAccount
from ledger.reconciling.mapping import read_mapping
from projections.general_ledger.export import export
from tests.projections.general_ledger.exporting import exported


def test_every_unmapped_account_is_named_at_once(journal, mapping):
    with pytest.raises(BadInput) as refusal:
        exported(journal, "xero", mapping({"179-35": None, "323": None}), None)
    assert "mapping.csv" in str(refusal.value)
    assert "179-35 (GPRA principal), 323 (Other Interest Expense)" in str(refusal.value)


def test_an_account_mapped_twice_is_refused(journal, mapping):
    file = mapping()
    file.write_text(file.read_text() + "623,5021\n")
    with pytest.raises(BadInput, match="row 7, account_number: 623 is already mapped in row 5"):
        exported(journal, "xero", file, None)


@pytest.mark.parametrize(
    ("format", "account", "cure"),
    [
        ("sage50", "502", "4 to 8 digits"),
        ("sage50", "502001001", "4 to 8 digits"),
        ("xero", "Cost of Natural Gas", "up to 10 characters"),
        ("iif", 'The ""gas""', "no quotes or semicolons"),
        ("iif", "Gas; oil", "no quotes or semicolons"),
        ("iif", "天然气", "Western European"),
        ("hledger", "(virtual)", "Start with a letter"),
        ("quickbooks", "=A1", "formula"),
    ],
)
def test_an_account_that_a_layout_cannot_carry_is_refused_at_its_row(
    journal, mapping, format, account, cure
):
    with pytest.raises(BadInput, match=f"mapping.csv, row 5, gl_account: .*{cure}"):
        exported(journal, format, mapping({"623": account}), None)


def test_tabs_and_line_breaks_in_an_account_become_spaces(one_entry, mapping):
    [file] = exported(one_entry(), "iif", mapping({"623": "Cost\tof\nGas"}), None)
    assert b"\tCost of Gas\t" in file.data


def test_a_column_left_unread_draws_a_warning(one_entry, tmp_path):
    file = tmp_path / "mapping.csv"
    file.write_text("account_number,gl_account,hst\n179-27,310,None\n623,500,None\n")
    _, warnings = export(one_entry(), "xero", read_mapping(file), None)
    assert ["hst" in str(warning) for warning in warnings] == [True]


def test_a_missing_file_is_a_refusal(journal, tmp_path):
    with pytest.raises(Refusal, match=r"absent\.csv"):
        exported(journal, "xero", tmp_path / "absent.csv", None)


@pytest.mark.parametrize("account", STANDARD_ACCOUNTS, ids=lambda account: account.code)
def test_the_sample_mapping_covers_each_standard_account(one_entry, account):
    sample = data_directory() / "nrg-2012" / "general-ledger/mapping.csv"
    for own, offset in (
        (account.principal_number, account.offset_number),
        (account.interest_number, account.interest_offset_number),
    ):
        sides = {
            "debit": GeneralAccount(own, "", True),
            "credit": GeneralAccount(offset, "", False),
        }
        [file] = exported(one_entry(**sides), "sage50", sample, None)
        _, debit, credit = file.data.splitlines()
        assert debit[:4] != credit[:4]
