"""Formulas and units among words. The answers were written by a model, as students might."""

import pytest

from exogen.metrology.units import registry
from grader.notation import Unreadable, read_formula, read_units
from tests.grader.notation.asked import (
    lines,
)

VALUES = {"R_g": 1.0, "a": 2.0, "b": 24.0, "C": 3.0, "h": 100.0}


@pytest.mark.parametrize(
    "text",
    lines(r"""
        tau = (R+Rg)C donc Rg = b/a
        tau = (R + Rg) C ; Rg = b/a
        E = 0 => R_g = b/a
        a = C et b = Rg*C, d'où Rg = b/a
        Rg = b/a car a = C
        Rg = b/a avec a la pente et b l'ordonnée à l'origine
        Rg = b/a (a est la pente)
        On trouve Rg = b/a.
        Par identification, on a Rg = b/a
        La résistance interne vaut b/a
        La résistance est donc Rg = b/a
        Rg = b/a = 12 Ω
        Rg = b/a soit 12 Ω
        Rg = b/a, donc Rg = 12 Ω
        Rg = b/a ; C = a
        **Réponse :** $R_\mathrm{g} = \dfrac{b}{a}$
        Since b = Rg*a, we get Rg = b/a
        R_g = b/a, where a is the slope
        b/a I think
        $$\begin{aligned} b &= R_g a \\ \Rightarrow R_g &= b/a \end{aligned}$$
        np.hypot(b/a, 0)
        pow(a, -1)*b
        b/np.sqrt(np.square(a))
        6*math.log(h, 10)
        6*log10(h)
        6*ln(h)/ln(10)
    """),
)
def test_the_formula_that_concludes(text):
    assert read_formula(text, VALUES, asked="R_g")[0].right.evaluate(VALUES) == pytest.approx(12)


@pytest.mark.parametrize(
    "text",
    [
        "Rg = b/a ou Rg = a/b",
        "Rg = b/a ou a/b",
        "b/a ; a/b",
        "Rg = b/a (ou a/b)",
        "Rg = b/a ; Rg = a/b",
        "pas b/a",
        "Rg ≠ b/a",
    ],
)
def test_two_formulas_are_none(text):
    with pytest.raises(Unreadable):
        read_formula(text, VALUES, asked="R_g")


def test_a_bare_log_is_read_in_both_bases_however_often_it_stands():
    found = read_formula("+".join(["log(h)"] * 6), VALUES)
    assert [equation.right.evaluate(VALUES) for equation in found] == pytest.approx([12, 27.631021])


def test_a_symbol_that_the_statement_uses_is_not_called_foreign_to_it():
    with pytest.raises(Unreadable, match="“tau” is not among the symbols expected in this formula"):
        read_formula("Rg = tau/C - a", VALUES, asked="R_g")


@pytest.mark.parametrize(
    "text",
    lines(r"""
        F = ma donc N = kg.m.s-2
        kg.m.s-2 car F = ma
        kg·m·s⁻² (d'après F = ma)
        Le newton s'exprime en kg.m.s-2
        Un newton vaut 1 kg.m.s-2
        1 N = 1 kg m/s^2, from F = ma
        kg.m.s-2 = N
        **kg.m.s⁻²**
        $\pu{kg m s-2}$
        Réponse : kg.m/s²
    """),
)
def test_the_unit_that_concludes(text):
    assert registry().Unit("kg*m/s**2") in read_units(text, expect="N", strict=True)


@pytest.mark.parametrize(
    "text", ["kg.m.s-2 ou kg.m.s-1", "kg.m.s-2 ; kg.m2.s-2", "ce n'est pas en kg.m.s-2", "kg*m/s*s"]
)
def test_two_units_are_none(text):
    with pytest.raises(Unreadable):
        read_units(text, expect="N", strict=True)
