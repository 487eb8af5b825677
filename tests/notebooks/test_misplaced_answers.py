"""Nothing written is lost, and no scratch work is taken for an answer."""

import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from grader.submissions.notebooks import read_notebook
from grader.submissions.placing import place_answers
from tests.notebooks.messy import MEAN_BEAKER, S_BEAKER, S_CYLINDER, Desk, code, text

END = 999
STD = "print(np.std(V_1, ddof=1))"


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    return Desk(tmp_path_factory.mktemp("messy"))


def read(copy):
    return read_notebook(json.dumps(copy.notebook).encode(), "tp.ipynb")


def statuses(desk, submission):
    return {name: status for name, (status, _) in desk.marks(submission).items()}


def call(id_, answer):
    return f'answer("{id_}", "{answer}")'


RIGHT_S, RIGHT_MEAN = {"s-beaker": "correct"}, {"mean-beaker": "correct"}
REVIEW_S, REVIEW_MEAN = {"s-beaker": "review"}, {"mean-beaker": "review"}
BOTH_S = {"s-beaker": "correct", "s-cylinder": "correct"}
FORMULA = "c*V_eq/V_0"

HABITS = {
    # Text cells
    "new text cell": (lambda c: c.below("mean-beaker", text(MEAN_BEAKER)), RIGHT_MEAN),
    "text above the call": (lambda c: c.above("mean-beaker", text(f"V = {MEAN_BEAKER}")), RIGHT_MEAN),
    "LaTeX": (lambda c: c.below("mean-beaker", text(r"$V_1 = (104.0 \pm 1.3)\,\mathrm{mL}$")), RIGHT_MEAN),
    "bold": (lambda c: c.below("s-beaker", text(f"**Answer:** **{S_BEAKER}**")), RIGHT_S),
    "in a list": (lambda c: c.below("s-beaker", text(f"- {S_BEAKER}")), RIGHT_S),
    "in colour": (lambda c: c.below("s-beaker", text(f'<font color="red">{S_BEAKER}</font>')), RIGHT_S),
    "on two lines": (lambda c: c.below("mean-beaker", text("V = 104.0 mL\n\nu(V) = 1.3 mL")), RIGHT_MEAN),
    "under a heading": (lambda c: c.below("s-beaker", text(f"### Answer\n\n{S_BEAKER}")), RIGHT_S),
    "wrong in text": (lambda c: c.below("s-beaker", text("7.7 mL")), {"s-beaker": "wrong"}),
    "wrong and named": (lambda c: c.below("s-beaker", text("s = 7.7 mL")), {"s-beaker": "wrong"}),
    "wrong result": (lambda c: c.below("mean-beaker", text("V = (77.0 ± 7.7) mL")), {"mean-beaker": "wrong"}),
    "beside a placeholder": (lambda c: c.answer("s-beaker", "...").below("s-beaker", text(S_BEAKER)), RIGHT_S),
    "wrong choice in text": (lambda c: c.below("repeatable", text("a")), {"repeatable": "wrong"}),
    "option retyped": (lambda c: c.below("repeatable", text("c) the flask")), {"repeatable": "correct"}),
    "formula in text": (lambda c: c.below("formula", text(f"c_0 = {FORMULA}")), {"formula": "correct"}),
    "after the hint": (lambda c: c.prompt("s-beaker", lambda s: f"{s}\n\n{S_BEAKER}"), RIGHT_S),
    "on the hint's line": (lambda c: c.prompt("s-beaker", lambda s: f"{s} {S_BEAKER}"), RIGHT_S),
    "on the prompt's line": (lambda c: c.prompt("s-beaker", lambda s: s.replace("\n", f" {S_BEAKER}\n", 1)), RIGHT_S),
    "before the hint": (lambda c: c.prompt("s-beaker", lambda s: s.replace("\n", f"\n{S_BEAKER}\n", 1)), RIGHT_S),
    "option ticked": (
        lambda c: c.prompt("repeatable", lambda s: s.replace("the flask", "the flask ✅")),
        {"repeatable": "review"},
    ),
    "a photograph": (lambda c: c.below("s-beaker", text("![image.png](attachment:image.png)")), REVIEW_S),
    "words with no answer": (lambda c: c.below("s-beaker", text("I took the standard deviation")), REVIEW_S),
    "two answers": (lambda c: c.below("s-beaker", text(S_BEAKER), text("2.9 mL")), REVIEW_S),
    "taken back": (lambda c: c.below("s-beaker", text(f"{S_BEAKER}\n\nno, that is not it")), REVIEW_S),
    "free text": (lambda c: c.below("why", text("Water would dilute it.")), {"why": "review"}),
    "gives up": (lambda c: c.below("s-beaker", text("I don't know")), {}),
    "list at the end": (
        lambda c: c.at(END, text(f"Q1.2: {S_BEAKER}\n\n1.3) {S_CYLINDER}\n\n**Question 1.5** c")),
        BOTH_S | {"repeatable": "correct"},
    ),
    "table at the top": (
        lambda c: c.at(1, text(f"| Question | Answer |\n|--|--|\n| 1.2 | {S_BEAKER} |\n| 1.3 | {S_CYLINDER} |")),
        BOTH_S,
    ),
    "under the question before": (
        lambda c: c.answer("s-beaker", S_BEAKER).below("s-beaker", text(f"and for the cylinder {S_CYLINDER}")),
        RIGHT_S | {"s-cylinder": "review"},
    ),
    "a name at the top": (lambda c: c.at(1, text("Zoé Rue, group 2, 14/03/2026")), {}),
    # Code cells
    "comment below": (lambda c: c.write("mean-beaker", f"@\n# V = {MEAN_BEAKER}"), RIGHT_MEAN),
    "comment above": (lambda c: c.write("s-beaker", f"# {S_BEAKER}\n@"), RIGHT_S),
    "comment beside": (lambda c: c.write("s-beaker", f"@  # {S_BEAKER}"), RIGHT_S),
    "words beside": (lambda c: c.write("s-beaker", "@  # about two, I think"), REVIEW_S),
    "print": (lambda c: c.write("beaker-biased", '@\nprint("yes")'), {"beaker-biased": "correct"}),
    "print for the call": (lambda c: c.write("mean-beaker", f'print("{MEAN_BEAKER}")'), RIGHT_MEAN),
    "computed print": (lambda c: c.write("s-beaker", 'print(f"s = {s:.1f} mL")\n@', f"s = {S_BEAKER}\n"), RIGHT_S),
    "bare string": (lambda c: c.write("s-beaker", f'@\n"{S_BEAKER}"'), RIGHT_S),
    "bare f-string": (lambda c: c.write("s-beaker", '@\nf"{s:.1f} mL"', shown=f"'{S_BEAKER}'"), RIGHT_S),
    "bare number": (lambda c: c.below("ratio", code("1.3", shown="1.3")), {"ratio": "correct"}),
    "bare word": (lambda c: c.below("beaker-biased", code("yes")), {"beaker-biased": "correct"}),
    "not Python": (lambda c: c.below("mean-beaker", code(f"V = {MEAN_BEAKER}")), RIGHT_MEAN),
    "after the bracket": (lambda c: c.write("beaker-biased", "@ no"), {"beaker-biased": "wrong"}),
    "assigned": (lambda c: c.write("s-beaker", f'answer = "{S_BEAKER}"'), RIGHT_S),
    "call commented out": (lambda c: c.write("s-beaker", "# " + call("vessels.s-beaker", S_BEAKER)), REVIEW_S),
    "merged cells": (
        lambda c: c.write("s-beaker", f"@  # {S_BEAKER}\n{call('vessels.s-cylinder', '')}  # {S_CYLINDER}"),
        BOTH_S,
    ),
    "function in words": (
        lambda c: c.below("concentration", text("Multiply c by the ratio")),
        {"concentration": "review"},
    ),
    "function renamed": (
        lambda c: c.write("concentration", "def my_function(c):\n    return c"),
        {"concentration": "review"},
    ),
    # Scratch work
    "raw number": (lambda c: c.write("s-beaker", f"{STD}\n@", "2.581988897471611\n"), REVIEW_S),
    "mean on the way": (lambda c: c.write("s-beaker", 'print(f"{m:.1f} mL")\n@', "104.0 mL\n"), REVIEW_S),
    "note on the way": (lambda c: c.write("s-beaker", "# mean = 104.0 mL\n@"), REVIEW_S),
    "heading of some work": (
        lambda c: c.write("repeatable", "# flask\nprint(V_3.std())\n@", "0.11\n"),
        {"repeatable": "review"},
    ),
    "an option talked about": (lambda c: c.below("repeatable", text("beaker is wide")), {"repeatable": "review"}),
    "a count in a sentence": (lambda c: c.below("ratio", text("We made 10 readings")), {"ratio": "review"}),
    "numbered step": (lambda c: c.below("ratio", text("step 1")), {"ratio": "review"}),
    "half a result": (lambda c: c.below("mean-beaker", code("V_1.mean()", shown="104.0")), REVIEW_MEAN),
    "several prints": (lambda c: c.write("s-beaker", "print(a)\nprint(b)\n@", f"1.3 mL\n{S_BEAKER}\n"), REVIEW_S),
    "a test printed": (lambda c: c.write("beaker-biased", "print(z > 2)\n@", "True\n"), {"beaker-biased": "review"}),
    "a variable shown": (lambda c: c.below("repeatable", code("c", shown="0.02")), {"repeatable": "review"}),
    "work beside an answer": (
        lambda c: c.write("s-beaker", f"# try 2.9 mL\n{STD}\n{call('vessels.s-beaker', S_BEAKER)}", "2.58\n"),
        RIGHT_S,
    ),
    "setting up": (lambda c: c.above("s-beaker", code("import scipy\n%matplotlib inline\n# TODO"), code("")), {}),
    "blank call commented out": (lambda c: c.write("s-beaker", "# @"), {}),
    # Ids
    **{
        f"id {id_}": (lambda c, id_=id_: c.write("mean-beaker", call(id_, MEAN_BEAKER)), RIGHT_MEAN)
        for id_ in ("mean_beaker", "mean-beaker", "Q1.6", "1.6", "Question 1.6", "vessels.mean_beaker", "V", "", "6")
    },
    **{
        f"id {id_} at the end": (lambda c, id_=id_: c.at(END, code(call(id_, MEAN_BEAKER))), RIGHT_MEAN)
        for id_ in ("Vessels.Mean_Beaker", "vesels.mean-beaker", "q1_6", "mean-beaker")
    },
    "number for id": (lambda c: c.write("mean-beaker", f'answer(1.6, "{MEAN_BEAKER}")'), RIGHT_MEAN),
    "changed id, computed": (
        lambda c: c.write("s-beaker", 'answer("s beaker", f"{s:.1f} mL")', f"[s beaker] {S_BEAKER}\n"),
        RIGHT_S,
    ),
    "changed id, blank": (lambda c: c.write("s-beaker", call("s_beaker", "")), {}),
    "answer for id": (lambda c: c.write("mean-beaker", call(MEAN_BEAKER, "")), RIGHT_MEAN),
    "answer alone": (lambda c: c.write("repeatable", 'answer("c")'), {"repeatable": "correct"}),
    "answer for id, like a number": (lambda c: c.write("ratio", call("1.3", "")), {"ratio": "correct"}),
    "answer for id, like an id": (lambda c: c.write("repeatable", call("a", "")), {"repeatable": "wrong"}),
    "computed answer for id": (lambda c: c.write("s-beaker", 'answer(f"{s:.1f} mL", "")', "[2.6 mL] \n"), RIGHT_S),
    "copied cell": (
        lambda c: c.answer("s-beaker", S_BEAKER).write("s-cylinder", call("vessels.s-beaker", S_CYLINDER)),
        BOTH_S,
    ),
    "copied twice, same answer": (
        lambda c: (
            c.answer("beaker-biased", "yes")
            .write("cylinder-biased", call("vessels.beaker-biased", "no"))
            .write("flask-biased", call("vessels.beaker-biased", "no"))
        ),
        dict.fromkeys(("beaker-biased", "cylinder-biased", "flask-biased"), "correct"),
    ),
    "copied from a garbled cell": (
        lambda c: c.write("s-beaker", 'answer("vessels.s-beaker", 2.6, "mL")').write(
            "s-cylinder", call("vessels.s-beaker", S_CYLINDER)
        ),
        {"s-beaker": "unreadable", "s-cylinder": "correct"},
    ),
    "copied, or corrected": (
        lambda c: c.answer("s-beaker", S_BEAKER).below("s-cylinder", code(call("vessels.s-beaker", S_CYLINDER))),
        {"s-beaker": "review", "s-cylinder": "review"},
    ),
    "corrected further down": (
        lambda c: c.answer("s-beaker", "9 mL").below("repeatable", code(call("vessels.s-beaker", S_BEAKER))),
        RIGHT_S,
    ),
    "cell moved": (
        lambda c: c.write("s-beaker", "").below("s-flask", code(call("vessels.s-beaker", S_BEAKER))),
        RIGHT_S,
    ),
    # No quotes, where the names hold numbers
    "option c": (
        lambda c: c.write("repeatable", 'answer("vessels.repeatable", c)', "[vessels.repeatable] 0.02\n"),
        {"repeatable": "correct"},
    ),
    "option c, not run": (
        lambda c: c.write("repeatable", 'answer("vessels.repeatable", c)'),
        {"repeatable": "correct"},
    ),
    "formula": (
        lambda c: c.write("formula", f'answer("titration.formula", {FORMULA})', "[titration.formula] 0.026\n"),
        {"formula": "correct"},
    ),
    "variable that holds an option": (
        lambda c: c.write("repeatable", 'c = "a"\nanswer("vessels.repeatable", c)', "[vessels.repeatable] a\n"),
        {"repeatable": "wrong"},
    ),
    # An output older than its code
    "format corrected": (
        lambda c: c.write("s-beaker", 'answer("vessels.s-beaker", f"{s:.1f} mL")', "[vessels.s-beaker] 2.582\n"),
        REVIEW_S,
    ),
}


@pytest.mark.parametrize("habit", HABITS)
def test_habit(desk, habit):
    change, expected = HABITS[habit]
    assert statuses(desk, read(change(desk.copy()))) == expected


@pytest.mark.parametrize("habit", HABITS)
def test_habit_in_an_editor_that_renames_the_cells(desk, habit):
    change, expected = HABITS[habit]
    copy = change(desk.copy())
    for cell in copy.cells:
        del cell["id"]
    assert statuses(desk, read(copy)) == expected


def test_review_shows_what_was_found(desk):
    copy = desk.copy().write("s-beaker", f"{STD}\n@", "2.5820\n")
    assert desk.marks(read(copy)) == {"s-beaker": ("review", f"{STD}\n2.5820")}


def test_an_id_that_is_no_question_s_is_reported(desk):
    _, unknown = place_answers(read(desk.copy().at(END, code(call("bonus", "42")))), desk.sheet)
    assert unknown == ["bonus"]


def test_a_statement_corrected_since_is_not_the_student_s(desk):
    copy = desk.copy()
    for cell in copy.cells:
        if cell.cell_type == "markdown":
            cell.source = cell.source.replace(" the ", " this ").replace("A number", "Give a value")
    copy.prompt("s-beaker", lambda source: source.replace("\n", "\n\nMind the meniscus.\n", 1))
    assert desk.marks(read(copy)) == {}


def test_a_submission_stored_without_its_text_cells(desk):
    copy = desk.copy().answer("s-beaker", S_BEAKER).write("s-cylinder", call("vessels.s-beaker", S_CYLINDER))
    stored = read(copy.write("mean-beaker", f"@\n# {MEAN_BEAKER}")).model_copy(update={"saved": []})
    assert statuses(desk, stored) == {"s-beaker": "review", "s-cylinder": "review"} | RIGHT_MEAN
    assert desk.marks(read(desk.copy()).model_copy(update={"saved": []})) == {}


def test_without_labels_work_goes_with_the_call_below(desk):
    copy = desk.copy().answer("s-cylinder", S_CYLINDER).above("s-cylinder", code("# the cylinder\ns = V_2.std(ddof=1)"))
    assert statuses(desk, read(copy).model_copy(update={"saved": []})) == {"s-cylinder": "correct"}


def test_without_labels_a_print_in_place_of_the_call_is_not_lost(desk):
    copy = desk.copy().answer("s-beaker", S_BEAKER).write("s-cylinder", 'print("7.7 mL")')
    assert statuses(desk, read(copy).model_copy(update={"saved": []})) == RIGHT_S | {"s-cylinder": "review"}


PIECES = [
    *"\"'()[]\\\n#,=:*|$ ",
    *('"""', "answer(", '"vessels.s-beaker", ', '"Q1.3", ', "print(", "def concentration(c):", "statement(", "if x:"),
    *("**Question 1.2** (1 pt)", "Q1.5 ", "- **a)** ", "2.6 mL", "1e99", " ± ", "c", "Answer:", "_unanswered"),
]
CELLS = st.tuples(st.integers(0, 40), st.sampled_from([text, code]), st.lists(st.sampled_from(PIECES), max_size=12))


@settings(max_examples=60, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(st.lists(CELLS, max_size=8))
def test_no_added_cell_stops_the_reading(desk, caplog, cells):
    copy = desk.copy()
    for rank, make, pieces in cells:
        copy.at(rank, make("".join(pieces)))
    place_answers(read(copy), desk.sheet)
    assert not caplog.records
