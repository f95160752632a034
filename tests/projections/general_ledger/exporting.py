from typing import NamedTuple

from ledger.reconciling.mapping import read_mapping
from projections.general_ledger.export import export


class File(NamedTuple):
    path: object
    data: bytes


def exported(journal, format, mapping_file, out):
    made = export(journal, format, mapping_file and read_mapping(mapping_file), out)
    return [File(path, data) for path, data in made.files.items()]
