"""Every exercise in both languages, read by Moodle's rules and marked beside the real marker.

EXOGEN_BANK_DRAWS=N takes N draws under each convention, in place of one in all.
"""

import os
import re
from decimal import Decimal
from pathlib import Path

import pytest

from exogen.authoring.catalogue import catalogue_folders
from exogen.commands.draws import plan_draws
from exogen.messages import say
from exogen.metrology.rounding import place_of
from exogen.metrology.writing import Written
from exogen.policy import Policy
from exogen.publishing.bank_question import bank_question
from exogen.publishing.moodle_xml import moodle_xml
from exogen.questions.choice import Choice, letter
from exogen.questions.column import Column
from exogen.questions.numeric import Numeric
from grader.marking.follow_through import Trail
from grader.marking.judge import judge
from grader.tabulating import answer_table
from tests.bank.cloze_reader import FIELD, fields_in, read_bank, read_number, share

CONVENTIONS = ["standard", "one-digit", "expanded"]
DRAWS = int(os.environ.get("EXOGEN_BANK_DRAWS", "0"))
CASES = [
    (name, lang, convention, rank)
    for turn, name in enumerate(catalogue_folders())
    for convention in (CONVENTIONS if DRAWS else [CONVENTIONS[turn % 3]])
    for lang in ("fr", "en")
    for rank in range(DRAWS or 1)
]
TESTS = Path(__file__).parents[1]
CASES += [("photoelectric", "en", "one-digit", 0), ("simple-pendulum", "fr", "one-digit", 0)]  # very wide ranges
CASES += [(TESTS / folder, "en", "standard", 0) for folder in ("columns/exercises/refraction", "practice/awkward")]


@pytest.fixture(
    scope="module", params=dict.fromkeys(CASES), ids=lambda case: "-".join(map(str, (Path(case[0]).name, *case[1:])))
)
def drawn(request):
    name, lang, convention, rank = request.param
    (plan,) = plan_draws([name], count=1, lang=lang, convention=convention, secret="bank")
    sheet = plan.sheet(2 * rank + (lang == "fr"))
    (question,) = read_bank(moodle_xml({"Name": [bank_question(sheet, answer_table(sheet))]}))
    return sheet, question


def asked(drawn, kind):
    """Each question of that kind, with its fields and the power of ten that a student sees beside them."""
    sheet, question = drawn
    for item in sheet.items:
        if isinstance(item.question, kind):
            text = question.sections[item.number]
            power = re.search(r"\}(?: \))? \\\(\\times 10\^\{(-?\d+)\}|\(10\^\{(-?\d+)\}.*</th></tr>", text)
            yield item, fields_in(text), int(power[1] or power[2]) if power else 0


def typed(written, power, lang):
    read = written.as_read()
    numbers = [read.value] if read.uncertainty is None else [read.value, read.uncertainty]
    return [f"{Decimal(number).scaleb(-power):f}".replace(".", "," if lang == "fr" else ".") for number in numbers]


def marked(item, text):
    return judge(item, text, Trail(item.part.solution, Policy()))


def test_the_texts_hold_what_moodle_can_show(drawn):
    sheet, question = drawn
    assert list(question.sections) == [item.number for item in sheet.items]
    assert not FIELD.search(question.solution)
    for text, files in ((question.text, question.files), (question.solution, question.solution_files)):
        assert set(re.findall(r'(?:src|href)="([^"]*)"', text)) == {f"@@PLUGINFILE@@/{name}" for name in files}
        assert not re.search(r"\{#\d|§|<math|<script|<button|\$", text)
        text = text.replace("&#123;", "{").replace("&#125;", "}")
        formulas = re.findall(r"\\\((.*?)\\\)|\\\[(.*?)\\\]", text, re.DOTALL)
        assert all(tex.count("{") == tex.count("}") for tex in map("".join, formulas))
        assert "\\" not in re.sub(r"\\\(.*?\\\)|\\\[.*?\\\]|<code>.*?</code>", "", text, flags=re.DOTALL)
    assert question.solution.count(say(sheet.lang, "key.expected")) == len(sheet.items)


def test_the_weights_follow_the_points(drawn):
    sheet, question = drawn
    held = [item for item in sheet.items if isinstance(item.question, Numeric | Choice | Column)]
    weights = {number: sum(field.weight for field in fields_in(text)) for number, text in question.sections.items()}
    assert [number for number, weight in weights.items() if weight] == [item.number for item in held]
    per_point = sum(weights.values()) / sum(item.points for item in held)
    assert [weights[item.number] / per_point for item in held] == pytest.approx([i.points for i in held], rel=0.05)


def test_the_keys_numbers_earn_everything_and_zero_nothing(drawn):
    for item, fields, power in asked(drawn, Numeric):
        question, solution = item.question, item.part.solution
        for written in (question.written(solution), *question.other_answers(solution)):
            texts = typed(written, power, item.lang)
            assert share(fields, texts) == share(fields, typed(written, power, "en")) == 1, item.id
            if not question.form_only:
                assert share(fields, [f"{text} × 10^-3" for text in typed(written, power - 3, item.lang)]) == 1
            if abs(written.value) > 2 * (written.uncertainty or Decimal(1).scaleb(place_of(written.value))):
                assert share(fields, ["0"] * len(fields)) == 0, item.id
        assert share(fields, [""] * len(fields)) == 0
    for item, fields, power in asked(drawn, Column):
        for numbers in (item.question.written(item.part.solution), item.question.values(item.part.solution)):
            assert share(fields, [f"{Decimal(number).scaleb(-power):.12f}" for number in numbers]) == 1


def test_unrounded_numbers_pass_unless_the_question_is_on_rounding(drawn):
    for item, fields, power in asked(drawn, Numeric):
        question, solution = item.question, item.part.solution
        if question.wanted_digits() and not question.written(solution).is_angle:
            exact = [f"{Decimal(x).scaleb(-power):.14f}" for x in question.unrounded(solution)[: len(fields)]]
            assert share(fields, exact) == (not question.form_only), item.id


def test_around_the_key_full_marks_go_where_the_marker_gives_them(drawn):
    for item, fields, power in asked(drawn, Numeric):
        key = item.question.written(item.part.solution).as_read()
        for half in range(len(fields)):
            for units in (-2, -1, 1, 2):
                numbers = [Decimal(key.value), key.uncertainty and Decimal(key.uncertainty)]
                moved = numbers[half] + Decimal(units).scaleb(place_of(numbers[half]))
                if moved.adjusted() != numbers[half].adjusted() or not moved:
                    continue  # it has another count of digits, which Moodle cannot see
                numbers[half] = moved
                near = Written(*numbers, key.unit)
                ours, said = share(fields, typed(near, power, item.lang)), marked(item, near.text(item.lang))
                if ours == 1 and said.credit < 1 and near.uncertainty:
                    # 9.50 is also the 9.5 of 9.5 ± 0.1, which is right where the uncertainty may be 0.08 or 0.1.
                    tenfold = Decimal(1).scaleb(near.uncertainty.adjusted() + 1)
                    place = Decimal(1).scaleb(place_of(near.uncertainty) + 1)
                    assert near.value.quantize(place) == near.value, (item.id, near)
                    coarser = Written(near.value.quantize(place), tenfold.quantize(place), key.unit)
                    said = marked(item, coarser.text(item.lang))
                assert (ours == 1) == (said.credit == 1), (item.id, near)
                if "rounding" in said.reasons and not said.mistakes:
                    assert ours >= said.credit - 1e-4, (item.id, near)


def test_the_other_sign_passes_where_the_marker_takes_it(drawn):
    for item, fields, power in asked(drawn, Numeric):
        key = item.question.written(item.part.solution).as_read()
        other = Written(-key.value, key.uncertainty, key.unit)
        ours, said = share(fields, typed(other, power, item.lang)), marked(item, other.text(item.lang))
        assert (ours == 1) == (said.credit == 1), item.id


def test_a_known_mistake_costs_and_is_told(drawn):
    for item, fields, power in asked(drawn, Numeric):
        question, solution = item.question, item.part.solution
        for mistake, written in question.told_apart(solution, question.mistakes):
            texts = typed(written, power, item.lang)
            said = marked(item, written.text(item.lang))
            if said.credit == 1 or not all(1e-11 < (abs(read_number(text)) or 1) < 1e11 for text in texts):
                continue  # a number so far from the key gets no feedback of its own
            feedback = " ".join(field.mark(text).feedback for field, text in zip(fields, texts, strict=True))
            assert share(fields, texts) < 1, (item.id, mistake.code)
            if said.mistakes and not question.form_only:
                # A number that two causes give is told the first.
                advice = [item.describe_mistake(code)[1] for code in (*said.mistakes, *question.mistake_codes())]
                rounding = re.search("arrondi|round", feedback)
                assert rounding or any(words in feedback for words in advice), (item.id, mistake.code, feedback)


def test_only_the_right_option_earns(drawn):
    for item, (field,), _ in asked(drawn, Choice):
        options, right = item.prompt.options, item.question.right(item.part.solution)
        assert [answer.percent for answer in field.answers] == [100 * (key == right) for key in options]
        assert len({answer.text for answer in field.answers}) == len(options)
        if item.question.lists_options:
            assert [answer.text[:2] for answer in field.answers] == [f"{letter(options, key)})" for key in options]
