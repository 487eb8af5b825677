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
    "sentences: answers with full marks",
    "parrot: answers that earn nothing",
    "lists: answers that earn nothing",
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
    assert figures.share("inventor: points earned") <= 0.05
    assert figures.share("chain: answers with no error of their own have full marks") >= 0.97
    assert figures.share("unasked-step: costs one question at most") >= 0.85
    assert figures.share("all: mistakes stated as fact that are true") >= 0.95
