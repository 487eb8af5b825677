import pytest

from exogen.metrology.units import parse_unit, si_unit


@pytest.mark.parametrize(
    ("text", "shown", "scale", "base"),
    [
        ("mol/L", "mol·L⁻¹", 1000, "m⁻³·mol"),
        ("m.s-1", "m·s⁻¹", 1, "m·s⁻¹"),
        ("kJ/(K*kg)", "kJ·K⁻¹·kg⁻¹", 1000, "m²·s⁻²·K⁻¹"),
        ("J/K/kg", "J·K⁻¹·kg⁻¹", 1, "m²·s⁻²·K⁻¹"),
        ("g/cm^3", "g·cm⁻³", 1000, "kg·m⁻³"),
        ("μF", "µF", 1e-6, "kg⁻¹·m⁻²·s⁴·A²"),
        ("kohm", "kΩ", 1000, "kg·m²·s⁻³·A⁻²"),
        ("1/min", "min⁻¹", 1 / 60, "s⁻¹"),
        ("%", "%", 0.01, ""),
    ],
)
def test_spelling_size_and_dimension(text, shown, scale, base):
    unit = parse_unit(text)
    assert (str(unit), unit.scale, str(si_unit(unit.dimension))) == (shown, pytest.approx(scale), base)


def test_a_temperature_has_an_offset_and_its_uncertainty_none():
    celsius, kelvin = parse_unit("°C"), parse_unit("K")
    assert celsius.convert(20, kelvin) == pytest.approx(293.15)
    assert celsius.difference.convert(0.3, kelvin) == pytest.approx(0.3)
    assert parse_unit("°C/s").offset == 0


@pytest.mark.parametrize("text", ["blorp", "m)", "m+s", "3 m"])
def test_what_is_no_unit_is_refused(text):
    with pytest.raises(ValueError, match="unit"):
        parse_unit(text)
