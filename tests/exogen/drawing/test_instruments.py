import numpy as np
import pypdfium2
import pytest
import typst
from pytest import approx

from exogen.drawing.instruments import burette, dial, display, oscilloscope, ruler, targets, thermometer
from exogen.drawing.plots import Axis, histogram


@pytest.mark.parametrize(
    ("value", "graduation"), [(23.5, 1), (20, 1), (-1.25, 0.5), (36.9, 0.1), (0, 2), (18.3, 0.2), (99.9, 1)]
)
def test_thermometer_level_reads_as_the_value(parse, value, graduation):
    drawing = parse(thermometer(value, graduation=graduation, unit="°C", lang="fr"))
    level = drawing.points("liquid")[:, 1].min()
    assert drawing.read("number", "y", level) == approx(value, abs=graduation / 100)
    ticks = drawing.read("number", "y", drawing.segments("ticks")[:, 1])
    assert np.diff(ticks) == approx(graduation, rel=0.01)
    assert ticks[1] < value < ticks[-2]


def test_only_the_liquid_gives_the_value_away(parse):
    first, second = (parse(thermometer(value, graduation=1, unit="°C", lang="en")) for value in (23.5, 31))
    assert [a.get("class") for a, b in zip(first.root, second.root, strict=True) if a.attrib != b.attrib] == ["liquid"]
    assert first.texts("number") == ["20", "30", "40"]


def test_each_index_of_a_ruler_points_at_its_position(parse):
    positions = [20.2, 48.65, 129.9, 0.0]
    drawing = parse(ruler(np.array(positions), labels=list("ABCD"), graduation=0.1, unit="cm", lang="fr"))
    for index, position in enumerate(positions):
        tip = drawing.points("index", index)[0, 0]
        assert drawing.read("number", "x", tip, slice(2 * index, 2 * index + 2)) == approx(position, abs=1e-3)
    assert drawing.texts("label") == list("ABCD")
    assert drawing.width <= 480


def test_burette_is_read_downwards_at_the_bottom_of_the_meniscus(parse):
    drawing = parse(burette([0.05, 17.15], labels=["V_i", "V_f"], graduation=0.1, unit="mL", lang="fr"))
    assert drawing.texts("number") == ["0", "1", "17", "18"]
    for index, value in enumerate([0.05, 17.15]):
        _, rim, _, depth, *_ = drawing.coordinates("meniscus", index)
        numbers = slice(2 * index, 2 * index + 2)
        assert drawing.read("number", "y", rim + depth, numbers) == approx(value, abs=1e-3)
        assert drawing.read("number", "y", rim, numbers) < value
    assert drawing.read("number", "y", drawing.segments("ticks")[0, 1], slice(2)) == approx(0, abs=1e-3)


@pytest.mark.parametrize("period", [0.3, 2.3, 4.85, 5])
def test_oscilloscope_zero_crossings_are_half_a_period_apart(parse, period):
    drawing = parse(oscilloscope(period, per_division=0.5, unit="ms", lang="fr"))
    (left, top), _, (right, bottom), _ = drawing.points("screen")
    division = (right - left) / 10
    assert bottom - top == approx(8 * division)
    assert np.diff(drawing.segments("ticks")[:51, 0]) == approx(0.2 * division, abs=0.02)
    knots = drawing.points("trace")[::3]
    crossings = np.unique(knots[knots[:, 1] == (top + bottom) / 2, 0])
    assert len(crossings) >= 3
    assert np.diff(crossings) / division * 0.5 == approx(period / 2, abs=1e-3)
    assert drawing.texts("time-base") == ["0,5 ms/div"]


@pytest.mark.parametrize(
    ("value", "full_scale", "divisions", "numbers"),
    [(6.35, 10, 100, range(11)), (1.45, 3, 30, range(4)), (0, 15, 75, range(16)), (300, 300, 150, None)],
)
def test_dial_needle_points_between_the_right_ticks(parse, value, full_scale, divisions, numbers):
    drawing = parse(dial(value, full_scale=full_scale, divisions=divisions, unit="V", lang="en"))
    ticks = drawing.segments("ticks")
    x1, y1, x2, y2 = np.vstack([ticks[[0, -1]], drawing.segments("needle")]).T
    first, last, needle = np.arctan2(x2 - x1, y1 - y2)
    assert (needle - first) / (last - first) * divisions == approx(value / full_scale * divisions, abs=0.1)
    assert len(ticks) == divisions + 1
    assert drawing.numbers("number") == list(numbers or range(0, 301, 20))
    assert drawing.width <= 480


def test_a_value_that_cannot_be_read_is_refused():
    with pytest.raises(ValueError, match="cannot be read"):
        oscilloscope(60, per_division=5, unit="ms", lang="fr")
    with pytest.raises(ValueError, match="not on a dial"):
        dial(11, full_scale=10, divisions=50, unit="V", lang="fr")
    with pytest.raises(ValueError, match="cannot show"):
        thermometer(20, graduation=0, unit="°C", lang="fr")


def test_display_lights_the_segments_of_each_digit(parse):
    drawing = parse(display("−10.8", unit="kΩ"))
    strokes = drawing.segments("segments")
    assert len(strokes) == 1 + 2 + 6 + 7
    assert strokes[:9, ::2].max() < drawing.points("point")[0, 0] < strokes[9:, ::2].min()
    assert drawing.texts("unit") == ["kΩ"]
    assert parse(display("<O.L>", unit="Ω")).texts("reading") == ["<O.L>"]


def test_impacts_are_placed_in_radii_with_y_upwards(parse):
    drawing = parse(targets([[(0, 0), (0.5, 0.25)], [(1.6, 0)], []], labels=["A", "B", "C"]))
    left, middle, radius, *_ = drawing.coordinates("target")
    impacts = (drawing.points("impacts") - [left + radius, middle]) / radius
    assert impacts == approx(np.array([[0, 0], [0.5, -0.25]]), abs=1e-3)
    assert drawing.points("impacts", 1)[0, 0] < 2 * drawing.width / 3


def test_typst_sets_the_signs_of_units_with_its_own_fonts(tmp_path):
    svg = histogram([1e-5, 2e-5], axis=Axis("λ", "µΩ·°C⁻¹"), lang="fr")
    (tmp_path / "figure.svg").write_text(svg, encoding="utf-8")
    source = tmp_path / "page.typ"
    source.write_text('#set page(width: auto, height: auto, margin: 0pt)\n#image("figure.svg")', "utf-8")
    page = pypdfium2.PdfDocument(typst.compile(source, ignore_system_fonts=True))[0]
    assert page.get_size() == approx((230, 150))
    text = page.get_textpage().get_text_range()
    assert all(sign in text for sign in "λ°·⁻")
