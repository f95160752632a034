"""A kind of fact is declared in a few places. These fail when one of them is forgotten."""

from string import Formatter

import pytest

from ledger.accounts.registry import FACT_EVENTS
from ledger.books import Books
from ledger.intake.facts.layouts import LAYOUTS
from ledger.model.facts import FACTS
from ledger.model.kinds import SUMS, Kind
from ledger.rules.inputs import Inputs
from ledger.rules.restatement import Restatement
from tests.terminal import DATA, ROOT

pytestmark = pytest.mark.parametrize("kind", [kind for kind in Kind if kind is not Kind.ESTIMATES])
FROM_THE_BOOKS_FILE = (Kind.OPENING, Kind.OPENING_INVENTORY)


def test_it_has_a_sum_a_fact_and_an_event_of_some_account(kind):
    assert FACTS[kind].summed_as is SUMS[kind]
    assert FACT_EVENTS[kind].model_fields["fact"].annotation is FACTS[kind]


def test_its_sum_fits_the_stored_form(kind):
    assert len(SUMS[kind].figure_fields) in (1, 2)


def test_its_sentence_names_only_its_fields(kind):
    named = {name for _, name, _, _ in Formatter().parse(FACTS[kind].sentence) if name}
    assert named <= set(FACTS[kind].model_fields)


def test_doubling_its_figures_in_the_sample_moves_the_balances(made_up, kind):
    with Books("ledger.db").read() as view:
        doubled = Inputs(view.settings, view.inputs.counted(), view.chart.values())
        for each in view.inputs.counted():
            if each.sum.kind is kind:
                doubled.add(each)
        before = view.restatement.position(view.last_period)
        assert Restatement(doubled).position(view.last_period).balances != before.balances


def test_it_has_columns_for_its_fields_a_place_in_the_manual_and_a_sample(kind):
    layouts = [layout for layout in LAYOUTS if layout.name == kind]
    assert len(layouts) == (kind not in FROM_THE_BOOKS_FILE)
    for layout in layouts:
        derived = {"conversion", "estimate"}
        assert {field.name for field in layout.fields} == set(FACTS[kind].model_fields) - derived
        assert f"\n| {kind} | " in (ROOT / "docs/files.md").read_text()
        assert (DATA / f"made-up/{kind}.csv").exists()
