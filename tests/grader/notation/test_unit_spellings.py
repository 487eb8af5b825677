import pytest

from exogen.metrology import unit_words
from exogen.metrology.units import from_pint, registry
from grader.notation import Unreadable, read_quantity, read_units

SPELLINGS = {
    "mol/L": [
        *("mol/L", "mol.L-1", "mol·L⁻¹", "mol L^{-1}", "mol / l", "mol*L**-1", "mol.L^(-1)", "mol L -1"),
        *(r"\mathrm{mol\cdot L^{-1}}", r"\frac{\text{mol}}{\text{L}}", "moles par litre", "molL-1", "mol/ℓ"),
    ],
    "molar": ["M"],
    "mL": ["ml", "mL", "millilitres", "Milliliter"],
    "cm**3": ["cm3", "cm³", "cm^3", "centimètres cubes", "cubic centimetres"],
    "microfarad": ["µF", "μF", "uF", r"\mu F", r"\mu\mathrm{F}", "microfarads"],
    "ohm": ["\u03a9", "\u2126", "Ohms", "ohm", r"\Omega", "OHM"],
    "kiloohm": ["kΩ", "k Ohm", "kohms", "KOhm", "kilo-ohms", r"\mathrm{k}\Omega", "k Ω"],
    "degC": ["°C", "degC", "℃", "° C", "ºC", "degrés Celsius", r"^\circ C", r"^{\circ}\mathrm{C}", "°c"],
    "K": ["K", "°K", "kelvins"],
    "J/K/kg": ["J/K/kg", "J/(kg.K)", "J·K⁻¹·kg⁻¹", "J.kg-1.K-1", "J (kg K)^-1", "J/kg.K-1", "J/kgK"],
    "J/delta_degC/g": ["J/g/°C", "J.g-1.°C-1"],
    "m/s": ["[m/s]", "(m/s)", "m.s-1", "m s-1", "mètres par seconde", "metres per second"],
    "m/s**2": ["m/s²", "m/s2", "m.s-2", "m/s/s", "metres per second squared"],
    "1/s": ["s-1", "1/s", "/s", "s⁻¹"],
    "s": ["secondes", "sec", "s."],
    "kg": ["kg", "Kg", "kilogrammes"],
    "N*m": ["N.m", "Nm", "N m", "newton-mètre", "N×m"],
    "percent": ["%", r"\%", "pour cent"],
    "degree": ["°", "deg", "degrés"],
    "1/m": ["dioptries", "δ"],
    "s/m**0.5": ["s·m^(-1/2)", "s/m^0.5"],
    "mL/L": ["mL/L"],
}


@pytest.mark.parametrize(("text", "unit"), [(text, unit) for unit in SPELLINGS for text in SPELLINGS[unit]])
def test_a_spelling_alone_and_after_a_number(text, unit):
    assert read_units(text)[0] == registry().Unit(unit)
    for answer in (f"4,7 {text}", f"(4,7 ± 0,1) {text}"):
        assert read_quantity(answer).unit == registry().Unit(unit)


@pytest.mark.parametrize(
    ("text", "expect", "units"),
    [
        ("ms-1", "m/s", ["m/s"]),
        ("ms-1", "Hz", ["1/ms"]),
        ("ms-1", None, ["m/s", "1/ms"]),
        ("ms", "m/s", ["ms"]),
        ("mms-1", "m/s", ["mm/s"]),
        ("mm", "m²", ["mm"]),
        ("C", "°C", ["degC"]),
        ("C", registry().Unit("K"), ["degC"]),
        ("C", None, ["coulomb"]),
        ("degrés", "°C", ["degC"]),
        ("J/kg.K", "J·K⁻¹·kg⁻¹", ["J/kg/K"]),
        ("J/kg.K", "J·K/kg", ["J*K/kg"]),
        ("J/kg.K", None, ["J/kg/K", "J*K/kg"]),
        ("W/mK", "W/(m·K)", ["W/m/K"]),
        ("J/g/C", "J/(kg·K)", ["J/g/delta_degC"]),
        ("mv", "V", ["mV"]),
        ("hz", "Hz", ["Hz"]),
        ("m A", "A", ["mA"]),
        ("M Ohm", "Ω", ["megaohm"]),
        ("mAh", "C", ["mA*hour"]),
        ("kg", "mL", ["kg"]),
        ("S", "s", ["siemens"]),
        ("s.m^(-1/2)", "s·m^(-1/2)", ["s/m**0.5"]),
        ("[F] = kg.m.s-2", "N", ["kg*m/s**2"]),
        ("N = kg·m/s²", "N", ["kg*m/s**2"]),
        ("1 N = 1 kg m s^-2", "N", ["kg*m/s**2"]),
        ("kgm/s2", None, ["kg*m/s**2"]),
        ("en J/m", "N", ["J/m"]),
        ("sans unité", "", [""]),
        ("1", "", [""]),
    ],
)
def test_the_unit_wanted_settles_a_spelling(text, expect, units):
    assert read_units(text, expect=expect) == [registry().Unit(unit) for unit in units]


@pytest.mark.parametrize(
    "text",
    [
        *(
            "a",
            "at",
            "pas",
            "un",
            "ma",
            "as",
            "mon",
            "the",
            "point",
            "cup",
            "je ne sais pas",
            "1000 kg",
            "m/",
        ),
        *("m^99999999", "m^99", "m^0", "((m^9)^9)^9", "Gm^12", "m + s", "M.L.T-2.x", "m." * 50 + "m", "2"),
    ],
)
def test_what_is_no_unit(text):
    with pytest.raises(Unreadable):
        read_units(text)


def test_an_unreadable_expected_unit_is_the_callers_error():
    with pytest.raises(ValueError, match="expected unit"):
        read_quantity("3 m", expect="glorp")


def test_every_symbol_keeps_its_size_through_our_own_units():
    for symbol, name in unit_words.symbols().items():
        (unit,) = read_units(symbol)
        size = registry().Quantity(1.0, name).to_base_units().magnitude
        assert from_pint(unit).scale + from_pint(unit).offset == pytest.approx(size, rel=1e-9, abs=0), symbol
