"""Where the files that a scenario names are found."""

import re
from pathlib import Path

from ledger.errors import Refusal
from ledger.intake.cells import quoted
from ledger.rates.catalogue import find_tariff, is_tariff_file, shipped_sets, tariff_files
from ledger.rates.tariff import Tariff


class Shelf:
    """A folder. A confined one offers only the files directly in it, by their bare names."""

    def __init__(self, folder: Path, *, is_confined: bool = False) -> None:
        self.folder, self._is_confined = folder, is_confined
        self.taken: list[Path] = []

    def file(self, name: str) -> Path:
        path = self.folder / self._checked(name)
        self.taken.append(path)
        return path

    def tariff(self, name: str, source: str | None) -> Tariff:
        if is_tariff_file(name):
            name, source = self._checked(name), None
        elif source and source not in shipped_sets():
            if self._is_confined and not is_tariff_file(source):
                raise Refusal(
                    f"{quoted(source)} would be a folder, and only files can be given here. Name "
                    f"and add the tariff's .toml file, or look in {' or '.join(shipped_sets())}."
                )
            source = self._checked(source)
        tariff = find_tariff(name, source, self.folder)
        self.taken += tariff_files(name, source, self.folder)
        return tariff

    def _checked(self, name: str) -> str:
        if not self._is_confined:
            return name
        bare = re.split(r"[/\\]", name)[-1]
        # The name is compared with the folder's own, and so never reaches the file system.
        files = (path for path in self.folder.iterdir() if path.is_file() and not path.is_symlink())
        if bare not in (path.name for path in files):
            raise Refusal(f"{quoted(bare or name)} is not among the files given. Add that file.")
        return bare
