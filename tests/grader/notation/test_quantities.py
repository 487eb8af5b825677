"""Numbers and results. A reading is written here as "value ± uncertainty", with every digit it keeps."""

from decimal import Decimal, localcontext

import pytest

from exogen.metrology.units import registry
from grader.notation import Unreadable, read_quantity, readings


def numbers(reading):
    return reading.value, reading.uncertainty


def expected(text):
    value, _, uncertainty = text.partition("±")
    return tuple(Decimal(part) if part.strip() else None for part in (value, uncertainty))


NUMBERS = {
    "9.94": [
        *("9,94", "9.94", "+9,94", " 9,94 ", "9,94.", "np.float64(9.94)", "[9.94]", "(9,94)", "９.９４"),
        *("x = 9,94", "E_N ≈ 9,94", "Pente : 9,94", "$9{,}94$", r"\(z \approx 9.94\)", "z ~ 9.94", "~9.94"),
        *("environ 9,94", "Le volume vaut 9,94", "The ratio is 9.94", "9,94)", "(9,94", "9,94 (sans unité)"),
        *("z = 9,94 > 2", "z = 9,94 > 2 donc incompatibles", "9,94 (3 c.s.)", "'9.94'", "z = 9,9412 ≈ 9,94"),
        *("z = |a - b|/u = 9,94", "z = 4,97/0,5 = 9,94", "Finalement, z = 9,94", "V1 = 9,94", "9.94e0"),
    ],
    "0.5": [",5", ".5", "1/2", "½", "5e-1"],
    "2": ["k = 2", "2", "z = 2", "2."],
    "40984": ["40 984", "40\u2009984", "40\u00a0984", "40\u202f984", r"40\,984", "40'984", "40_984"],
    "1234.5": ["1,234.5", "1 234,5", "1.234,5", "1234,5"],
    "1234567": ["1,234,567", "1.234.567", "1 234 567"],
    "3.14159": ["3,141 59"],
    "0.123": ["0,123"],
    "-3.4": ["-3,4", "−3,4", "–3.4", "- 3,4", "a = -3,4"],
    "0.034": [
        *("3.4e-2", "3,4E-2", "3.4e-02", "3,4 e-2", "3,4×10^-2", "3,4 x 10^(-2)", "3.4*10**-2", "3,4·10⁻²"),
        *("3,4.10^-2", "3.4.10^-2", "3,4.10-2", "3,4 10^-2", "3,4 10-2", "3,4x10-2", "3,4 X 10^ -2"),
        *(r"3{,}4 \times 10^{-2}", r"3.4\cdot10^{-2}", "3.4 \times 10^{-2}", r"3.4 \\times 10^{-2}"),
        *("3.4*10e-2", "3,4.10e-2", "3.4*1e-2", "3,4×10^−2", "3,4×10-²", "3,4 . 10^-2", "3,4e^-2"),
    ],
    "0.007": ["7.10^-3", "7.10-3", "7.10⁻³", "7 10^-3", "7.10**(-3)", "7.e-3"],
    "0.0071": ["7.10e-3", "7.10×10^-3", "7,10.10^-3"],
    "0.000512": ["5.12.10^-4"],
    "0.001": ["10^-3", "10⁻³", "10**(-3)", "10-3", "1/1000"],
    "-0.001": ["-10^-3"],
    "0.03141": ["3,141 10^-2", "3,141 10-2"],
    "1234": ["1,234×10³"],
    "200": ["2.10²", "2.10^2", "2e+2"],
}


@pytest.mark.parametrize(("text", "value"), [(text, value) for value in NUMBERS for text in NUMBERS[value]])
def test_a_number_has_one_reading(text, value):
    assert [(*numbers(reading), reading.unit) for reading in readings(text)] == [(Decimal(value), None, None)]


@pytest.mark.parametrize(
    "text",
    [
        *("(9,94 ± 0,07) mL", "9,94 ± 0,07 mL", "9.94+/-0.07 mL", "9.94 +- 0.07 ml", "9,94 + / - 0,07mL"),
        *("9,94 mL ± 0,07 mL", "9,94 mL ± 70 µL", "9,94 mL ± 0,07", "9,94(7) mL", "9,94 (0,07) mL"),
        *(
            "9,94 (± 0,07) mL",
            "9,94 mL (± 0,07 mL)",
            "(9,94 ± 0,07 mL)",
            "(9,94 ± 0,07 mL",
            "9,94 ± 0,07) mL",
        ),
        *("[9,94 ± 0,07] mL", "(9,94 ± 0,07) [mL]", "(9,94 ± 0,07) (mL)", "(9,94) ± (0,07) mL"),
        *("(9,94 mL) ± (0,07 mL)", "V = (9,94 ± 0,07) mL.", "(9,94\u00a0±\u00a00,07)\u202fmL"),
        *(r"$V = (9{,}94 \pm 0{,}07)\,\mathrm{mL}$", r"\left(9.94\pm0.07\right)~\text{mL}"),
        *(r"\SI{9.94 \pm 0.07}{mL}", "np.float64(9.94) ± np.float64(0.07) mL", "9,94 plus ou moins 0,07 mL"),
        *("V = 9,94 mL ; u(V) = 0,07 mL", "V = 9,94 mL, u = 0,07 mL", "V=9.94mL,u=0.07mL"),
        *("V = 9,94 mL\nu_V = 0,07 mL", "u(V) = 0,07 mL et V = 9,94 mL", "V = 9,94 mL avec U(V) = 70 µL"),
        *("V = 9,94 mL u(V) = 0,07 mL", "9,94 mL (u = 0,07 mL)", "V = 9,94 mL ; ΔV = 0,07 mL"),
        *("9,94 mL avec une incertitude-type de 0,07 mL", "9.94 mL with an uncertainty of 0.07 mL"),
        *(
            "(9,94 ± 0,07) mL (k = 2)",
            "(9,94 ± 0,07) mL, k=2",
            "9,94 ± 0,07 mL à 95 %",
            "9.94 ± 0.07 mL at 95%",
        ),
        *("9,94 ± 0,07 mL (95 %)", "9,94 ± 0,07 mL (k = 2, 95 %)", "9.94 ± 0.07 mL (95% confidence)"),
        *("9,94 ± 0,07 mL avec un niveau de confiance de 95 %", "V = 9,94 mL ; U = 0,07 mL (k = 2)"),
        *(
            "9,94 mL à 0,07 mL près",
            "V (mL) = 9,94 ± 0,07",
            "V en mL : 9,94 ± 0,07",
            "V ± u = 9,94 ± 0,07 mL",
        ),
        *("(994 ± 7)e-2 mL", "(0,994 ± 0,007)×10¹ mL", "(99.4 +/- 0.7) 10^-1 mL", "994(7)e-2 mL"),
        *("(994 ± 7).10-2 mL", "9.94e0 ± 7e-2 mL", "(99,4×10^-1 ± 7×10^-2) mL", "9,94 ± 0.07 millilitres"),
        *("V ∈ [9,87 ; 10,01] mL", "[9.87, 10.01] mL", "[9,87 mL ; 10,01 mL]", "]9,87;10,01[ mL"),
        *("entre 9,87 et 10,01 mL", "9,87 mL < V < 10,01 mL", "[987 ; 1001]×10^-2 mL", "[ 9.87 10.01] mL"),
    ],
)
def test_forms_of_one_result(text):
    found = [(*numbers(reading), reading.unit) for reading in readings(text, expect="mL")]
    assert found == [(Decimal("9.94"), Decimal("0.07"), registry().Unit("mL"))]


@pytest.mark.parametrize(
    ("text", "expect", "fair"),
    [
        ("1,234", None, ["1.234", "1234"]),
        ("1.234", None, ["1.234"]),
        ("9,940 ± 0,069", None, ["9.940 ± 0.069"]),
        ("1,234 ± 12", None, ["1234 ± 12", "1.234 ± 12"]),
        ("12,345 ± 1,234", None, ["12.345 ± 1.234", "12345 ± 1234"]),
        ("3.43 ± 0.02 ×10^-2", None, ["0.0343 ± 0.0002", "3.43 ± 0.0002"]),
        ("3.432 ± 0.02 ×10^-2", None, ["3.432 ± 0.0002", "0.03432 ± 0.0002"]),
        ("0.0342 ± 9.7e-05", None, ["0.0342 ± 0.000097"]),
        ("9.940 ± 6.9e-2", None, ["9.940 ± 0.069"]),
        ("1.2 ± 3.0e-2", None, ["1.2 ± 0.03", "0.012 ± 0.03"]),
        ("3.43 m ± 0.02e-2 m", None, ["3.43 ± 0.0002"]),
        ("x = 3.43 ; u = 0.02e-2", None, ["3.43 ± 0.0002"]),
        ("-(3,4 ± 0,1)", None, ["-3.4 ± 0.1"]),
        ("9,94 mL ± 0,7 %", "mL", ["9.94 ± 0.06958"]),
        ("(9,94 ± 0,7 %) mL", "mL", ["9.94 ± 0.06958"]),
        ("9,94 ± 0,7 % mL", "mL", ["9.94 ± 0.06958"]),
        ("9,94 ± 0,7 %", "mL", ["9.94 ± 0.06958"]),
        ("9,94 ± 0,7 %", "", ["9.94 ± 0.06958", "9.94 ± 0.7"]),
        ("9,94 ± 0,7 %", "%", ["9.94 ± 0.7", "9.94 ± 0.06958"]),
        ("(9,94 ± 0,7) %", "mL", ["9.94 ± 0.7"]),
        ("45 % ± 2 %", "%", ["45 ± 2"]),
        ("-20 V ± 1 %", "V", ["-20 ± 0.2"]),
        ("95 %", "%", ["95"]),
        ("r = 95 %", "%", ["95"]),
        ("Le rendement est de 95 %", "%", ["95"]),
        ("80 ± 95 %", "%", ["80 ± 95", "80 ± 76"]),
        ("20,0 °C ± 0,3 K", "°C", ["20 ± 0.3"]),
        ("2,0 min ± 30 s", "s", ["2 ± 0.5"]),
        ("30,0° ± 6'", "°", ["30 ± 0.1"]),
        ("± 0,07 mL", "mL", ["± 0.07"]),
        ("u(V) = 0,07 mL", "mL", ["0.07", "±0.07"]),
        ("U (k = 2) = 0,15 mL", "mL", ["0.15"]),
        ("U = 4,50 V ; u(U) = 0,02 V", "V", ["4.5 ± 0.02"]),
        ("u = 0,069 mL = 0,7 %", "mL", ["0.7", "0.069"]),
        ("V = 9,94 mL = 0,00994 L", "mL", ["0.00994", "9.94"]),
        ("12.3(1.2)", None, ["12.3 ± 1.2"]),
        ("0,125 1/s", "Hz", ["0.125"]),
        ("[12,16]", None, ["12.16", "14 ± 2"]),
        ("[1,2 ; 1,4]×10^3", None, ["1300 ± 100"]),
        ("(1.235 ± 0.068)×10⁴ J·K⁻¹·kg⁻¹", "J/(kg·K)", ["12350 ± 680"]),
        ("6.10-2 mol.L-1", "mol/L", ["0.06"]),
        ("3 eV", "J", ["3"]),
    ],
)
def test_fair_readings_in_order(text, expect, fair):
    assert [numbers(reading) for reading in readings(text, expect=expect)] == list(map(expected, fair))


@pytest.mark.parametrize(
    ("text", "digits", "places", "uncertainty_digits", "uncertainty_places"),
    [
        ("9,940", [4], [-3], [], []),
        ("300", [1, 2, 3], [0, 1, 2], [], []),
        ("300,0", [4], [-1], [], []),
        ("0,00", [1, 2, 3], [-2], [], []),
        ("0,0120", [3], [-4], [], []),
        ("3,0×10²", [2], [1], [], []),
        ("7.10^-3", [1], [-3], [], []),
        ("10^-3", [1], [-3], [], []),
        ("(1.235 ± 0.068)×10⁴", [4], [1], [2], [1]),
        ("12350 ± 680", [4, 5], [0, 1], [2, 3], [0, 1]),
        ("9,940(70)", [4], [-3], [2], [-3]),
        ("9,94 mL ± 70 µL", [3], [-2], [1, 2], [-3, -2]),
        ("9,94 mL ± 0,70 %", [3], [-2], [2], [-3]),
        ("± 0,070", [], [], [2], [-3]),
        ("[9,87 ; 10,01]", [3], [-2], [1], [-2]),
        ("[9,871 ; 10,009]", [4], [-3], [2], [-3]),
        ("[9,87 ; 10,02]", [3], [-2], [1], [-2]),
    ],
)
def test_digits_and_places(text, digits, places, uncertainty_digits, uncertainty_places):
    found = read_quantity(text)
    assert [list(found.digits), list(found.places)] == [digits, places]
    assert list(found.uncertainty_digits) == uncertainty_digits
    assert list(found.uncertainty_places) == uncertainty_places


def test_a_percentage_and_an_interval_say_so():
    assert read_quantity("9,94 mL ± 0,7 %").percent == Decimal("0.7")
    assert read_quantity("(9,94 ± 0,7) %").percent is None
    assert read_quantity("[1 ; 2]").is_interval
    assert not read_quantity("1,5 ± 0,5").is_interval


def test_the_symbol_in_a_label_is_not_a_unit():
    assert read_quantity("u(V) = 0,07", expect="V").unit is None
    assert read_quantity("u (V) = 0,07", expect="V").unit is None


def test_the_callers_decimal_precision_rounds_nothing():
    with localcontext(prec=2):
        assert numbers(read_quantity("-1,2345e3 mL ± 678 µL")) == expected("-1234.5 ± 0.678")


REFUSED = {
    "empty": ["", "  ", "$$", "."],
    "no-number": ["je ne sais pas", "mL", "V = ?", "None", "..?"],
    "not-finite": ["nan", "inf", "-inf mL", "9.94 ± nan", "np.float64(nan)", "∞"],
    "out-of-range": ["1e999999999", "1e-400", "10^999", "0e999999999", "(1 ± 1e99)e99"],
    "calculation": [
        "1/3",
        "1/0",
        "0,22/√10",
        "2*3",
        "9^9^9^9",
        "12.3/4.5",
        "9,87 - 10,01",
        "10-12",
        "3,4×103",
    ],
    "number": ["1,2,3", "9.94.5", "3,4.10"],
    "negative": ["9,94 ± -0,07"],
    "interval": ["[9.94, 0.07]", "[1 m ; 200 cm]", "[20 °C ; 300 K]"],
    "two-units": ["9,94 mL ± 0,07 g", "U = 4,5 V ; u = 2 A"],
    "unfilled": ["{m:.3f} ± {u:.3f} mL"],
    "unknown-unit": ["9,94 patates", "3 pas", "5 a", "9,94 SI", "2 at"],
    "too-long": ["1" * 100, "(" * 1000],
    "strange-sign": ["9\x0094", "9,94\ud800"],
    "several": [
        *("9,94 ; 9,95", "(9.94, 0.07)", "9, 94", "a = 3 mL ; b = 9 mL", "9 = 12"),
        *("9,94 mL = 9,94 L", "u = 0,07 ; u = 0,14", "9,94 ± u = 0,07", "1 ; 2 ; 3", "9,94 ; mL", "12:30"),
        *("3 g = 3 mL", "9,94 = 12,3 mL", "U = 4,5 V et E = 5 V"),
    ],
    None: [
        *(
            "9,94 ou 9,95",
            "9 94",
            "1h30",
            "1m80",
            "4k7",
            "1 min 30 s",
            "1 min 3 s",
            "V = x4 mL ; ΔV = 0,07 mL",
            "30°75'",
            "20°5",
            "V < 9,94",
            "V ≠ 3",
            "V >= 3",
        ),
        *("ce n'est pas 3", "It is not 3", "9,94 ± 0,07 ± 0,01", "9,94 ±", "1 m^99999999", "2 + 3", "1½"),
        *("9,94 mL ×10^-3", "(3 m) s", "__import__('os').getpid()", "9.94 0.07", "3,410^-2", "9,94 mL 3"),
    ],
}


@pytest.mark.parametrize(("text", "reason"), [(text, name) for name in REFUSED for text in REFUSED[name]])
def test_what_is_not_read(text, reason):
    with pytest.raises(Unreadable) as refusal:
        readings(text, expect="mL")
    assert reason is None or refusal.value.key == f"notation.{reason}"
