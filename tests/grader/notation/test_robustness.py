"""What must hold for any text at all."""

import math
import string
import time
from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exogen.messages import LANGUAGES, catalogue
from exogen.metrology.units import from_pint, registry
from grader.notation import Unreadable, read_choice, read_formula, read_quantity, read_units, readings

quick = settings(derandomize=True, deadline=None, max_examples=150, database=None)

VALUES = {"a": 2.0, "b": 3.0, "V_1": 5.0, "u(V_1)": 0.1}
PIECES = [
    *"0159.,; ()[]{}±+-*/^_=|√%°²⁻×\\'eabxmLk",
    "10",
    "V1",
    "u(",
    "sin",
    r"\frac",
    "oui",
    " pas ",
    " et ",
]
MARKS = st.sampled_from(",.")
POWERS = st.sampled_from(["e{}", "E{}", "×10^{}", " x 10^({})", "*10**{}", ".10^{}", r" \times 10^{{{}}}"])
RESULTS = st.sampled_from(
    [
        "({v} ± {u}){p} {unit}",
        "V = ({v}+/-{u}){p}\u00a0{unit}.",
        "{v}{p} {unit} +- {u}{p} {unit}",
        "{v}{p} ± {u}{p} {unit} (k = 2)",
        "V = {v}{p} {unit} ; u(V) = {u}{p} {unit}",
        r"$({v} \pm {u}){p}\,\mathrm{{{unit}}}$",
    ]
)


def read_every_way(text):
    """Anything but a reading or a refusal with its reasons is a failure."""
    for read in (quantities, units, formulas, choices, verdicts):
        try:
            read(text)
        except Unreadable as refusal:
            assert all(refusal.reason(lang).encode("utf-8") for lang in LANGUAGES)


def quantities(text):
    for reading in readings(text, expect="mL"):
        assert all(math.isfinite(number or 0) for number in (reading.value, reading.uncertainty))
        assert bool(reading.digits) == bool(reading.places) == (reading.value is not None)
        assert bool(reading.uncertainty_digits) == (reading.uncertainty is not None)
        assert reading.unit is None or 0 < from_pint(reading.unit).scale < math.inf


def units(text):
    assert all(0 < from_pint(unit).scale < math.inf for unit in read_units(text, expect="N"))


def formulas(text):
    assert not any(math.isinf(equation.right.evaluate(VALUES)) for equation in read_formula(text, VALUES))


def choices(text):
    assert read_choice(text, {"x": "la fiole", "y": "a/√3"}) in "xy"


def verdicts(text):
    assert read_choice(text, {"yes": "oui, biaisée", "no": "non, pas de biais"}) in ("yes", "no")


@quick
@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_no_text_crashes_a_reader(text):
    read_every_way(text)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "9^9^9^9",
            "1K" * 120,
            "V1.V1" * 118,
            "1e999999999",
            "1 m^99999999",
            "(" * 1000 + "1" + ")" * 1000,
            "9" * 10**6,
        ),
        *("(" * 299 + "1" + ")" * 299, "{" * 600, r"\frac" * 120, "√" * 240 + "a", "-" * 240 + "a"),
        *("a/ab" * 60, "√ab" * 80, "a^" * 120 + "a", "1 " + "mms." * 9 + "mms", "1 m" + "(" * 500, "|" * 600),
        *("1" + " 000" * 140, "u" * 600, "oui " * 150, "[" + "1, " * 190, "1=" * 299 + "1", "ﷺ" * 600),
        *("3 mille" * 80, "295 µg" + " en affine" * 55),
    ],
    ids=lambda text: ascii(text[:12]),
)
def test_no_text_hangs_a_reader(text):
    read_every_way("1 m")
    start = time.process_time()
    read_every_way(text)
    assert time.process_time() - start < 1


def test_nothing_is_evaluated(tmp_path):
    witness = tmp_path / "witness"
    read_every_way(f"open({str(witness)!r}, 'w')")
    assert not witness.exists()


@quick
@given(
    st.integers(-(10**6), 10**6),
    st.integers(1, 99),
    st.integers(1, 5),
    st.integers(-30, 30),
    MARKS,
    POWERS,
    RESULTS,
)
def test_notation_changes_neither_numbers_nor_digits(value, uncertainty, decimals, power, mark, times, form):
    v, u = (f"{Decimal(number).scaleb(-decimals):f}".replace(".", mark) for number in (value, uncertainty))
    found = read_quantity(form.format(v=v, u=u, p=times.format(power), unit="mol.L-1"), expect="mol/L")
    place = power - decimals
    assert (found.value, found.uncertainty) == (
        Decimal(value).scaleb(place),
        Decimal(uncertainty).scaleb(place),
    )
    assert list(found.places) == list(found.uncertainty_places) == [place]
    assert list(found.uncertainty_digits) == [len(str(uncertainty))]
    assert found.unit == registry().Unit("mol/L")


@quick
@given(st.floats(1e-90, 1e90) | st.floats(-1e90, -1e-90))
def test_a_printed_float_reads_back(number):
    assert [float(reading.value) for reading in readings(repr(number))] == [number]


def combine(parts):
    return st.tuples(parts, st.sampled_from("+-*/"), parts).map(
        lambda found: (f"({found[0][0]}){found[1]}({found[2][0]})", apply(found[0][1], found[1], found[2][1]))
    )


def apply(left, sign, right):
    with suppress(ZeroDivisionError):
        return left / right if sign == "/" else {"+": left + right, "-": left - right, "*": left * right}[sign]
    return math.nan


@quick
@given(st.recursive(st.sampled_from([*VALUES.items(), ("1,5", 1.5), ("a²", 4.0)]), combine, max_leaves=8))
def test_a_bracketed_formula_has_its_one_value(formula):
    text, value = formula
    found = [equation.right.evaluate(VALUES) for equation in read_formula(text, VALUES)]
    assert found == pytest.approx([value], nan_ok=True)


def test_both_languages_have_the_same_reasons_and_fields():
    def fields(lang):
        parse = string.Formatter().parse
        return {key: {part[1] for part in parse(text)} - {None} for key, text in catalogue("notation", lang).items()}

    assert fields("fr") == fields("en")
