"""The examples in the docstrings are true, and each rule is needed for its own."""

import doctest

import pytest

from exogen.graph import roundings
from grader.marking import choices, coincidence, formulas, luck, mistyped, numbers, rules


@pytest.fixture
def failures(mark):
    def failures(owner):
        names = {"mark": lambda name, *args, **settings: mark(f"examples.{name}", *args, **settings)}
        module = owner if not callable(owner) else rules
        tests = doctest.DocTestFinder().find(owner, globs=vars(module) | names)
        report, runner = [], doctest.DocTestRunner()
        assert sum(runner.run(test, out=report.append).attempted for test in tests)
        return "".join(report)

    return failures


@pytest.mark.parametrize(
    "module", [rules, luck, mistyped, choices, formulas, coincidence, roundings], ids=lambda module: module.__name__
)
def test_the_examples_are_true(failures, module):
    assert not (report := failures(module)), report


@pytest.mark.parametrize("rule", rules.RULES, ids=lambda rule: rule.__name__)
def test_an_example_fails_without_its_rule(failures, monkeypatch, rule):
    monkeypatch.setattr(numbers, "RULES", [other for other in rules.RULES if other is not rule])
    assert failures(rule)
