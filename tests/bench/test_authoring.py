from pathlib import Path

import pytest

from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import draw_part
from exogen.errors import ExogenError

PENDULUM = Path(__file__).parent / "exercises" / "pendulum"


def exercise(folder, body, text="{{ x }}", own_readings=False):
    folder.mkdir(exist_ok=True)
    lines = "".join(f"    {line}\n" for line in body.split("\n"))
    (folder / "model.py").write_text(f"from exogen import *\n\n\ndef build(lab):\n{lines}", encoding="utf-8")
    (folder / "en.md").write_text(f"# Title\n\n{text}\n\n::: question q\nGive it.\n:::\n", encoding="utf-8")
    return Exercise(folder, own_readings=own_readings)


def test_homework_is_drawn_as_if_nothing_were_own(tmp_path):
    folder = tmp_path / "pendulum"
    folder.mkdir()
    source = (PENDULUM / "model.py").read_text(encoding="utf-8")
    (folder / "model.py").write_text(source.replace(", own=True", "").replace(", shared=True", ""), encoding="utf-8")
    (folder / "en.md").write_bytes((PENDULUM / "en.md").read_bytes())
    with_own, without = (draw_part(Exercise(one), "seed") for one in (PENDULUM, folder))
    assert with_own.signature == without.signature
    assert with_own.statement("en").blocks[0].plain("en") == without.statement("en").blocks[0].plain("en")


@pytest.mark.parametrize(("own_readings", "start"), [(False, "A student measured"), (True, "Measure the length")])
def test_the_text_words_itself_for_the_bench(own_readings, start):
    part = draw_part(Exercise(PENDULUM, own_readings=own_readings), "seed")
    assert part.statement("en").blocks[0].plain("en").startswith(start)


def test_a_least_and_a_greatest_value_give_a_half_width(tmp_path):
    body = (
        'x_1, x_2 = lab.given("x_1", 10, "cm", own=True), lab.given("x_2", 13, "cm", own=True)\n'
        'x = lab.derive("x", (x_1 + x_2) / 2, "cm", half_width=abs(x_2 - x_1) / 2)\n'
        'lab.ask("q", Result(x))'
    )
    assert draw_part(exercise(tmp_path / "e", body, "{{ x_1 }}"), "seed")["u(x)"] == pytest.approx(1.5 / 3**0.5)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ("shared=True", "Add own=True"),
        ("own=True, from_file=True", "only a series"),
        ("own=True, plausible=3", "range"),
    ],
)
def test_keywords_of_own_readings_are_checked(tmp_path, keywords, cause):
    with pytest.raises(ExogenError, match=cause):
        exercise(tmp_path / "e", f'lab.ask("q", Quantity(lab.given("x", 1.5, {keywords})))').model()
