"""Whole notebooks: echoes, Markdown and the sheet code."""

import json

import pytest

from grader.submissions import Answer, Submission

SETUP = '''SHEET = "K7M-4QXP"

def answer(question, text):
    """For example: answer("a.b", "1 s")."""
    print(f"[{question}]", " ".join(str(text).split()))
'''


def found(submission, question="a.b"):
    return [(answer.text, answer.origin) for answer in submission.answers.get(question, [])]


def test_a_notebook_keeps_its_code_cells_and_all_its_answers(make):
    prose = make.cell('Écrivez `answer("a.b", "2 s")`.', kind="markdown")
    submission = make.read(SETUP, prose, 'answer("a.b", "3 s")', 'answer("a.b", "")')
    assert submission.code == "K7M-4QXP"
    assert submission.cells == [SETUP, 'answer("a.b", "3 s")', 'answer("a.b", "")']
    assert submission.answers == {
        "a.b": [Answer(text="3 s", origin="typed", cell=1), Answer(text="", origin="typed", cell=2)]
    }
    assert Submission.model_validate_json(submission.model_dump_json()) == submission


@pytest.mark.parametrize("kind", ["markdown", "raw"])
def test_an_answer_in_a_cell_that_is_no_longer_code(make, kind):
    turned = make.cell('C\'est ici :\nanswer("a.b", "3 s")\nanswer("a.c", f"{m} s")', kind=kind)
    submission = make.read(SETUP, turned, "x = 1")
    assert submission.answers == {"a.b": [Answer(text="3 s", origin="typed", cell=1)]}
    assert submission.garbled == {"a.c": 'answer("a.c", f"{m} s")'}


BRANCHES = 'if z < 2:\n    answer("a.b", "oui")\nelse:\n    answer("a.b", "non")'


@pytest.mark.parametrize(
    ("source", "printed", "expected"),
    [
        ('answer("a.b", "4 s")', ["[a.b] 3 s\n"], [("4 s", "typed")]),
        ('answer("a.b", f"{m}")', ["[a.b] \n"], [("", "unrun")]),
        ('answer("a.b", f"{m}")', ["[a.", "b] 9.9", ["4 mL\r\n", "fin\n"]], [("9.94 mL", "saved")]),
        ('print(1, end="")\nanswer("a.b", f"{m}")', ["1[a.b] 2\n"], [("2", "saved")]),
        ('answer("a.b", f"{m}")', ["[a.c] 1\n[9.87]\n"], [("", "unrun")]),
        ('answer("a.b", oui)', ["[a.b] \n"], [("oui", "typed")]),
        ('answer("a.b", pi)', ["[a.b] 3.14\n"], [("3.14", "saved")]),
        ('a, b = fit(x)\nanswer("a.b", b)', [], [("", "unrun")]),
        ('fit(x, b=2)  # b = 3\nanswer("a.b", b)', [], [("b", "typed")]),
        ('L = 2\nanswer("a.b", mol/L)', [], [("mol/L", "typed")]),
        ('answer("a.b", f"{m}")\nanswer("a.b", "")', ["[a.b] 1\n[a.b] \n"], [("1", "saved"), ("", "typed")]),
        ('answer("a.b", "1")\nanswer("a.b", f"{m}")', ["[a.b] 1\n"], [("1", "typed"), ("", "unrun")]),
        (
            'answer("a.b", str(m)); answer("a.b", str(n))',
            ["[a.b] 1\n[a.b] 2\n"],
            [("1", "saved"), ("2", "saved")],
        ),
        ('for m in x:\n    answer("a.b", m)', ["[a.b] 1\n[a.b] 2\n[a.b] 3\n"], [("3", "saved")]),
        (BRANCHES, ["[a.b] oui\n"], [("oui", "saved")]),
        (BRANCHES, [], [("", "unrun")]),
        (BRANCHES.replace("z < 2", "(\n    z < 2\n)"), ["[a.b] oui\n"], [("oui", "saved")]),
        (BRANCHES.replace(":\n   ", ":"), ["[a.b] oui\n"], [("oui", "saved")]),
        ('answer("a.b", "oui") if z < 2 else answer("a.b", "non")', ["[a.b] oui\n"], [("oui", "saved")]),
        (
            'answer("a.b", "non")\nif z < 2:\n  answer("a.b", "oui")',
            ["[a.b] non\n"],
            [("non", "typed"), ("", "unrun")],
        ),
        ('try:\n  answer("a.b", f"{m}")\nexcept E:\n  answer("a.b", "?")', ["[a.b] 1\n"], [("1", "saved")]),
        ('q = "a.b"\nanswer(q, m)', ["[a.b] 1\n"], [("1", "saved")]),
        ('q = "a.b"\nanswer(q, m)', [], [("", "unrun")]),
        ('answer("a." + name, m)', ["[a.b] 1\n"], [("1", "saved")]),
        ('answer("a.b", "")\nanswer(f"a.{name}", m)', ["[a.b] \n[a.b] 1\n"], [("", "typed"), ("1", "saved")]),
        ('say = answer\nsay("a.b", m)', ["[a.b] 1\n"], [("1", "saved")]),
        ('# answer("a.b", m)\nprint(m)', ["[a.b] 1\n"], []),
    ],
)
def test_calls_and_their_echoes(make, source, printed, expected):
    assert found(make.read(SETUP, make.cell(source, *printed))) == expected


def test_merged_cells_give_each_question_its_own_echo(make):
    submission = make.read(make.cell('answer("a.b", f"{m}")\nanswer("a.c", f"{u}")', "[a.c] 2\n[a.b] 1\n"))
    assert (found(submission), found(submission, "a.c")) == ([("1", "saved")], [("2", "saved")])


def test_a_call_after_a_failed_loop_does_not_take_the_loop_s_echo(make):
    source = 'for m in x:\n    answer("a.b", m)\nanswer("a.b", f"{best}")'
    assert found(make.read(make.cell(source, "[a.b] 1\n[a.b] 2\n", failed=True))) == [("", "unrun")]


@pytest.mark.parametrize("helper", ['def give(m):\n    answer("a.b", f"{m} s")', "def give(q):\n    answer(q, m)"])
def test_an_echo_made_by_a_function_of_another_cell(make, helper):
    submission = make.read(SETUP, helper, make.cell("give(3)", "[a.b] 3 s\n"))
    assert submission.answers == {"a.b": [Answer(text="3 s", origin="saved", cell=2)]}


def test_a_garbled_call_counts_only_if_no_answer_follows(make):
    garbled, good = 'answer("a.b", 3, "s")', 'answer("a.b", "3 s")'
    assert make.read(garbled, good).garbled == {}
    assert make.read(good, garbled, 'answer("a.b", "")').garbled == {"a.b": garbled}


SHARED = """SHEETS = {"A3C-DEFH": {"V": [9.6]}, "T9W-XY34": {"V": [9.7]}}
SHEET = SHEET.upper()
if SHEET == "A3C-DEFH" or SHEET not in SHEETS:
    print('Tapez votre code : SHEET = "T9W-XY34"')
"""


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ('SHEET = ""  # SHEET = "A3C-DEFH"', ""),
        ('SHEET = " k7m 4qxp"', "K7M-4QXP"),
        ("SHEET='k7m4qxp'", "K7M-4QXP"),
        ("SHEET = “K7M–4QXP”", "K7M-4QXP"),
        ('SHEET = "K7M-4QXP', "K7M-4QXP"),
        ('SHEET = ""K7M-4QXP', "K7M-4QXP"),
        ("SHEET = C4A-AAAX", "C4A-AAAX"),
        ('SHEET = "k7m"', "K7M"),
        ("SHEET = my_sheet", ""),
        ('SHEET = input("Code ?")', ""),
    ],
)
def test_the_sheet_code(make, line, code):
    submission = make.read(line, SHARED)
    assert (submission.code, submission.other_codes) == (code, [])


def test_a_code_in_markdown_counts_when_no_code_cell_has_one(make):
    turned = make.cell('SHEET = "C4A-AAAX"', kind="markdown")
    assert make.read(turned).code == "C4A-AAAX"
    assert make.read(SETUP, turned).code == "K7M-4QXP"


def test_every_code_of_a_notebook_is_kept(make):
    submission = make.read(SETUP, 'SHEET = "A3C-DEFH"', 'SHEET = "a3cdefh"')
    assert (submission.code, submission.other_codes) == ("A3C-DEFH", ["K7M-4QXP"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_compact_json_in_any_encoding(make, encoding):
    cells = [{"cell_type": "code", "source": 'x = 1\r\nanswer("a.b", "3 ± 1 µs")', "outputs": None}]
    text = json.dumps({"cells": cells}, ensure_ascii=False, separators=(",", ":"))
    (submission,) = make.collect("tp.ipynb.txt", text.encode(encoding))
    assert found(submission) == [("3 ± 1 µs", "typed")]


def test_half_a_surrogate_pair_can_be_stored(make):
    cells = [{"source": 'answer("a.b", "3 \ud83d")\nanswer("a.c", "\\ud83d")'}]
    (submission,) = make.collect("tp.ipynb", json.dumps({"cells": cells}).encode())
    assert "3 ?" in submission.model_dump_json()


def test_call_with_a_changed_id_and_no_echo_beside_a_nested_one(make):
    submission = make.read(SETUP, 'answer("Q1", "3 s")', 'if z < 2:\n    answer("a.b", "oui")')
    assert found(submission, "Q1") == [("3 s", "typed")]
