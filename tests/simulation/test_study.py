"""A small seeded class, through the real commands. docs/fairness.md has the figures of a large one."""

import pytest

from tests.simulation.roles import ROLES
from tests.simulation.student import CONVENTIONS
from tests.simulation.study import study

# What holds of every case in a class this small.
ALWAYS = (
    "careful: answers with full marks",
    "wrong-method: told apart, and loses marks",
    "slip: costs one question at most",
    "parrot: numbers and formulas that earn nothing",
    "copies-all: flagged",
    "all but copiers: not flagged",
)


@pytest.mark.parametrize("convention", CONVENTIONS)
def test_a_simulated_class(tmp_path, monkeypatch, convention):
    monkeypatch.setenv("EXOGEN_JOBS", "1")
    figures = study(tmp_path, len(ROLES), convention)
    assert all(figures.cases[name] for name in ALWAYS)
    assert [case for name in ALWAYS for case in figures.against[name]] == []
    assert figures.share("wrong-method: told apart, and named") >= 0.95
    assert figures.share("wrong-method: costs one question at most") >= 0.95
    assert figures.share("wrong-method: cannot be told apart") <= 0.2
    assert figures.share("inventor: points from numbers and formulas") <= 0.05
