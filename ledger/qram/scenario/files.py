"""Where the files that a scenario names are found."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from ledger.errors import Refusal
from ledger.intake.cells import quoted
from ledger.rates.catalogue import find_tariff, is_tariff_file, shipped_sets, tariff_files
from ledger.rates.tariff import Tariff


@dataclass
class ScenarioFiles:
    folder: Path
    is_confined: bool
    """Whether it offers only the files directly in the folder, by their bare names."""
    used: list[Path] = field(default_factory=list)

    def file(self, name: str) -> Path:
        path = self.folder / self._checked(name)
        self.used.append(path)
        return path

    def tariff(self, name: str, source: str | None) -> Tariff:
        if is_tariff_file(name):
            name, source = self._checked(name), None
        elif source and source not in shipped_sets():
            if self.is_confined and not is_tariff_file(source):
                raise Refusal(
                    f"{quoted(source)} would be a folder, and only files can be given here. Name "
                    f"and add the tariff's .toml file, or look in {' or '.join(shipped_sets())}."
                )
            source = self._checked(source)
        tariff = find_tariff(name, source, self.folder)
        self.used += tariff_files(name, source, self.folder)
        return tariff

    def _checked(self, name: str) -> str:
        if not self.is_confined:
            return name
        bare = re.split(r"[/\\]", name)[-1]
        # The name is compared with the folder's own, and so never reaches the file system.
        files = (path for path in self.folder.iterdir() if path.is_file() and not path.is_symlink())
        if bare not in (path.name for path in files):
            raise Refusal(f"{quoted(bare or name)} is not among the files given. Add that file.")
        return bare
