"""One call, however it is typed, in a cell that was never run."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.submissions.answers import AnswerReader
from grader.submissions.models import SavedCell

TYPED = [
    ('answer("a.b", "")', ""),
    ('answer("a.b", """""")', ""),
    ('answer("a.b", """\n\n""")', ""),
    ('answer("a.b", )', ""),
    ('answer("a.b")', ""),
    ('answer("a.b", "")  # 9,94 mL', ""),
    ('answer("a.b", "")\nx = 3', ""),
    ('answer("a.b", "(9,940 ± 0,069) mL")', "(9,940 ± 0,069) mL"),
    ("answer('a.b', '9.90')", "9.90"),
    ('answer ( "a.b" , " 9.90 " , ) ;', "9.90"),
    ('answer("a.b", ("9.90"))', "9.90"),
    ('answer("a.b", "a) # 1")', "a) # 1"),
    # Backslashes
    (
        r'answer("a.b", "3 \times 10^2 \approx \frac{\rho}{\beta} \nu")',
        r"3 \times 10^2 \approx \frac{\rho}{\beta} \nu",
    ),
    (r'answer("a.b", "3 \\times 2\,\\nu")', r"3 \times 2\,\nu"),
    (r'answer("a.b", "\nu_0 \xi \underline{u}")', r"\nu_0 \xi \underline{u}"),
    (r'answer("a.b", r"3 \\ \u00b1")', r"3 \\ \u00b1"),
    (r'answer("a.b", "9 \u00b1 1\xa0\"s\" \ud835\udf07")', '9 ± 1\xa0"s" 𝜇'),
    (r'answer("a.b", "one\ntwo")', "one\ntwo"),
    (r'answer("a.b", "V = 9,94 mL\nu(V) = 0,07 mL")', "V = 9,94 mL\nu(V) = 0,07 mL"),
    # No quotes
    ('answer("a.b", 9.90)', "9.90"),
    ('answer("a.b", -1.20e-3)', "-1.20e-3"),
    ('answer("a.b", 9,94)', "9,94"),
    ('answer("a.b", 9,05)', "9,05"),
    ('answer("a.b", 9.94 +- 0.07)', "9.94 +- 0.07"),
    ('answer("a.b", 9.94 +/- 0.07)', "9.94 +/- 0.07"),
    ('answer("a.b", 9,94 mL)', "9,94 mL"),
    ('answer("a.b", (9,94 ± 0,07) mL)', "(9,94 ± 0,07) mL"),
    ('answer("a.b", 3.40*10**-2)', "3.40*10**-2"),
    ('answer("a.b", 3.40*10^(-2))', "3.40*10^(-2)"),
    ('answer("a.b", 6.10-2)', "6.10-2"),
    ('answer("a.b", oui)', "oui"),
    ('answer("a.b", min)', "min"),
    ('answer("a.b", mol/L)', "mol/L"),
    ('answer("a.b", sqrt(u_x**2 + u_y**2))', "sqrt(u_x**2 + u_y**2)"),
    ('answer("a.b", pas compatibles)', "pas compatibles"),
    ('answer("a.b", l\'écart est faible)', "l'écart est faible"),
    # Other quotes
    ('answer("a.b", """une "bonne"\nmesure""")', 'une "bonne"\nmesure'),
    ('answer("a.b", “9,94 mL”)', "9,94 mL"),
    ("answer(“a.b”, ‘9,94 mL’)", "9,94 mL"),
    ("answer(« a.b », «\xa0b) non\xa0»)", "b) non"),
    ('answer("a.b", "9,94 mL”)', "9,94 mL"),
    ("answer('a.b', 'l'écart est faible')", "l'écart est faible"),
    ('answer("a.b", "une "bonne" mesure")', 'une "bonne" mesure'),
    ('answer("a.b", "9,94" " mL")', "9,94 mL"),
    ('answer("a.b", f"9{{,}}94 mL")', "9{,}94 mL"),
    ('answer("a.b", "9,94" mL)', "9,94 mL"),
    # Keywords and lines
    ('answer("a.b", text="3 s")', "3 s"),
    ('answer(question="a.b", text="3 s")', "3 s"),
    ('answer(text="3 s", question="a.b")', "3 s"),
    ('answer(\n    "a.b",  # période\n    "3"  # valeur\n    " s",\n)', "3 s"),
    ('answer("a.b", "une ligne\npuis une autre")\nx = 1', "une ligne\npuis une autre"),
    # Something missing, or too much
    ('answer("a.b", "3 s"', "3 s"),
    ('answer("a.b", "3 s"  # fini\nprint("x")', "3 s"),
    ('answer("a.b", 3,0 s\nprint(2)', "3,0 s"),
    ('answer("a.b", """une\nautre"""\nprint(2)', "une\nautre"),
    ('answer("a.b", """une\nautre"")', "une\nautre"),
    ('answer("a.b", """une\nautre)', "une\nautre"),
    ('answer("a.b", "(3 ± 1) s)\nprint("x")', "(3 ± 1) s"),
    ('answer("a.b", "(3 ± 1)', "(3 ± 1)"),
    ('answer("a.b", 3 s")', "3 s"),
    ('answer("a.b" "3 s")', "3 s"),
    ('answer("a.b"; "3 s")', "3 s"),
    ('answer("a.b, "3 s")', "3 s"),
    ('answer(a.b, "3 s")', "3 s"),
    ('answer("a.b", "3 s"))', "3 s"),
    ('Answer("a.b", "3 s")', "3 s"),
    ('answer = ("a.b", "3 s")', "3 s"),
    ('print(answer("a.b", "3 s"))', "3 s"),
    # Beside the empty quotes
    ('answer("a.b", ""9,94 mL)', "9,94 mL"),
    ('answer("a.b", "" -9.90)', "-9.90"),
    ('answer("a.b", ""(9.9 +- 0.1))', "(9.9 +- 0.1)"),
    ('answer("a.b", 9,94 mL"")', "9,94 mL"),
    ('answer("a.b", ""9,94 mL"")', "9,94 mL"),
    ('answer("a.b", """9,94 mL")', "9,94 mL"),
    ('answer("a.b", "", "9,94 mL")', "9,94 mL"),
    ('answer("a.b", """"""car il fuit)', "car il fuit"),
    ('answer("a.b", """"car il fuit"")', "car il fuit"),
    # Beside other code
    ('x = (1 +\nl\'erreur ici\n%matplotlib inline\n  answer("a.b", "3 s")', "3 s"),
    ('x = """\nanswer("a.b", "1")\n"""\nanswer("a.b", "3 s")\n# answer("a.b", "2")', "3 s"),
    ('print("answer(\'a.b\', \'1\')"); answer("a.b", "3 s")', "3 s"),
    ('if x:\n    y = 1\nanswer("a.b", "3 s")', "3 s"),
    ('with open(name) as f:\n    answer("a.b", "3 s")', "3 s"),
]
COMPUTED = [
    'f"{m:.3f} ± {u:.3f} mL"',
    'f"{d["m"]:.3f} mL"',
    '"%.2f mL" % m',
    '"{:.2f}".format(m)',
    'str(m) + " mL"',
    '"" + str(m)',
    '""f"{m}"',
    '"V = "\n    + str(m)',
    '"oui" if m < 2 else "non"',
    "m",
    "round(m, 2)",
    "np.mean(m)",
    "0.22 / 3",
]
GARBLED = [
    'answer("a.b", "9,94", "0,07")',
    'answer("a.b", 9.94, "mL")',
    'answer("a.b", f"{m:.2f} mL)',
    'answer("a.b", f“{m:.2f} mL”)',
    'answer("a.b", str(m) + " mL)',
    'answer("a.b", "V = " + str(m) + " mL)',
    'answer("a.b", V = "9,94")',
    'answer("a.b", m +- u)',
    'answer("a.b", "") 9,94 mL',
    'answer("a.b", "") = 9,94',
    'answer("a.b", "")\n9,94 mL',
    'answer("a.b", "9,94") mL',
    'answer("a.b 9,94", "")',
]


def found(reading):
    return [(answer.text, answer.origin) for answer in reading.answers.get("a.b", [])]


@pytest.mark.parametrize(("source", "text"), TYPED)
def test_a_literal_is_read_as_typed(source, text):
    reading = AnswerReader([SavedCell(source)])
    assert (found(reading), reading.garbled) == ([(text, "typed")], {})


@pytest.mark.parametrize("source", [source for source, _ in TYPED] + GARBLED)
def test_no_slip_hides_the_next_call_of_a_merged_cell(source):
    reading = AnswerReader([SavedCell(f'{source}\nanswer("c.d", "7 kg")\nanswer("c.why", """il fuit""")')])
    assert [answer.text for answer in reading.answers["c.d"] + reading.answers["c.why"]] == [
        "7 kg",
        "il fuit",
    ]


@pytest.mark.parametrize("argument", COMPUTED)
def test_a_computed_answer_is_its_echo_or_else_unrun(argument):
    names, call = SavedCell("import numpy as np\nm, u = 1, 2"), f'answer("a.b", {argument})'
    assert found(AnswerReader([names, SavedCell(call)])) == [("", "unrun")]
    assert found(AnswerReader([names, SavedCell(call, printed="[a.b] 9.940 mL\n")])) == [("9.940 mL", "saved")]


@pytest.mark.parametrize("source", GARBLED)
def test_what_cannot_be_read_safely_is_garbled(source):
    reading = AnswerReader([SavedCell(source, printed="[a.b] old\n")])
    assert (found(reading), reading.garbled) == ([], {"a.b": source})


@settings(max_examples=150, deadline=None)
@given(st.text("ab9 ,.±µ𝜇\xa0\"'\\(){}#“»tu", max_size=20), st.sampled_from([repr, json.dumps, ascii]))
def test_a_text_written_by_a_program_comes_back(text, write):
    assert found(AnswerReader([SavedCell(f'answer("a.b", {write(text)})')])) == [(text.strip(), "typed")]


PIECES = [*"\"'()[]{}\\\n#,=:“»f \0", '"""', 'answer("a.b", ', "answer(", "if x:", "SHEET=", "9", "text="]


@settings(max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=25), st.booleans())
def test_no_source_raises(pieces, is_code):
    AnswerReader([SavedCell("".join(pieces), is_code, "[a.b] 1\n")])
