"""A flag needs more agreement with one classmate than chance explains."""

import numpy as np
import pytest

from grader.grading.copying import find_copies

QUESTIONS = list("abcdef")


@pytest.fixture(scope="module")
def centres():
    """Two hundred sheets, whose answers spread from 10 to 20."""
    rows = np.random.default_rng(0).uniform(10, 20, (200, len(QUESTIONS))).round(2)
    return {f"s{rank}": dict(zip(QUESTIONS, map(float, row), strict=True)) for rank, row in enumerate(rows)}


def copies(centres, wrong):
    bounds = {sheet: {q: [(x - 0.02, x + 0.02)] for q, x in own.items()} for sheet, own in centres.items()}
    return find_copies(bounds, {sheet: {q: (x, None) for q, x in own.items()} for sheet, own in wrong.items()})


def test_the_source_and_the_questions_are_named(centres):
    found = copies(centres, {"s0": centres["s7"] | {"f": 99.0}})
    assert {sheet: (copy.source, copy.questions) for sheet, copy in found.items()} == {"s0": ("s7", list("abcde"))}


@pytest.mark.parametrize("questions", ["a", "ab"])
def test_a_few_matches_are_chance(centres, questions):
    assert not copies(centres, {"s0": {q: centres["s7"][q] for q in questions}})


def test_answers_that_everyone_shares_prove_nothing(centres):
    alike = dict.fromkeys(centres, centres["s7"]) | {"s0": centres["s0"]}
    assert not copies(alike, {"s0": centres["s7"]})


def test_a_class_of_wrong_answers_raises_no_flag(centres):
    rng = np.random.default_rng(1)
    assert not copies(centres, {sheet: {q: round(rng.uniform(10, 20), 2) for q in QUESTIONS} for sheet in centres})


def test_round_numbers_are_evidence_when_few_sheets_have_them(centres):
    round_ones = dict.fromkeys("abcde", 13.0)
    assert copies(centres | {"s7": centres["s7"] | round_ones}, {"s0": round_ones})["s0"].source == "s7"
