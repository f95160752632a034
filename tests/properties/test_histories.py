"""A state machine: post, correct, replace, reverse and close in any order, on every account."""

from collections import Counter, defaultdict
from datetime import date, timedelta
from decimal import Decimal
from operator import add

import pytest

from ledger.api import Refusal
from ledger.host.progress import silently
from ledger.model.months import Month
from projections.api import balances, continuity, journal, schedule, year_end_journal
from projections.audit.changes import changes
from projections.audit.explanation import explain
from projections.audit.log import event_filter, log
from projections.audit.pack import recheck
from projections.audit.pack.archive import write_pack
from projections.month_end.status import status
from projections.render.terminal import to_text
from tests.properties.oracle import Oracle
from tests.properties.random_books import (
    ACCOUNTS,
    IDENTITY,
    MONTHS,
    SOURCES,
    Chance,
    Files,
    identity,
    standing,
)

EVERY_ACCOUNT = (*ACCOUNTS, "RIDERS")
PRINCIPAL_FLOWS = (
    "variance revaluation recovery costs adjusted_principal disposed_principal catch_up_principal"
)
INTEREST_FLOWS = "monthly_interest adjusted_interest disposed_interest catch_up_interest"


class History:
    def __init__(self, seed, folder):
        self.chance, self.files = Chance(seed), Files(folder)
        self.facts, self.positions, self.closed, self.printed = {}, {}, [], []
        self.books = self.files.books(start := self.chance.start())
        self.facts = {identity(*fact): fact for fact in start}
        self.invoices, self.workbook, self.accrued = {}, self.files.path("csv"), []

    def in_force(self):
        return [*self.facts.values(), *self.in_workbook(), *self.accrued]

    def in_workbook(self):
        return [("purchases", line) for each in self.invoices.values() for line in each[-1]]

    def accrue(self):
        """An estimate; or the invoice of an earlier one, which needs no flag and no reason."""
        chance = self.chance
        waiting = [fact for fact in self.accrued if fact[1]["reference"] == "Accrual"]
        if waiting and chance.random() < 0.7:
            kind, estimate = chance.choice(waiting)
            money = "amount" if kind == "expenses" else "cost"
            dollars = Decimal(estimate[money]) * chance.randint(76, 124) / 100
            invoice = {"reference": "INV", money: f"{dollars:.2f}"}
            estimate |= invoice | {"date": f"{estimate['date'][:8]}{chance.randint(10, 28)}"}
            assert self.books.post(*self.files.tables([(kind, estimate)])).reversed
            return
        kind, party = chance.choice([("purchases", "source"), ("expenses", "proceeding")])
        own = {party: f"Late {len(self.accrued)}", "reference": "Accrual"}
        self.accrued.append(
            chance.fact(kind, chance.choice(MONTHS[1 : len(self.closed) + 2]), **own)
        )
        self.books.post(*self.files.tables(self.accrued[-1:]), reason="Test")

    def edit_workbook(self):
        """It grows, and its invoices gain, change and lose lines, or go back to what they were."""
        chance = self.chance

        def line(**fixed):
            return chance.fact("purchases", MONTHS[0], **fixed)[1]

        for versions in chance.sample(list(self.invoices.values()), min(2, len(self.invoices))):
            lines = versions[-1]
            another = line(**{key: lines[0][key] for key in ("date", "source", "reference")})
            edits = [[*lines, another], [*lines[1:], another], lines[:-1] or lines]
            versions.append(chance.choice([*edits, chance.choice(versions)]))
        if chance.random() < 0.7 or not self.invoices:
            # Not in the first month, where any source counts as regular.
            day = f"{chance.choice(MONTHS[1 : len(self.closed) + 2])}-09"
            number = len(self.invoices)
            new = {"date": day, "source": f"Vendor {number}", "reference": f"INV-{number}"}
            self.invoices[new["reference"]] = [[line(**new) for _ in range(chance.randint(1, 3))]]
        (table,) = self.files.tables(self.in_workbook())
        self.books.post(table.replace(self.workbook), correct=True, reason="Test")
        assert not self.books.post(self.workbook).positions

    def attempt(self, command, add=(), remove=()):
        """The books must refuse exactly what would leave them unsound."""
        after = {key: fact for key, fact in self.facts.items() if key not in remove}
        after |= {identity(*fact): fact for fact in add}
        if Oracle(after.values()).is_sound(self.closed):
            outcome, self.facts = command(), after
            self.positions = {k: p for k, p in self.positions.items() if p not in outcome.reversed}
            if len(add) == len(outcome.positions) == 1 and not add[0][0].startswith("opening"):
                self.positions[identity(*add[0])] = outcome.positions[0]
        else:
            with pytest.raises(Refusal):
                command()

    def post(self, *facts, replaces=None):
        is_opening = facts[0][0].startswith("opening")
        whole = (self.facts | {identity(*fact): fact for fact in facts}).values()
        files = [self.files.books_file(whole)] if is_opening else self.files.tables(facts)
        swapped = [self.positions[replaces]] if replaces else []
        options = {"correct": True, "replaces": swapped, "keeps": range(10_000), "reason": "Test"}
        self.attempt(lambda: self.books.post(*files, **options), facts, [replaces])

    def some_fact(self, kind=None, **fixed):
        month = self.chance.choice(MONTHS[: len(self.closed) + 2])
        return self.chance.fact(kind or self.chance.choice(list(IDENTITY)), month, **fixed)

    def post_anything(self):
        self.post(self.some_fact())

    def correct(self):
        kind, row = self.chance.choice(list(self.facts.values()))
        self.post(self.some_fact(kind, **{column: row[column] for column in IDENTITY[kind]}))

    def replace(self):
        if self.positions:
            old = self.chance.choice(list(self.positions))
            if identity(*(new := self.some_fact(old[0]))) not in self.facts:
                self.post(new, replaces=old)

    def reverse(self):
        if self.positions:
            key, position = self.chance.choice(list(self.positions.items()))
            self.attempt(lambda: self.books.reverse(position, reason="Test"), remove=[key])

    def close(self):
        month = MONTHS[len(self.closed)]
        facts = self.chance.month(month)
        known = Oracle(self.facts.values())
        if not known.rate("annual_rate_percent", month, "interest"):
            facts.append(self.chance.fact("interest", month, account=""))
        for account in ("", "T&2"):
            if not known.rate("transport_reference", month, account=account):
                reference = {"transport_reference": "0.02", "account": account}
                facts.append(self.chance.fact("rates", month, **reference))
        self.post(*facts)
        self.books.close_month(month)
        self.closed.append(month)
        with self.books.read() as view, self.fresh_books().read() as fresh:
            assert standing(view) == standing(view, restated=True) == standing(fresh)
            assert not view.waiting
            for name in EVERY_ACCOUNT:
                assert schedule(view, name, restated=True).rows == schedule(fresh, name).rows
            supplied = [row for row in schedule(fresh, "supply").rows if row["cost"]]
            assert schedule(view, "supply", restated=True).rows == supplied

    def fresh_books(self):
        """Fed only the final facts, with a row of zeros for any source that was reversed."""
        nil = {"volume_m3": "0", "cost": "0"}
        zeros = [
            ("purchases", {"date": f"{month}-03", "source": source} | nil)
            for month in self.closed
            for source in SOURCES
        ]
        facts = self.in_force()
        there = {(row["date"][:7], row["source"]) for kind, row in facts if kind == "purchases"}
        regular = [z for z in zeros if (z[1]["date"][:7], z[1]["source"]) not in there]
        return self.files.books([*facts, *regular], self.closed[-1])

    def check_and_print(self):
        with self.books.read() as view:
            assert standing(view, restated=True) == Oracle(self.in_force()).balances(self.closed)
            account, restated = self.chance.choice(EVERY_ACCOUNT), self.chance.random() < 0.5
            month = self.chance.choice(self.closed) if self.closed else None
            reports = [
                lambda v: balances(v, restated=restated),
                lambda v: schedule(v, account, restated=restated),
                lambda v: schedule(v, "supply", restated=restated),
                lambda v: continuity(v, 2020, restated=restated),
                lambda v: explain(v, account, month, restated=restated) if month else status(v),
                lambda v: log(v, event_filter(v, account), last=20),
                lambda v: changes(v, max(1, position - 30)),
                journal,
                status,
            ]
            position = view.position
            for report in self.chance.sample(reports, 2):
                self.printed.append((position, report, to_text(report(view))))


@pytest.fixture(params=range(5))
def history(request, tmp_path):
    history = History(request.param, tmp_path)
    steps = [history.post_anything, history.correct, history.replace, history.reverse]
    steps = [*history.chance.choices(steps, [4, 4, 1, 2], k=36), *[history.close] * 6]
    steps += [history.edit_workbook, history.accrue] * 7
    history.chance.shuffle(steps)
    for step in steps:
        step()
        history.check_and_print()
    return history


def test_any_history_keeps_its_promises(history, tmp_path):
    assert history.books.verify().amounts_recomputed > 50
    for position, report, text in history.printed:
        with history.books.read(known_at=position) as view:
            assert to_text(report(view)) == text
    with history.books.read() as view:
        assert any(booking.is_catch_up for booking in view.bookings())
        every_entry_balances(view)
        opening_plus_journal_is_the_balance(view, history.chance)
        for restated in (False, True):
            schedules_add_up(view, restated)
            for year in (2020, 2021):
                continuity_ties_to_the_balances(view, year, restated)
    booked_plus_year_end_entries_is_audited_and_then_booked_again(history, tmp_path)


def booked_plus_year_end_entries_is_audited_and_then_booked_again(history, tmp_path):
    history.books.close_year(2020)
    audited = Oracle(history.in_force()).balances(MONTHS[:3])
    with history.books.read() as view:
        lines = year_end_journal(view, 2020).rows
        assert lines
        for month in history.closed[2:]:
            moved, booked = Counter(), standing(view, Month(month).last_day)
            for row in (row for row in lines if row["date"] <= Month(month).last_day):
                moved[row["account_number"]] += row.get("credit", 0) - row.get("debit", 0)
            for code, account in view.chart.items():
                numbers = (account.principal_number, account.interest_number)
                more = map(moved.__getitem__, numbers)
                total = tuple(map(add, booked.get(code, (0, 0)), more, strict=True))
                assert total == (audited if month == MONTHS[2] else booked).get(code, (0, 0))
    for year in (2020, 2021):
        write_pack(history.books.name, year, tmp_path / "pack.zip", silently)
        assert "6 month ends and 1 year ends" in recheck.main([str(tmp_path / "pack.zip")])


def every_entry_balances(view):
    net = Counter()
    for row in journal(view).rows:
        assert row.get("debit", 0) + row.get("credit", 0) > 0
        net[row["entry"]] += row.get("debit", 0) - row.get("credit", 0)
    assert set(net.values()) == {0}


def opening_plus_journal_is_the_balance(view, chance):
    opening = standing(view, date(2019, 12, 31))
    for _ in range(6):
        day = date(2020, 1, 1) + timedelta(chance.randrange(200))
        moved = Counter()
        for row in journal(view).rows:
            if row["date"] <= day:
                moved[row["account_number"]] += row.get("credit", 0) - row.get("debit", 0)
        on_the_day = standing(view, day)
        for code, account in view.chart.items():
            principal, interest = opening.get(code, (0, 0))
            expected = (
                principal + moved[account.principal_number],
                interest + moved[account.interest_number],
            )
            assert on_the_day.get(code, (0, 0)) == expected


def schedules_add_up(view, restated):
    opening = standing(view, date(2019, 12, 31), restated)
    for code in ACCOUNTS:
        table = schedule(view, code, restated=restated).tables[0]
        principal, interest = opening.get(code, (0, 0))
        for row in table.rows:
            shown = defaultdict(int, {column.key: row.get(column.key) for column in table.columns})
            principal += sum(shown[key] for key in PRINCIPAL_FLOWS.split())
            interest += sum(shown[key] for key in INTEREST_FLOWS.split())
            assert (shown["principal"], shown["interest"]) == (principal, interest)
        assert (principal, interest) == standing(view, restated=restated).get(code, (0, 0))


def continuity_ties_to_the_balances(view, year, restated):
    start = max(Month(f"{year - 1}-03").last_day, date(2019, 12, 31))
    ends = {"opening": start, "closing": Month(f"{year}-03").last_day}
    rows = continuity(view, year, restated=restated).rows
    for end, day in ends.items():
        parts = {r["account"]: (r[f"{end}_principal"], r[f"{end}_interest"]) for r in rows}
        assert {code: pair for code, pair in parts.items() if any(pair)} == standing(
            view, day, restated
        )
    for row in rows:
        flows = {
            "principal": ("variances_and_costs", "recoveries_and_dispositions"),
            "interest": ("accrued_interest", "disposed_interest"),
        }
        for part, own in flows.items():
            keys = (f"opening_{part}", *own, f"adjusted_{part}", f"prior_period_{part}")
            assert sum(row[key] for key in keys) == row[f"closing_{part}"]
        assert row["closing_credit"] - row["closing_debit"] == row["closing_balance"]
