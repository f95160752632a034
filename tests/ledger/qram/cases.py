"""The sample books and scenario, copied so that a test can change either."""

import csv
import shutil
from decimal import Decimal

import pytest

from ledger.api import Books, Refusal
from ledger.qram.review.limits import limits_passed
from tests.terminal import SAMPLE

FILED_PRICE = Decimal("0.185634")
LOCAL_CAP = """
[[caps]]
source = "local production (a)"
annual_volume_m3 = 1_700_000
price_above = 0.100000
price_unit = "CAD/m3"
"""
TARIFFS = """
[bill_tariffs]
tariffs = "nrg"
rate = 1
year_ago = "EB-2011-0059"
current = "EB-2012-0262"
"""
BANKED_GAS = """
[banked_gas]
daily_gj = 1991
opening_gj = -20_000
february_checkpoint_gj = -25_000
direct_purchase_daily_gj = 180
local_sources = ["local production (a)"]
"""


class Case:
    def __init__(self, folder):
        self.folder = folder
        self.db = folder / "ledger.db"
        self.books = Books(self.db)
        shutil.copytree(SAMPLE / "qram", folder, dirs_exist_ok=True)

    def open(self, first_month="2011-07", through="2012-04", utility=None):
        """New books with the sample's facts from `first_month` on, and its opening balances."""
        self.db.unlink(missing_ok=True)
        text = (SAMPLE / "books.toml").read_text().replace("2011-07", first_month)
        if utility:
            text = text.replace('"Natural Resource Gas Limited"', f"'''{utility}'''")
        self.books.init(self.write("books.toml", text))
        files = []
        for kind in ("rates", "interest", "purchases", "sales"):
            header, *rows = (SAMPLE / f"{kind}.csv").read_text().splitlines()
            kept = [row for row in rows if row >= first_month]
            files.append(self.write(f"{kind}.csv", "\n".join([header, *kept])))
        self.books.post(*files)
        if through:
            self.books.close_month(through=through)
        return self

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def edit(self, name, old, new):
        assert old in self.read(name)
        self.write(name, self.read(name).replace(old, new))

    def append(self, name, text):
        self.write(name, self.read(name) + text + "\n")

    def set(self, line):
        """Add a top-level key to the scenario."""
        self.write("scenario.toml", f"{line}\n{self.read('scenario.toml')}")

    def use_tariffs(self):
        self.write("scenario.toml", self.read("scenario.toml").split("[bill_rates]")[0] + TARIFFS)

    def post(self, text):
        self.books.post(self.write("posted.csv", text))

    def prepare(self, reference_price=None, gpra_rate=None):
        price, rate = (given and Decimal(given) for given in (reference_price, gpra_rate))
        return self.books.qram(self.folder / "scenario.toml", reference_price=price, gpra_rate=rate)

    def warnings(self):
        """All but those of limits passed, which the sample's own imbalance is one of."""
        application = self.prepare()
        limits = list(limits_passed(application))
        return [warning for warning in application.warnings if warning not in limits]

    def refusal(self):
        with pytest.raises(Refusal) as refused:
            self.prepare()
        return str(refused.value)


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """Never changed by a test."""
    return Case(tmp_path_factory.mktemp("sample")).open()


@pytest.fixture(scope="session")
def filed(sample):
    return sample.prepare(FILED_PRICE)


@pytest.fixture
def case(sample, tmp_path):
    shutil.copyfile(sample.db, tmp_path / "ledger.db")
    return Case(tmp_path)


def expected(account):
    with (SAMPLE / "expected" / f"{account}.csv").open() as file:
        return list(csv.DictReader(file))


def figures(text):
    return [Decimal(word) for word in text.split()]
