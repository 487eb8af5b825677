"""Degrees and minutes, steps with no end in decimals, and levels, from the model to the mark."""

import json
import pickle
import textwrap

import pypdfium2
import pytest

import exogen
from exogen.assignment.settings import Settings
from exogen.assignment.sheet import Sheet
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import part_from
from exogen.metrology.angles import read_angle
from grader.marking.follow_through import Trail
from grader.marking.judge import judge

# u(A) = 3.5′/√3 = 2.0207′. D: mean 38°12′, s = √(40/4) = 3.1623′, u = 1.4142′.
# L = 10 log10(2×10⁶) = 63.0103 dB, u = 10/ln 10 × 5 % = 0.21715 dB
MODEL = """
    A = lab.given("A", "60°04'", "°", step=1 / 60, half_width="3.5'")
    D = lab.given("D", ["38°08'", "38°10'", "38°12'", "38°14'", "38°16'"], "°", step="1'")
    B = lab.given("B", "-0°08'30''", "°")
    x = lab.given("x", 10.3, "mm", step=1 / 3, half_width=1 / 6)
    y = lab.given("y", 12.5, "°", step=0.5)
    I, I_0 = lab.given("I", 2e-6, "W/m^2", relative_u=0.05), lab.given("I_0", 1e-12, "W/m^2")
    lab.ask("u", Quantity(A.u))
    lab.ask("apex", Result(A))
    lab.ask("mean", Result(D.mean))
    lab.ask("level", Result(lab.derive("L", 10 * log(I / I_0) / log(10), "dB")))
"""
TEXT = "{{ A }} {{ A.half_width }} {{ B }} {{ x }} {{ x.half_width }} {{ y }} {{ I }} {{ I_0 }}\n\n{{ table(D) }}\n\n"


def write(folder, model, text="", questions=("u", "apex", "mean", "level")):
    folder.mkdir(exist_ok=True)
    body = textwrap.indent(textwrap.dedent(model), "    ")
    (folder / "model.py").write_text(f"from exogen import *\n\ndef build(lab):{body}", encoding="utf-8")
    prompts = "".join(f"::: question {name}\nWell?\n:::\n\n" for name in questions)
    (folder / "en.md").write_text(f"# Prism\n\n{text}{prompts}", encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def prism(tmp_path_factory):
    return write(tmp_path_factory.mktemp("exercises") / "prism", MODEL, TEXT)


def marked(folder, convention, name, text=None):
    """The key's answer, and the credit of `text` or else of that answer."""
    settings = Settings(exercises=["prism"], language="en", convention=convention)
    part = part_from(Exercise(folder, settings.rules), {})
    item = Sheet("AAA-AAAA", [], settings, [part]).items_of(part)[name]
    key = item.question.answer(part.solution, item.words)
    return key, judge(item, text or key, Trail(part.solution, settings.policy)).credit


@pytest.mark.parametrize(
    ("convention", "name", "key"),
    [
        ("standard", "u", "2.0′"),
        ("standard", "apex", "60°04.0′ ± 2.0′"),
        ("standard", "mean", "38°12.0′ ± 1.4′"),
        ("standard", "level", "(63.01 ± 0.22) dB"),
        ("one-digit", "u", "3′"),
        ("one-digit", "apex", "60°04′ ± 3′"),
        ("one-digit", "mean", "38°12′ ± 2′"),
        ("expanded", "apex", "60°04.0′ ± 4.1′"),
        ("expanded", "mean", "38°12.0′ ± 4.0′"),  # t = 2.776
    ],
)
def test_the_key_reads_as_a_teacher_writes_and_earns_full_marks(prism, convention, name, key):
    assert marked(prism, convention, name) == (key, 1)


@pytest.mark.parametrize(
    ("convention", "name", "text"),
    [
        ("standard", "u", "2'"),
        ("standard", "u", "0.034°"),
        ("standard", "apex", "60°04' ± 2'"),
        ("standard", "apex", "(60°04' ± 0°02')"),
        ("standard", "apex", "(60.067 ± 0.034)°"),
        ("standard", "mean", "38°12' ± 1.4'"),
        ("standard", "mean", '38°12\'00" ± 85"'),
        ("one-digit", "apex", "60°04' ± 2.1'"),
        ("one-digit", "apex", "(60.07 ± 0.04)°"),
        ("expanded", "mean", "38°12' ± 4'"),
    ],
)
def test_an_angle_is_right_in_degrees_or_in_minutes(prism, convention, name, text):
    assert marked(prism, convention, name, text)[1] == 1


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("apex", "60°04' ± 2.021'"),
        ("apex", "60°04' ± 3.5'"),
        ("apex", "60°09' ± 2.0'"),
        ("level", "63.01 ± 0.22"),
        ("level", "(63.01 ± 0.22) dBm"),
        ("level", "(63.01 ± 0.22) Np"),
    ],
)
def test_a_fault_in_an_angle_or_a_level_costs_its_share(prism, name, text):
    assert 0 < marked(prism, "standard", name, text)[1] < 1


def test_a_sheet_prints_no_noise(prism, tmp_path):
    exogen.preview(prism, out=tmp_path, lang="en")
    for name in ("worksheet.pdf", "key.pdf"):
        pages = pypdfium2.PdfDocument(tmp_path / name)
        text = "".join("".join(page.get_textpage().get_text_range().split()) for page in pages)
        assert all(shown in text for shown in ("60°04′", "3.5′", "−8′30″", "38°08′", "10.333mm", "0.1667mm", "12.5°"))
        assert "6666" not in text
        assert "33333" not in text
    cells = json.loads((tmp_path / "worksheet.ipynb").read_text(encoding="utf-8"))["cells"]
    source = "".join("".join(cell["source"]) for cell in cells)
    for shown in (r"60^{\circ}04'", "| 38°08′ |", "A = 60 + 4/60", "[38 + 8/60, ", "B = -(0 + 8/60 + 30/3600)"):
        assert shown in source


def test_an_angle_crosses_to_another_process():
    assert pickle.loads(pickle.dumps(read_angle("120° 8′ 30″"))).text("fr") == "120°08′30″"


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ('lab.derive("y", lab.given("G", 3, "dB"), "Np")', "never converted"),
        ('lab.derive("y", lab.given("G", 3, "dB"), "dBm")', "never converted"),
        ('lab.derive("y", lab.given("a", 3, "Np/km") * lab.given("d", 2, "km"), "dB")', "never converted"),
        ('lab.derive("y", lab.given("G", 3, "dB") + lab.given("H", 1, "Np"), "dB")', "never converted"),
        ('lab.derive("y", lab.given("N", 3000, "tr/min"), "Hz")', "a turn counts 2π"),
        ('lab.given("c", 3, "mol/Lt")', "'Lt' is unknown"),
    ],
)
def test_what_a_model_may_not_do(tmp_path, lines, words):
    with pytest.raises(exogen.ExogenError, match=words):
        Exercise(write(tmp_path / "levels", f"\n{lines}"), Settings(exercises=["levels"]).rules).model()


def test_levels_add_and_convert_as_the_author_writes():
    inputs = {"P": "10 ± 1 dBm", "a": "0.2 dB/km", "d": "5000 m"}
    assert exogen.calc("P - a*d", inputs, unit="dBm", draws=1000).result == "(9.0 ± 1.0) dBm"
    assert exogen.calc("G/8.686", {"G": "8.686 ± 0.1 dB"}, unit="Np", draws=1000).value == pytest.approx(1)
