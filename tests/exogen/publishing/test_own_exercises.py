"""What the documents of a teacher's own exercise show, and what they keep back."""

import json
import re
import unicodedata

import pypdfium2
import pytest

import exogen

FIGURE = """
def draw(*values, lang):
    return '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><circle cx="9" cy="9" r="5"/></svg>'
"""


def write(home, model, text="", remark=""):
    folder = home / "own"
    folder.mkdir()
    body = "\n".join(f"    {line}" for line in model.split("; "))
    (folder / "model.py").write_text(f"from exogen import *\n{FIGURE}\ndef build(lab):\n{body}\n", encoding="utf-8")
    names = re.findall(r'ask\("(\w+)"', model)
    questions = "".join(f"::: question {name}\nFind it.\n::: remark\n{remark}\n:::\n" for name in names)
    (folder / "en.md").write_text(f"# Own\n\n{text}\n\n{questions}", encoding="utf-8")
    return folder


def documents(folder, **options):
    """The worksheet and the key without their spaces, the notebook, and the warnings."""
    previewed = exogen.preview(folder, out=folder.parent / "out", **options)
    worksheet, notebook, key = previewed.files
    texts = (
        "".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf)) for pdf in (worksheet, key)
    )
    cells = "\n".join("".join(cell["source"]) for cell in json.loads(notebook.read_bytes())["cells"])
    return *(squeezed(text) for text in texts), cells, previewed.warnings


def squeezed(text):
    return "".join(unicodedata.normalize("NFKC", text).split())


def test_each_text_of_a_list_keeps_its_zeros(tmp_path):
    model = 'V = lab.given("V", ["5.007", "4.990", "5.0", "5.000", "4.9999999990"], "V"); lab.ask("q", Result(V.mean))'
    worksheet, key, notebook, _ = documents(write(tmp_path, model, "{{ table(V) }}"))
    assert "5.0074.9905.05.0004.9999999990" in worksheet
    assert "5.0074.9905.05.0004.9999999990" in key
    assert "[5.007, 4.990, 5.0, 5.000, 4.9999999990]" in notebook


@pytest.mark.parametrize(
    ("first", "second", "formula", "unit", "shown", "absent"),
    [
        ('2, "eV"', '"6.63e-34", "J*s"', "x / y", "Hz", ["1 eV = 1.6022×10−19 J", "3.204×10−19 J"], []),
        ('[20, 30], "cm"', '[0.6, 0.9], "ms"', "x / y", "m/s", ["1 cm = 10−2 m", "1 ms = 10−3 s"], []),
        ('25, "mL"', '"0.10", "mol/L"', "x * y", "mol", ["1 mL = 10−3 L", "0.025 L"], ["m3"]),
        ('50, "mL"', '8, "µmol/L"', "x * y", "µmol", ["0.050 L", "0.4 µmol"], []),
        ('25, "cm"', '2, "m"', "x + y", "m", ["1 cm = 10−2 m", "0.25 m"], []),
        ('25, "cm"', '20, "cm"', "x - y", "mm", ["1 cm = 10 mm", "250 mm"], []),
        ('36, "km"', '2, "h"', "x / y", "m/s", ["1 km = 103 m", "1 h = 3600 s"], []),
        ('3, "N"', '4, "m"', "x * y", "kJ", ["1 kJ = 103 J", "12 J = 0.012 kJ"], []),
        ('25, "mL"', '10, "mL"', "x / y", "", [], ["convert"]),
        ('2, "kΩ"', '3, "mA"', "x * y", "V", [], ["convert"]),
        ('30, "°"', '3, "cm"', "y * sin(x)", "cm", [], ["convert"]),
    ],
)
def test_the_key_shows_the_conversions_that_a_step_needs(tmp_path, first, second, formula, unit, shown, absent):
    asked = "r[0]" if "[" in first else "r"
    model = f'x = lab.given("x", {first}); y = lab.given("y", {second}); r = lab.derive("r", {formula}, "{unit}")'
    _, key, *_ = documents(write(tmp_path, f'{model}; lab.ask("q", Quantity({asked}))'))
    assert [words for words in shown if squeezed(words) not in key] == []
    assert [words for words in absent if words in key] == []


@pytest.mark.parametrize(("stated", "radians"), [("u=0.5", "0.008727"), ("u=2/60, step=1/60", "5.818×10−4")])
def test_the_uncertainty_of_an_angle_is_propagated_in_radians(tmp_path, stated, radians):
    model = f'i = lab.given("i", 30, "°", {stated}); lab.ask("q", Result(lab.derive("n", 2 * sin(i))))'
    _, key, *_ = documents(write(tmp_path, model))
    assert squeezed(f"{radians} rad") in key


def test_a_result_is_written_as_the_readings_beside_it(tmp_path):
    _, key, *_ = documents(write(tmp_path, 'lab.ask("q", Result(lab.given("C", 0.7771, "µF", u=0.0342)))'))
    assert squeezed("(0.777 ± 0.034) µF") in key
    assert exogen.format_result(0.7771, 0.0342, "µF") == "(7.77 ± 0.34)×10⁻¹ µF"


@pytest.mark.parametrize(("reference", "explained"), [(10.1, False), (12, True)])
def test_a_remark_may_depend_on_the_answer(tmp_path, reference, explained):
    model = f'lab.ask("q", Compatibility(lab.given("x", 10, u=0.2), lab.given("r", {reference})))'
    _, key, *_ = documents(write(tmp_path, model, remark='{% if answer == "no" %}Biased.{% endif %}'))
    assert ("Biased." in key) == explained


@pytest.mark.parametrize(
    ("convention", "sentence"),
    [("standard", "Questions 1.2 and 1.3 are exceptions"), ("expanded", "Question 1.2 is an exception")],
)
def test_the_heading_names_the_results_that_pin_their_own_factor(tmp_path, convention, sentence):
    asks = 'lab.ask("a", Result(x)); lab.ask("b", Result(x, k=2)); lab.ask("c", Result(x, confidence=95))'
    model = f'x = lab.given("x", [1.0, 1.2, 1.1]).mean; {asks}'
    worksheet, _, notebook, _ = documents(write(tmp_path, model), convention=convention)
    assert squeezed(sentence) in worksheet
    assert sentence in notebook


READ_OFF = 'x = lab.given("x", 12.34, "mL"); y = lab.given("y", 56.78, "mL"); lab.figure("f", draw, x, y{}); '
READ_OFF += 'lab.ask("q", Quantity(x))'


def test_a_value_read_off_the_authors_figure_has_its_tolerance(tmp_path):
    folder = write(tmp_path, READ_OFF.format(", within={x: 0.2}"), "{{ f }}")
    worksheet, key, notebook, warnings = documents(folder)
    assert ("12.34" in notebook + worksheet, "y = 56.78" in notebook, warnings) == (False, True, [])
    assert squeezed("to within 0.2 mL") in worksheet
    assert squeezed("from 12.14 mL to 12.54 mL") in key


@pytest.mark.parametrize(("text", "given"), [("{{ f }}", False), ("{{ f }} {{ x }}", True)])
def test_the_notebook_keeps_back_what_only_a_figure_shows(tmp_path, text, given):
    _, _, notebook, warnings = documents(write(tmp_path, READ_OFF.format(""), text))
    assert ("x = 12.34" in notebook) == given
    assert any("within=" in warning for warning in warnings) != given


@pytest.mark.parametrize("within", ["-1", '"0.2"', "{x.u: 1}", '{"x": 1}'])
def test_a_tolerance_that_means_nothing_is_refused(tmp_path, within):
    model = READ_OFF.format(f", within={within}").replace('12.34, "mL"', '12.34, "mL", u=0.1')
    with pytest.raises(exogen.ExogenError, match=r"within=|cannot be read off"):
        documents(write(tmp_path, model, "{{ f }}"))


@pytest.mark.parametrize("rows", ["", "zoe;1.2;\n", "zoe;1.2;return x\n"])
def test_a_function_on_paper_has_room_and_goes_to_the_teacher(tmp_path, rows):
    model = 'x = lab.given("x", 1.25); lab.ask("q", Quantity(x)); lab.ask("f", Function(double, x))'
    folder = write(tmp_path, model, "{{ x }}")
    with (folder / "model.py").open("a", encoding="utf-8") as file:
        file.write("def double(x):\n    return 2 * x\n")
    assert squeezed("Write the function below, or complete it in the notebook. def double(x):") in documents(folder)[0]
    (tmp_path / "class.csv").write_text("id,name\nzoe,Zoé Rue\n", encoding="utf-8")
    exogen.init(tmp_path / "work", exercises=[folder], roster=tmp_path / "class.csv", lang="en")
    exogen.generate(tmp_path / "work", pdf=False)
    table = "student;question;answer\nzoe;1.1;1.25\n" + rows
    (tmp_path / "paper.csv").write_text(table, encoding="utf-8")
    marks = exogen.grade(tmp_path / "work", [tmp_path / "paper.csv"]).results.students["zoe"].questions
    assert (marks["own.q"].status, marks["own.f"].status) == ("correct", "review")
