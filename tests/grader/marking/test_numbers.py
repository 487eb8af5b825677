"""Shares, units, digits and conventions. The figures are worked out beside the models, in conftest.py."""

import pytest

FULL = (1, "")
SLIP = (0.8, "digits rounding")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(9.940 ± 0.069) mL", FULL),
        ("(9,940 ± 0,069)×10^-3 L", FULL),
        ("9940 ± 69 µL", FULL),
        ("9.940(69) cm3", FULL),
        ("9.940 mL ± 69 µL", FULL),
        ("[9.871 ; 10.009] mL", FULL),
        ("9.940 mL ± 0.69 %", FULL),
        ("(9.940 ± 0.070) mL", FULL),  # from s = 0.22
        # Unit
        ("9.940 ± 0.069", (0.9, "unit")),
        ("(9.940 ± 0.069)e-6", (0.9, "unit")),
        ("(9.940 ± 0.069) g", (0.9, "unit")),
        ("(9.940 ± 0.069) L", (0.6, "power-of-ten value")),
        # Digits
        ("(9.94 ± 0.07) mL", (0.8, "digits")),
        ("(9.9400 ± 0.0686) mL", (0.8, "digits")),
        ("(9.94 ± 0.069) mL", (0.8, "digits")),
        ("(9.94 ± 0.06863753427324666) mL", (0.8, "digits")),
        ("9.940 mL ± 0.7 %", (0.8, "digits")),
        ("9.94 ± 0.07", (0.7, "digits unit")),
        # Slips
        ("(9.940 ± 0.068) mL", SLIP),
        ("(9.941 ± 0.069) mL", SLIP),
        ("(9.942 ± 0.069) mL", (0.6, "value")),
        ("(9.940 ± 0.079) mL", (0.7, "uncertainty")),
        # One half
        ("(9.500 ± 0.069) mL", (0.6, "value")),
        ("9.940 mL", (0.5, "digits uncertainty")),
        ("(9.940 ± 0) mL", (0.5, "digits uncertainty")),
        ("(-9.940 ± 0.069) mL", (0.6, "sign-lost value")),
        # Unit and digits earn nothing alone, and neither does a near miss beside nonsense.
        ("(7.123 ± 0.045) mL", (0, "uncertainty value")),
        ("(1 ± 1) mL", (0, "uncertainty value")),
        ("(7.123 ± 0.068) mL", (0, "uncertainty value")),
        ("(7.12 ± 0.07) mL", (0, "uncertainty value")),
        ("(7.123 ± 0.069) L", (0, "uncertainty value")),
        ("about ten", (0, "unreadable")),
        (" ", (0, "blank")),
    ],
)
def test_result(mark, text, expected):
    assert mark("titration.mean", text) == expected


@pytest.mark.parametrize(
    ("question", "text", "expected"),
    [
        ("titration.s", "0.22 mL", FULL),
        ("titration.s", "220 µL", FULL),
        ("titration.s", "0.22", (0.9, "unit")),
        ("titration.s", "0.217 mL", (0.8, "digits")),
        ("titration.s", "0.2 mL", (0.8, "digits")),
        ("titration.s", "0.20 mL", (0, "value")),
        ("titration.s", "0.23 mL", SLIP),
        ("titration.s", "0.24 mL", (0, "value")),
        ("titration.s", "-0.22 mL", (0, "value")),
        ("titration.s", "± 0.22 mL", FULL),
        ("titration.s", "(9.94 ± 0.22) mL", FULL),
        ("titration.mean", "u(V) = 0.069 mL", (0.4, "digits value")),
        # Read off a drawing: within half a graduation.
        ("edges.read", "12.3 mL", FULL),
        ("edges.read", "12.38 mL", FULL),
        ("edges.read", "12.2 mL", (0, "value")),
        ("edges.read", "12 mL", (0, "value")),
        ("edges.read-result", "(12.300 ± 0.035) mL", FULL),
        ("edges.read-result", "(12.30 ± 0.04) mL", (0.8, "digits")),
        # A pure number has no share for its unit: 70 of 90.
        ("titration.z", "1.6", FULL),
        ("titration.z", "-1.6", FULL),
        ("titration.z", "1.599", (0.778, "digits")),
        ("titration.z", "1.6 mL", (1, "unit")),
        ("bench.gap", "10 %", FULL),
        ("bench.gap", "0.10", FULL),
        ("bench.gap", "10", (0.9, "unit")),
        ("edges.tie", "(1.423 ± 0.012) m", FULL),
        ("edges.tie", "(1.422 ± 0.012) m", FULL),
        ("edges.tie", "(1.421 ± 0.012) m", SLIP),
        ("edges.nines", "(1.500 ± 0.096) m", FULL),
        ("edges.nines", "(1.50 ± 0.10) m", SLIP),
        ("edges.nines", "(1.5 ± 0.1) m", (0.8, "digits")),
        ("edges.carry", "(12.35 ± 0.10) m", FULL),
        ("edges.carry", "(12.347 ± 0.100) m", (0.8, "digits")),
        ("edges.large", "(1.235 ± 0.068)×10⁴ m", FULL),
        ("edges.large", "(12350 ± 680) m", FULL),
        ("edges.large", "(12.35 ± 0.68) km", FULL),
        ("edges.large", "(12345 ± 678) m", (0.8, "digits")),
        ("edges.negative", "(−3.50 ± 0.30) V", FULL),
        ("edges.negative", "(3.50 ± 0.30) V", (0.6, "sign-lost value")),
        ("edges.temperature", "(21.50 ± 0.14) °C", FULL),
        ("edges.temperature", "(294.65 ± 0.14) K", FULL),
        ("edges.temperature", "21.50 °C ± 0.14 K", FULL),
        ("edges.temperature", "(21.50 ± 0.14) K", (0.6, "conversion-forgotten value")),
        ("edges.celsius", "21.5 °C", FULL),
        ("edges.celsius", "294.7 K", FULL),
        ("edges.celsius", "294.65 K", (0.8, "digits")),
        ("edges.rise", "12.5 °C", FULL),
        ("edges.rise", "12.5 K", FULL),
        ("edges.rise", "-261 °C", (0, "conversion-forgotten value")),
        ("edges.count", "3 CS", FULL),
        ("edges.count", "trois chiffres significatifs", FULL),
        ("edges.count", "4 sig figs", (0, "value")),
        ("edges.cold", "-196 °C", FULL),
        ("edges.rise", "285.7 K", (0, "conversion-forgotten value")),
        # Earlier steps rounded: u/V as 1.4 %, and a column of speeds in whole numbers.
        ("titration.expected", "(10.20 ± 0.15) mL", FULL),
        ("titration.expected", "(10.20 ± 0.14) mL", FULL),
        ("computed.speed", "(316.5 ± 7.1) m/s", FULL),
        ("computed.speed", "(316.4 ± 7.1) m/s", FULL),
        ("computed.speed", "(316.1 ± 7.1) m/s", (0.6, "value")),
        # A Monte-Carlo run of 1000 draws finds u within about 8 %.
        ("computed.slope", "(2.00 ± 0.32) m/s", FULL),
        ("computed.slope", "(2.03 ± 0.30) m/s", FULL),
        ("computed.slope", "(2.00 ± 0.40) m/s", (0.7, "uncertainty")),
        ("computed.slope", "(2.10 ± 0.32) m/s", (0.6, "value")),
    ],
)
def test_other_numbers(mark, question, text, expected):
    assert mark(question, text) == expected


@pytest.mark.parametrize(
    ("convention", "writing", "text", "expected"),
    [
        ("one-digit", {}, "(9.94 ± 0.07) mL", FULL),
        ("one-digit", {}, "(9.940 ± 0.069) mL", (0.8, "digits")),
        ("one-digit", {}, "(9.9 ± 0.5) mL", (0.7, "uncertainty")),
        ("one-digit", {}, "(10 ± 1) mL", (0, "uncertainty value")),
        ("expanded", {}, "(9.94 ± 0.16) mL", FULL),
        ("expanded", {}, "(9.940 ± 0.069) mL", (0.7, "standard-for-expanded uncertainty")),
        ("expanded", {}, "(9.94 ± 0.14) mL", (0.7, "k-for-t uncertainty unsure")),
        ("standard", {"digits": "1 or 2"}, "(9.94 ± 0.07) mL", FULL),
        ("standard", {"digits": "1 or 2"}, "(9.940 ± 0.069) mL", FULL),
        ("standard", {"digits": "1 or 2"}, "(9.940 ± 0.07) mL", (0.8, "digits")),
        ("standard", {"rounding": "truncate"}, "(9.940 ± 0.068) mL", FULL),
        ("standard", {"confidence": 99}, "(9.94 ± 0.22) mL", FULL),  # t = 3.250
        ("standard", {"k": 3}, "(9.94 ± 0.21) mL", FULL),
        ("standard", {"instrument_decimals": True}, "(9.9 ± 0.1) mL", FULL),
        ("standard", {"instrument_decimals": True}, "(9.940 ± 0.069) mL", (0.8, "digits")),
    ],
)
def test_conventions(mark, convention, writing, text, expected):
    assert mark("titration.mean", text, convention=convention, writing=writing) == expected


@pytest.mark.parametrize(
    ("question", "writing", "text", "expected"),
    [
        ("edges.negative", {}, "(-3.5 ± 0.3) V", FULL),  # 0.30 rounded up stays 0.3
        ("edges.negative", {}, "(-3.5 ± 0.4) V", (0.7, "uncertainty")),
        ("bench.u-m", {}, "0.02 g", FULL),
        ("bench.u-m", {}, "0.01 g", SLIP),
        ("bench.u-m", {}, "0.1 g", (0, "value")),
        ("bench.u-m", {"digits": "1 or 2"}, "0.012 g", FULL),
        ("bench.u-m", {"digits": "1 or 2"}, "0.02 g", FULL),
        ("bench.u-m", {"digits": "1 or 2"}, "0.01 g", SLIP),
    ],
)
def test_rounding_up(mark, question, writing, text, expected):
    assert mark(question, text, convention="one-digit", writing=writing) == expected


def test_shares_are_settings(mark):
    shares = {"result": {"value": 1, "uncertainty": 1, "unit": 2, "digits": 0}}
    assert mark("titration.mean", "9.94 ± 0.07", shares=shares) == (0.5, "digits unit")
    assert mark("titration.mean", "(9.94 ± 0.07) mL", shares=shares)[0] == 1


@pytest.mark.parametrize(
    ("question", "text", "credit"),
    [
        ("bench.mass", "(21.600 ± 0.012) g", 1),
        ("bench.mass", "(21.600 ± 0.020) g", 0.7),
        ("bench.mass", "21.60 g", 0),
        ("bench.mass", "(21.60 ± 0.50) g", 0),
        ("bench.density", "3.0 g/cm3", 0),
        ("edges.round", "3.14 m", 1),
        ("edges.round", "314 cm", 1),
        ("edges.round", "3.14159 m", 0),
        ("edges.round", "3.1 m", 0),
        ("edges.round", "3.15 m", 0),
        ("edges.round", "3.14", 0.9),
        ("edges.rewrite", "(3.142 ± 0.027) m", 1),
        ("edges.rewrite", "(3.14159 ± 0.02718) m", 0),
        ("edges.rewrite", "(3.14 ± 0.03) m", 0),
        ("edges.rewrite", "(3.141 ± 0.027) m", 0),
        ("edges.count", "3", 1),
        ("edges.count", "2", 0),
        ("edges.count", "4", 0),
        ("edges.count", "0.0250", 0),
        ("edges.newton", "kg.m.s-2", 1),
        ("edges.newton", "m kg/s²", 1),
        ("edges.newton", "N", 0),
        ("edges.newton", "J/m", 0),
        ("edges.newton", "g.m.s-2", 0),
        ("edges.newton", "kg.m.s-1", 0),
    ],
)
def test_repeating_the_question_earns_nothing(mark, question, text, credit):
    assert mark(question, text)[0] == credit


@pytest.mark.parametrize(("uncertainty", "credit"), [("0.0080", 0.7), ("0.0800", 0), ("0.008", 0)])
def test_a_printed_value_counts_beside_an_uncertainty_that_shows_work(mark, uncertainty, credit):
    assert mark("meter.voltage", f"(9.5660 ± {uncertainty}) V")[0] == credit


def test_a_bare_zero_is_no_rounding_of_a_small_z_score(mark):
    # (10.1 − 9.94)/√(0.07² + 0.2²) = 0.76, which roundings may take from under 0.5 to over 1.
    assert mark("titration.z", "0", {"expected": "(10.1 ± 0.2) mL"}, convention="one-digit")[0] == 0
