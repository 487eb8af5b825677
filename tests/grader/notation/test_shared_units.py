"""A unit that a model may use is a unit that a student may write, and the other way round."""

import math
from decimal import Decimal

import pytest

from exogen.metrology import unit_words
from exogen.metrology.units import from_pint, parse_unit, registry
from grader.notation import Unreadable, read_quantity

# Sizes in SI, from the SI brochure and the IAU's definitions.
SIZES = {
    **{"Mpc": 3.0856776e22, "al": 9.4607305e15, "ua": 1.4959787e11, "cps": 1, "coups/s": 1, "cpm": 1 / 60, "Bq": 1},
    **{"tr/min": 2 * math.pi / 60, "min": 60, "ppm": 1e-6, "ppb": 1e-9, "‰": 1e-3, "km/s/Mpc": 3.2407793e-20},
    **{"°": math.pi / 180, "′": math.pi / 10800, "'": math.pi / 10800, "″": math.pi / 648000, "°K": 1, "Nm": 1},
    **{"dB": 1, "dB(A)": 1, "dBm": 1, "dB/km": 1e-3, "dB/décade": 1, "Np": 1, "mag": 1, "mV/pH": 1e-3},
    **{"erg": 1e-7, "dyn/cm": 1e-3, "G": 1e-4, "gauss": 1e-4, "cP": 1e-3, "P": 0.1, "St": 1e-4, "Oe": 79.577472},
    **{"mAh": 3.6, "kWh": 3.6e6, "u": 1.660539e-27, "psi": 6894.757, "mmole/L": 1, "dioptries": 1, "δ": 1},
    **{"s·m^(-1/2)": 1, "V/Hz^0.5": 1, "mol par litre": 1000, "jours": 86400, "ans": 31557600, "gr": 1e-3},
}


@pytest.mark.parametrize(("spelling", "size"), SIZES.items())
def test_what_a_teacher_writes(spelling, size):
    model = parse_unit(spelling)
    assert model.scale == pytest.approx(size, rel=1e-6, abs=0)
    for written in (spelling, str(model)):
        student = from_pint(read_quantity(f"(4,7 ± 0,1) {written}", expect=str(model)).unit)
        assert student.is_like(model)
        assert student.scale == pytest.approx(size, rel=1e-6, abs=0)


def test_every_unit_that_a_model_may_use_is_read_from_a_student():
    misread = []
    for word in [*registry(), "Ms", "Gyr", "fL", "aF", "EJ"]:
        try:
            model = parse_unit(word)
        except ValueError:
            continue
        try:
            unit = read_quantity(f"4,7 {model}", expect=str(model)).unit
            student = parse_unit("") if unit is None else from_pint(unit)
        except Unreadable:
            student = None
        if not (student and student.is_like(model) and math.isclose(student.scale, model.scale)):
            misread.append(word)
    assert not misread


def test_every_symbol_that_a_student_may_write_serves_in_a_model():
    for symbol in unit_words.symbols():
        student, model = from_pint(read_quantity(f"1 {symbol}").unit), parse_unit(symbol)
        assert student.is_like(model), symbol
        assert (model.scale, model.offset) == pytest.approx((student.scale, student.offset), abs=0), symbol


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("20.5 degree_Celsius", "°C"),
        ("20.5 delta_degree_Celsius", "°C"),
        ("2.1 electron_volt", "eV"),
        ("2.1 kiloelectron_volt", "keV"),
        ("4.2 joule / gram / kelvin", "J/g/K"),
        ("9.8 meter / second ** 2", "m/s^2"),
        ("<Quantity(4.2, 'millimole / liter')>", "mmol/L"),
        ("3 µmols/L", "µmol/L"),
    ],
)
def test_what_python_prints(text, unit):
    assert from_pint(read_quantity(text).unit) == parse_unit(unit)


def test_a_ph_is_a_pure_number_with_or_without_its_name():
    assert not parse_unit("pH").factors
    assert all(from_pint(read_quantity(f"0,05 {name}", expect="").unit).is_pure for name in ("pH", "unité pH"))
    assert read_quantity("3 pH", expect="H").unit == registry().Unit("picohenry")


@pytest.mark.parametrize("other", ["", "%", "dBA", "dBm", "Np", "mag", "dB/km"])
def test_a_level_is_like_no_other(other):
    assert not parse_unit("dB").is_like(parse_unit(other))


def test_two_levels_make_no_result():
    with pytest.raises(Unreadable):
        read_quantity("63 dB ± 0,1 Np")


@pytest.mark.parametrize(
    ("text", "value", "uncertainty", "unit"),
    [
        ("120°08' ± 2'", "7208", "2", "arcminute"),
        ("A = (120°08' ± 0°02')", "7208", "2", "arcminute"),
        ("120° 08′ +/- 1,5′", "7208", "1.5", "arcminute"),
        ("120°08,3' ± 0,4'", "7208.3", "0.4", "arcminute"),
        (r"$120^\circ 08' \pm 2'$", "7208", "2", "arcminute"),
        ("On lit 120 deg 8 min, avec u = 2'", "7208", "2", "arcminute"),
        ("120°08' ± 0,05°", "7208", "3", "arcminute"),
        ("-0°30'", "-30", None, "arcminute"),
        ("2'", "2", None, "arcminute"),
        ("120° 8′ 30″", "432510", None, "arcsecond"),
        ('120°08\'30" ± 15"', "432510", "15", "arcsecond"),
        ("8'30''", "510", None, "arcsecond"),
    ],
)
def test_an_angle_is_read_in_its_last_field(text, value, uncertainty, unit):
    found = read_quantity(text, expect="°")
    assert (found.value, found.uncertainty) == (Decimal(value), uncertainty and Decimal(uncertainty))
    assert found.unit == registry().Unit(unit)


@pytest.mark.parametrize(("text", "part"), [("mol/Lt", "Lt"), ("kg.blorp-2", "blorp"), ("m+s", "+s")])
def test_the_unknown_part_is_named(text, part):
    with pytest.raises(ValueError, match="not a known unit") as refusal:
        parse_unit(text)
    assert refusal.value.part == part
