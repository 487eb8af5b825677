"""The table against the marker, and the draws that it is made for."""

from decimal import Decimal

import pytest

from exogen.commands.draws import plan_draws
from exogen.errors import ExogenError
from exogen.metrology.writing import Written
from exogen.workers import Workers
from grader.marking.follow_through import Trail
from grader.marking.judge import judge
from grader.tabulating import answer_table


def readings(sheet):
    return sheet.parts[0].signature


@pytest.mark.parametrize("convention", ["standard", "one-digit", "expanded"])
def test_a_range_ends_where_the_marker_stops_giving_full_marks(convention):
    sheet = plan_draws(["free-fall"], count=1, convention=convention, secret="table")[0].sheet(0)
    tried = 0
    for entry in answer_table(sheet):
        if entry.numbers is None:
            continue
        ranges = entry.numbers.right[0].ranges
        for index, found in enumerate(ranges):
            place = found.written.as_tuple().exponent
            step, (low, high) = Decimal(1).scaleb(place), found.at[place]
            for number, passes in [(low, True), (high, True), (low - step, False), (high + step, False)]:
                numbers = [one.written for one in ranges]
                numbers[index] = number
                if number.adjusted() == found.written.adjusted():
                    text = Written(*[*numbers, None][:2], entry.numbers.unit).text("fr")
                    credit = judge(entry.item, text, Trail(sheet.parts[0].solution, sheet.settings.policy)).credit
                    assert (credit == 1) is passes, (entry.item.id, text)
                    tried += 1
    assert tried > 20


def test_an_entry_has_its_mistakes_and_what_it_may_follow_from():
    sheet = plan_draws(["average-speed"], count=1, lang="en", secret="table")[0].sheet(0)
    formula, speed, relative, choice, *_ = answer_table(sheet)
    assert (formula.numbers, formula.options, formula.base_units) == (None, None, None)
    assert (speed.follows, relative.follows) == (("1.1",), ("1.1", "1.2"))
    line = next(line for line in speed.numbers.wrong if line.mistakes == ("source-left-out",))
    assert (line.credit, line.reasons[0]) == (0.7, "uncertainty")
    assert len(line.diagnosis) == 1 and "left out" in line.diagnosis[0]
    assert sum(line.credit for line in choice.options.values()) == 1


def test_a_wrong_model_is_followed_to_the_same_formula_on_other_readings():
    sheet = plan_draws(["focal-length"], count=1, secret="table")[0].sheet(0)
    assert "1.2" in next(entry for entry in answer_table(sheet) if entry.item.question.name == "s").follows


def test_each_run_has_its_own_secret():
    def drawn(**options):
        with Workers() as workers:
            return plan_draws(["focal-length"], count=3, **options)[0].each(readings, workers)

    assert len({*drawn(), *drawn()}) == 6
    assert drawn(secret="same") == drawn(secret="same")


@pytest.mark.parametrize(
    ("exercises", "options", "words"),
    [
        ([], {}, "No exercise"),
        (["free-fall"], {"count": 0}, "from 1 to 500"),
        (["free-fall"], {"count": 10**9}, "from 1 to 500"),
        (["free-fall", "free-fall"], {}, "free-fall"),
        (["free-fall"], {"lang": "de"}, "de"),
        (["free-fall"], {"convention": "gum"}, "gum"),
    ],
)
def test_bad_options_are_refused_before_any_draw(exercises, options, words):
    with pytest.raises(ExogenError, match=words):
        plan_draws(exercises, **{"count": 1, **options})
