import math
import pickle

import pytest

from grader.notation import Unreadable, read_formula

VALUES = {"a": 2.0, "b": 24.0, "c": 3.0, "P": 4.0, "d": 0.5, "n": 9.0, "V_1": 5.0, "V_th": 7.0, "c_2": 11.0}
VALUES |= {"lambda": 13.0, "nu": 17.0, "Delta_t": 19.0, "T_ext": 23.0, "E": 6.0, "I": 8.0, "N": 16.0}
VALUES |= {"u(V_1)": 0.3, "u(c)": 0.4, "s(V_pH)": 0.6}

SAME = [
    (
        5,
        ["V_1", "V1", "V_{1}", "V₁", "v1", "$V_1$", "V_(1)", "x = V1", "u = V1", "u(y) = V1", "Formule : V1"],
    ),
    (7, ["V_th", "Vth", r"V_{\mathrm{th}}", r"V_\text{th}", "VTH", "Vₜₕ", "V_{th}."]),
    (13, ["lambda", "λ", r"\lambda", "lam", "lambda_", "Lambda"]),
    (17, ["nu", "ν", r"\nu", "v"]),
    (19, ["Delta_t", "Δt", r"\Delta t", "∆t", "delta_t", "Δ_t", "deltat"]),
    (23, ["T_ext", "Text", "T_{ext}"]),
    (0.3, ["u(V_1)", "u(V1)", "u_V1", "uV1", "u_{V_1}", "u(V_{1})", "u (V₁)", "U(V1)", r"u\left(V_1\right)"]),
    (
        0.2,
        ["s(V_pH)/√n", "s_VpH/sqrt(n)", r"\frac{s(V_{pH})}{\sqrt{n}}", "s/√n", "σ/racine(n)", "s(Vph)/n^0,5"],
    ),
    (8, ["aP", "a P", "a*P", "a·P", "a.P", "a×P", "a x P", r"a\times P", r"a \cdot P", "(a)(P)", "ap", "4a"]),
    (8, ["a^3", "a**3", "a³", "a^{3}", "a^c", "a²a", "a^2 a", "2^c", "a^(1+2)", "I"]),
    (768, ["E*I*N", "EIN"]),
    (55, ["c_2V_1", "c2V1", "c2.V1", "c_{2}V_{1}", "c2xV1"]),
    (math.pi, ["2πd", "2*pi*d", r"2\pi d", "2*np.pi*d", "2 pi d", "2pid", "Pi", "acos(-1)", "4 arctan 1"]),
    (3, ["√n", "sqrt(n)", "np.sqrt(n)", "math.sqrt(n)", r"\sqrt{n}", r"\sqrt n", "√9", "n^(1/2)", "Sqrt(n)"]),
    (3, ["b/(aP)", "b/aP", "b/a/P", r"\frac{b}{aP}", r"\dfrac{b}{a\,P}", "b (aP)^-1", r"\sqrt[3]{27}"]),
    (0.5, ["√(u(V1)² + u(c)²)", r"\sqrt{u(V_1)^2+u(c)^2}", "[uV1^2 + uc^2]^0.5", "sin(30°)", "50 %", "a⁻¹"]),
    (22, ["|a - b|", "abs(a-b)", r"\left|a-b\right|", "||a| - |b||", "a|a - lambda|", "np.abs(a - b)"]),
    (2, ["ln(exp(a))", "np.log(e^a)", "log10(100)", "log(100)", r"\log_{10}(100)", "a(sin²d + cos^2(d))"]),
    (
        0.5,
        ["sin^-1(sin d)", "tan(atan(d))", "cos(arccos(d))", "1/2", "½", "0,5", "5e-1", "5.10^-1", "5×10⁻¹"],
    ),
    (-4, ["-a^2", "-a²", "a*-a", "a - E", "−P", "-a a"]),
    (512, ["a^c^a"]),
    (0.5, ["(u(V1)^2 + u(c)^2)^1/2", "(u(V1)**2 + u(c)**2)**1/2", "√(u²(V1) + u^2(c))"]),
    (32, ["b/c*P", "1/2 P^3", "½ P³"]),
]


@pytest.mark.parametrize(("text", "value"), [(text, value) for value, texts in SAME for text in texts])
def test_the_likeliest_reading(text, value):
    equation = read_formula(text, VALUES)[0]
    assert equation.left is None
    assert equation.right.evaluate(VALUES) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("b/ac", [4, 36]),
        ("b/a*c", [36]),
        ("1/2 P", [2, 0.125]),
        ("b/2√n", [4, 36]),
        ("√Pn", [18, 6]),
        ("√(P)n", [18]),
        ("√P/a", [1]),
        ("sin 2d", [math.sin(1), math.sin(2) / 2]),
        ("log(100)", [2, math.log(100)]),
        ("np.log(100)", [math.log(100)]),
        ("1/2 P + b/ac", [6, 38, 4.125, 36.125]),
        ("y = b/c = 8", [8, 8]),
        ("y = b/c = 8,1 mol/L", [8]),
    ],
)
def test_all_fair_readings(text, values):
    assert [found.right.evaluate(VALUES) for found in read_formula(text, VALUES)] == pytest.approx(values)


@pytest.mark.parametrize(
    ("text", "left", "right"),
    [
        ("u(c) = a", 0.4, 2),
        ("u(c)/P = a", 0.1, 2),
        ("u(c)² = a", 0.16, 2),
        (r"\frac{u(c)}{P} = a", 0.1, 2),
        ("c = a + 1 = b", 3, 24),
        ("aP = b", 8, 24),
        ("on a : u_c ≈ a", 0.4, 2),
    ],
)
def test_a_left_side_is_kept(text, left, right):
    equation = read_formula(text, VALUES)[0]
    assert (equation.left.evaluate(VALUES), equation.right.evaluate(VALUES)) == pytest.approx((left, right))


@pytest.mark.parametrize(
    ("text", "names", "used"),
    [
        ("v", ["v", "nu"], {"v"}),
        ("C", ["c", "C"], {"C"}),
        ("u(U)/U", ["U", "u(U)"], {"U", "u(U)"}),
        ("u(x)u", ["u", "x", "u(x)"], {"u", "u(x)"}),
        ("sin(i)", ["s", "i", "n"], {"i"}),
        ("e^a", ["e", "a"], {"e", "a"}),
        ("e^a", ["E", "a"], {"a"}),
        ("a x b", ["a", "x", "b"], {"a", "x", "b"}),
        (r"\bar{V} + V_éq", ["V_mean", "V_eq"], {"V_mean", "V_eq"}),
        ("f'", ["f", "f_prime"], {"f_prime"}),
        ("V_12", ["V_1", "V_12"], {"V_12"}),
    ],
)
def test_names_decide_the_symbols(text, names, used):
    assert read_formula(text, names)[0].right.names == used


@pytest.mark.parametrize(
    ("text", "symbol"),
    [
        *[("a + q", "q"), ("V_12", "V_12"), ("a2", "a2"), ("u(P)/P", "u(P)"), ("a/x", "x"), ("pain", "pain")],
        *[(r"\int a", r"\int"), ("u(y)/y = a", "u(y)"), ("a_b", "a_b"), ("__import__('os')", "__import__")],
    ],
)
def test_an_unknown_symbol_is_named(text, symbol):
    with pytest.raises(Unreadable) as refusal:
        read_formula(text, VALUES)
    assert refusal.value.values == {"symbol": symbol}


@pytest.mark.parametrize(
    "text",
    [
        "a +",
        "(a + b",
        "a)",
        "u =",
        "a 2",
        "(a+b)2",
        "2 3",
        "|a",
        "√",
        "a = b ; c = d",
        "a = b et c = d",
        "a < b",
    ],
)
def test_what_is_no_formula(text):
    with pytest.raises(Unreadable):
        read_formula(text, VALUES)


@pytest.mark.parametrize("text", ["9^9^9^9", "1/(a-2)", "√(-a)", "ln(0)", "(-a)^d", "1e999999999", "exp(b^3)"])
def test_evaluation_gives_nan_and_never_raises(text):
    assert math.isnan(read_formula(text, VALUES)[0].right.evaluate(VALUES))


@pytest.mark.parametrize(
    ("text", "approximate"),
    [("3,14 d", True), ("a/1.732", True), ("0.5a", False), ("100a", False), ("πd", False)],
)
def test_rounded_constants_are_noticed(text, approximate):
    assert read_formula(text, VALUES)[0].right.approximate is approximate


def test_an_equation_can_cross_to_another_process():
    found = read_formula("c = b/aP", VALUES)
    assert pickle.loads(pickle.dumps(found)) == found


def test_a_bare_u_is_the_voltage_only_where_no_uncertainty_is_named():
    assert read_formula("u/i", ["U", "I"])[0].right.names == {"U", "I"}
    with pytest.raises(Unreadable):
        read_formula("u/I", ["U", "I", "u(U)"])
