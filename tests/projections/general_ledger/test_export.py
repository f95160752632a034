from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from ledger.errors import Refusal
from ledger.remedies import Step
from tests.projections.general_ledger.exporting import exported
from tests.terminal import remedies_of


def lengthened(journal, count):
    numbers = [f"201107-{place:03}" for place in range(1, count + 1)]
    return replace(journal, entries=[replace(journal.entries[0], number=n) for n in numbers])


@pytest.mark.parametrize("format", ["quickbooks", "iif", "xero", "sage50"])
def test_a_vendors_format_needs_a_mapping(journal, format):
    with pytest.raises(Refusal, match="179-27, 179-35, 179-36, 323, 623") as refused:
        exported(journal, format, None, None)
    assert remedies_of(refused.value) == [(Step.GIVE_MAPPING, "")]


def test_the_mapping_file_is_never_overwritten(sample, mapping):
    before = mapping().read_bytes()
    command = "journal --format xero --mapping mapping.csv --out mapping.csv"
    assert "is the mapping file" in sample(command, code=1).err
    assert Path("mapping.csv").read_bytes() == before


def test_a_long_xero_journal_is_split_between_entries(journal, mapping):
    files = exported(lengthened(journal, 300), "xero", mapping(), Path("out/xero.csv"))
    assert [file.path for file in files] == [Path(f"out/xero-{n}.csv") for n in (1, 2, 3)]
    numbers = []
    for file in files:
        header, *lines = file.data.decode().splitlines()
        lines_by_number = Counter(line.strip('"')[:10] for line in lines)
        assert header.startswith("*Narration")
        assert len(lines) < 300
        assert set(lines_by_number.values()) == {2}
        numbers += lines_by_number
    assert numbers == [f"201107-{place:03}" for place in range(1, 301)]


def test_standard_output_takes_only_what_fits_one_xero_file(journal, mapping):
    assert len(exported(lengthened(journal, 149), "xero", mapping(), None)) == 1
    with pytest.raises(Refusal, match="150 entries need 2 files") as refused:
        exported(lengthened(journal, 150), "xero", mapping(), None)
    assert remedies_of(refused.value) == [(Step.NAME_FILE, "xero.csv")]
