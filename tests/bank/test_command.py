"""`exogen bank` on small exercises whose answers are worked out by hand."""

import doctest
import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

import exogen
from exogen.cli.app import app
from exogen.publishing import cloze
from tests.bank.cloze_reader import fields_in, read_bank, share

# Ten readings: mean 9.94 mL, s = 0.21705 mL, u = 0.068638 mL.
SERIES = """
V = lab.given("V", [10.1, 10.0, 9.7, 9.7, 9.7, 10.0, 10.2, 9.9, 9.8, 10.3], "mL", step=0.1)
lab.ask("result", Result(V.mean))
lab.ask("s", Quantity(V.s))
"""


def exercise(folder, model, text="", title="Title", **prompts):
    folder = folder / "mine"
    folder.mkdir(exist_ok=True)
    body = "".join(f"    {line}\n" for line in model.strip().splitlines())
    (folder / "model.py").write_text(f"from exogen import *\n\n\ndef build(lab):\n{body}", encoding="utf-8")
    names = re.findall(r'lab\.ask\("(\w+)"', model)
    questions = "".join(f"::: question {name}\n{prompts.get(name, 'Answer.')}\n:::\n\n" for name in names)
    for lang in ("fr", "en"):
        (folder / f"{lang}.md").write_text(f"# {title}\n\n{text}\n\n{questions}", encoding="utf-8")
    return folder


def one_question(folder, lang="en", **options):
    done = exogen.bank([folder], out=folder.parent / "bank.xml", count=1, lang=lang, **options)
    (question,) = read_bank(done.file.read_bytes())
    return question


@pytest.fixture(scope="module")
def series(tmp_path_factory):
    return one_question(exercise(tmp_path_factory.mktemp("series"), SERIES, "{{ V }}"))


@pytest.mark.parametrize(
    ("value", "uncertainty", "earned", "told"),
    [
        ("9.940", "0.069", 1, ""),
        ("9.94", "6.8638e-2", 1, ""),
        ("9.940", "0.07", 1, ""),  # to Moodle, it is the 0.070 that s = 0.22 mL gives
        ("9.941", "0.069", 4 / 7 * 0.8 + 3 / 7, "one off in its last digit"),
        ("9.94", "0.22", 0.7, "division by √n forgotten"),
        ("9.940", "0.065", 0.7, "standard deviation divided by n"),
        ("-9.940", "0.069", 0.6, "sign"),
        ("9.940", "0.5", 4 / 7, "The uncertainty is not the one expected."),
        ("10", "1", 0, "The value is not the one expected."),
        ("9.940 ± 0.069", "", 0, "The value is not the one expected."),
    ],
)
def test_marks_of_a_result(series, value, uncertainty, earned, told):
    fields = fields_in(series.sections["1.1"])
    assert share(fields, [value, uncertainty]) == pytest.approx(earned, abs=1e-3)
    feedback = fields[0].mark(value).feedback + fields[1].mark(uncertainty).feedback
    assert told in feedback if told else not feedback


def test_marks_of_a_quantity(series):
    (field,) = fields_in(series.sections["1.2"])
    assert [field.mark(text).percent for text in ("0.22", "0.21705", "0.2", "0.23", "0.21")] == [100, 100, 80, 80, 0]
    assert "standard deviation divided by n" in field.mark("0.21").feedback


def test_the_first_answer_of_a_field_is_the_keys_and_the_solution_has_its_working(series):
    assert [field.answers[0].text for field in series.fields] == ["9.940:0", "0.069:0", "0.22:0"]
    assert [field.weight for field in series.fields] == [8, 6, 7]
    assert all(figure in series.solution for figure in ("99.4", "0.2171", r"(9.940 \pm 0.069)"))
    assert not re.search(r"9\.94|0\.069|0\.217", re.sub(r"\{\d+:.*?\}", "", series.text))
    assert [content[:4] for content in series.solution_files.values()] == [b"<svg"]


def test_a_field_is_named_only_by_a_symbol_that_its_prompt_gives(tmp_path, series):
    assert "s(V)" not in series.sections["1.2"]
    named = one_question(exercise(tmp_path, SERIES, "{{ V }}", s="Find $s(V)$."))
    assert r"\(s(V) =\) {" in named.sections["1.2"]


def test_a_number_just_over_a_round_one_must_still_be_rounded_up(tmp_path):
    model = 'x = lab.given("x", "5.00", "m", u=0.06002)\nlab.ask("u", Quantity(lab.derive("y", 1 * x, "m").u))'
    (field,) = one_question(exercise(tmp_path, model, "{{ x }} {{ x.u }}"), convention="one-digit").fields
    assert [field.mark(text).percent for text in ("0.07", "0.06002", "0.06")] == [100, 100, 80]


def test_copying_a_printed_value_earns_next_to_nothing(tmp_path):
    model = 'lab.ask("V", Result(lab.given("V", "20.00", "mL", half_width=0.03)))'
    fields = one_question(exercise(tmp_path, model, "{{ V }} {{ V.half_width }}")).fields
    assert [share(fields, ["20.00", u]) for u in ("0.017", "")] == [1, 1 / 14]


def test_a_tiny_number_is_asked_as_a_mantissa(tmp_path):
    model = """
E, f = lab.given("E", "3.315e-19", "J"), lab.given("f", "5.000e14", "Hz")
lab.ask("h", Quantity(lab.derive("h", E / f, "J*s")))
"""
    question = one_question(exercise(tmp_path, model, "{{ E }} {{ f }}"), "fr")
    assert r"\times 10^{-34}" in question.sections["1.1"]
    assert [question.fields[0].mark(text).percent for text in ("6,63", "0", "6,63e-34")] == [100, 0, 0]


def test_a_question_on_rounding_checks_the_figures(tmp_path):
    model = 'lab.ask("round", Rounded(lab.given("x", "-2.4996", "V"), digits=3))'
    (field,) = one_question(exercise(tmp_path, model, "{{ x }}"), "fr").fields
    assert [text for text in ("-2,50", "-2.50", "−2,50", "-2,5", "-2,500", "-2,4996") if field.mark(text).percent] == [
        "-2,50",
        "-2.50",
        "−2,50",
    ]


def test_an_authors_text_stays_text(tmp_path):
    options = (
        "Pick {1:SA:=x} or {% raw %}{#1}{% endraw %} ]]> <script>a</script> \\\\(x\\\\) \x0c\n\n"
        "- [good] = 50 % ~ a#b {c} <b>d</b> & l'e \\\\\n"
        "- [bad] $\\frac{a}{b} < \\{c\\}$\n"
        "- [worse] \\*"
    )
    folder = exercise(tmp_path, 'lab.ask("q", Choice("good").in_order())', title="U/I <b> & co", q=options)
    question = one_question(folder)
    assert question.category == "$course$/top/exogen/U∕I ‹b› & co (mine)"
    assert not re.search(r"<script|<b>|\{#|\\\(x", question.text)
    (field,) = question.fields
    assert [(one.text.replace("\u2060", ""), one.percent) for one in field.answers] == [
        ("a) = 50\u00a0% ~ a#b {c} <b>d</b> & l’e \\", 100),
        (r"b) \(\frac{a}{b} < \lbrace c\rbrace \)", 0),
        ("c) *", 0),
    ]
    assert "<b>" not in field.answers[0].text  # even once its entities are decoded


def test_options_with_pictures_stand_above_a_list_of_letters(tmp_path):
    prompt = "Which?\n\n- [good] ![round](a.svg)\n- [bad] none"
    folder = exercise(tmp_path, 'lab.ask("q", Choice("good").in_order())', q=prompt)
    drawing = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="4"/></svg>'
    (folder / "a.svg").write_bytes(drawing)
    question = one_question(folder)
    assert [(field.kind, [one.text for one in field.answers]) for field in question.fields] == [("MC", ["a)", "b)"])]
    assert list(question.files.values()) == [drawing]


def test_a_long_series_that_only_the_notebook_holds_comes_as_a_table_and_a_file(tmp_path):
    model = 'x = lab.given("x", [n / 2 for n in range(50)], "m", step=0.1)\nlab.ask("mean", Quantity(x.mean))'
    question = one_question(exercise(tmp_path, model), "fr")
    assert "<td>24,5</td>" in question.text
    assert [content.decode("utf-8-sig").split("\n")[::50] for content in question.files.values()] == [
        ["x (m)", "24.5"],
        ["x (m)", "24,5"],
    ]


def test_the_command_says_what_a_bank_cannot_hold(tmp_path):
    out = tmp_path / "été" / "bank.xml"
    arguments = ["bank", "average-speed", "conductivity", "--out", str(out), "--count", "2", "--convention", "expanded"]
    done = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert "1.1 (average-speed.formula) is shown, but not marked: Moodle cannot compare formulas." in done.output
    assert done.output.count("not marked") == 1
    questions = read_bank(out.read_bytes())
    assert [re.search(r"\(.*\)", question.category)[0] for question in questions] == [
        *["(average-speed, expanded)"] * 2,
        *["(conductivity, expanded)"] * 2,
    ]
    assert len({question.name for question in questions}) == len({question.text for question in questions}) == 4
    assert "À traiter sur papier" in questions[0].sections["1.1"]


def test_draws_are_new_unless_a_secret_is_given(tmp_path):
    folder = exercise(tmp_path, 'lab.ask("q", Rounded(lab.given("x", (1, 9), "m", step=1e-6), digits=3))', "{{ x }}")
    assert one_question(folder).text != one_question(folder).text
    assert one_question(folder, secret="a").text == one_question(folder, secret="a").text


def test_fixed_readings_give_one_question_and_a_warning(tmp_path):
    done = exogen.bank([exercise(tmp_path, SERIES, "{{ V }}")], out=tmp_path / "bank.xml", count=2)
    assert len(read_bank(done.file.read_bytes())) == done.exercises[0].draws == 1
    assert "mine gave only 1 different draw: those with the same readings were left out." in done.warnings


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"out": "class.csv"}, "is an XML file"),
        ({"count": 0}, "0 draws cannot be made"),
        ({"exercises": ["average-speed", "mine"]}, "Moodle can mark no question of mine"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, monkeypatch, options, words):
    monkeypatch.chdir(tmp_path)
    exercise(tmp_path, 'lab.ask("why", Text())\nlab.ask("unit", BaseUnits("N"))')
    for name in ("class.csv", "bank.xml"):
        Path(name).write_text("before", encoding="utf-8")
    with pytest.raises(exogen.ExogenError, match=words):
        exogen.bank(**{"exercises": ["average-speed"], "out": "bank.xml", "count": 1} | options)
    assert {Path(name).read_text(encoding="utf-8") for name in ("class.csv", "bank.xml")} == {"before"}


def test_the_examples_of_the_syntax():
    assert tuple(doctest.testmod(cloze)) == (0, 2)
