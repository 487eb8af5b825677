"""A number or a result among words. The answers were written by a model, as students might."""

from decimal import Decimal

import pytest

from exogen.metrology.units import from_pint, parse_unit
from grader.notation import Sought, Unreadable, read_quantity, readings
from grader.notation.counts import bare_count
from tests.grader.notation.asked import (
    DEVIATION,
    GAP,
    HARDNESS,
    MASS,
    MEAN,
    PERIOD,
    RELATIVE,
    SPEED,
    U_BURETTE,
    U_DISTANCE,
    VOLTAGE,
    Z,
    lines,
)

READ = [
    (
        MEAN,
        "99.30 ± 0.11 mL",
        """
        On trouve (99,30 ± 0,11) mL
        On a donc V2 = (99,30 ± 0,11) mL.
        J'obtiens 99,30 ± 0,11 mL pour l'éprouvette
        Pour l'éprouvette : V = (99,30 ± 0,11) mL
        Pour l'éprouvette on a (99,30 ± 0,11) mL
        u = 0,504/√22 = 0,11 mL donc V2 = (99,30 ± 0,11) mL
        V2 = 99,30 mL et u = s/√n = 0,504/√22 = 0,11 mL
        moyenne = 99,302 mL, s = 0,504 mL, u = 0,107 mL, donc V = (99,30 ± 0,11) mL
        V_moy = 99,3023 mL ; u(V) = 0,1074 mL ; V = (99,30 ± 0,11) mL
        La moyenne des 22 mesures vaut 99,30 mL et son incertitude-type est de 0,11 mL.
        Le volume moyen est de 99,30 mL, avec une incertitude-type de 0,11 mL
        moyenne : 99,30 mL, écart-type : 0,50 mL, incertitude-type : 0,11 mL
        V = 99,30 mL ; s = 0,50 mL ; u = 0,11 mL
        (99,30 ± 0,11) mL (22 mesures)
        (99,30 ± 0,11) mL sur 22 mesures
        (99,30 ± 0,11) mL avec n = 22
        (99,30 ± 0,11) mL, soit 0,11 % d'incertitude relative
        (99,30 ± 0,11) mL, soit U = 0,22 mL à 95 %
        (99,30 ± 0,11) mL au lieu de 100 mL
        (99,30 ± 0,11) mL, ce qui est proche de 100 mL
        (99,30 ± 0,11) mL (incertitude de type A)
        (99,30 ± 0,11) mL d'eau
        (99,30 ± 0,11) mL après arrondi
        (99,302 ± 0,107) mL soit (99,30 ± 0,11) mL
        (99,302 ± 0,107) mL que j'arrondis à (99,30 ± 0,11) mL
        V = 99,3023 ± 0,1074 mL => V = 99,30 ± 0,11 mL
        (99.30 ± 0.11) mL, read at the meniscus
        (99.30 ± 0.11) mL read at the bottom of the meniscus
        The mean is 99.30 mL and its standard uncertainty is 0.11 mL.
        The mean of the 22 readings is (99.30 ± 0.11) mL
        Valeur : 99,30 mL / incertitude : 0,11 mL
        V is 99.30 mL give or take 0.11 mL
        2) V_2 = 99,30 mL à ± 0,11 mL
        99,30 mL ; 0,11 mL
        I get 99.30 +/- 0.11 mL I think
        My result is (99.30 ± 0.11) mL, which is below 100 mL
        mean 99.30 mL, standard error 0.11 mL
        (99.30 ± 0.11) mL, i.e. about 0.1 L
        **Réponse :** (99,30 ± 0,11) mL
        Réponse : **(99,30 ± 0,11) mL**
        **V = (99,30 ± 0,11) mL**.
        Q1.6 : V = (99,30 ± 0,11) mL
        Question 3 : on obtient $\\overline{V_2} = (99{,}30 \\pm 0{,}11)$ mL
        ### Résultat⏎$$\\boxed{V = (99{,}30 \\pm 0{,}11)\\ \\mathrm{mL}}$$
        - moyenne : 99,30 mL⏎- incertitude : 0,11 mL
        > V = (99,30&nbsp;&plusmn;&nbsp;0,11) mL
        <b>(99,30 ± 0,11) mL</b> ✅
        ~~(99,3 ± 0,5) mL~~ (99,30 ± 0,11) mL
        On calcule la moyenne avec np.mean. On trouve V = 99,30 mL. L'incertitude vaut u = 0,11 mL.
        D'après le calcul précédent, le volume vaut (99,30 ± 0,11) mL.
        $\\pu{99.30 +- 0.11 mL}$
        \u202a(99,30 ± 0,11) mL\u202c
        (99,\u206330 ± 0,11)\u2066 mL\u2069
        <Quantity(99.30+/-0.11, 'milliliter')>
        99,30 mL avec 0,11 mL d'incertitude
        V = 99,30 mL (u = 0,11 mL, type A)
        """,
    ),
    (
        HARDNESS,
        "3.12 ± 0.15 mmol/L",
        """
        c = 3,12 mmol/L ; u = 0,075 mmol/L ; U = 0,15 mmol/L
        u = 0,075 mmol/L donc U = 2u = 0,15 mmol/L et c = 3,12 mmol/L
        U = 2 × 0,075 = 0,15 mmol/L, d'où c = (3,12 ± 0,15) mmol/L à 95 %
        (3,12 ± 0,15) mmol/L avec k = 2 (u = 0,075 mmol/L)
        (3,12 ± 0,15) mmol/L pour un niveau de confiance de 95 %
        (3,12 ± 0,15) mmol/L, t = 2,262 pour 9 degrés de liberté
        À 95 %, c = (3,12 ± 0,15) mmol/L
        (3,12 ± 0,15) mmole/L
        (3,12 ± 0,15) mmols/L
        (3,12 ± 0,15) mmoles.L-1
        (3,12 ± 0,15) millimol par litre
        c = (3,12 ± 0,15) mmol/L : l'eau est dure
        c = (3,12 ± 0,15) mmol/L, l'eau n'est pas douce
        """,
    ),
    (
        SPEED,
        "345.7 ± 5.0 m/s",
        """
        c = λ×ν = 345,7 ± 5,0 m/s
        λ = (8,40 ± 0,12) mm donc c = (345,7 ± 5,0) m/s
        Avec λ = 8,40 mm et ν = 41,15 kHz, on trouve c = (345,7 ± 5,0) m/s
        c = 0,00840 × 41150 = 345,7 m/s ; u(c) = 345,7 × 0,0145 = 5,0 m/s
        (345,7 ± 5,0) m/s à T = 20 °C
        (345,7 ± 5,0) m/s à 20 °C
        (345,7 ± 5,0) m/s (valeur tabulée : 343 m/s)
        (345,7 ± 5,0) m/s, compatible avec 343 m/s
        c = (345,7 ± 5,0) m/s contre (339,6 ± 2,9) m/s par temps de vol
        (345.7 ± 5.0) m/s, i.e. about 1240 km/h
        (345.7 ± 5.0) m/s in air
        345,7 m/s avec u(c) = 5,0 m/s car u(λ) = 0,12 mm
        """,
    ),
    (VOLTAGE, "4.50 ± 0.02 V", "U = 4,50 V et u(U) = 0,02 V\nΔ = 0,035 V donc U = (4,50 ± 0,02) V"),
    (
        U_BURETTE,
        "0.05 mL",
        """
        0,05 mL (arrondi par excès de 0,041)
        0,05 mL arrondi par excès
        0,041 mL arrondi à 0,05 mL
        u = 0,0412 mL donc 0,05 mL
        u = 0,0412 mL, soit 0,05 mL avec un chiffre significatif
        u(Veq) = sqrt(0,029² + 0,029²) = 0,041 ≈ 0,05 mL
        u = √2 × 0,05/√3 → 0,05 mL
        u_lecture = 0,029 mL ; u_goutte = 0,029 mL ; u(Veq) = 0,05 mL
        u1 = 0,029 mL et u2 = 0,029 mL donc u = 0,05 mL
        a = 0,08 mL donc u = a/√3 = 0,05 mL
        0,05 mL car on lit 2 fois
        0,05 mL (loi uniforme)
        0,05 mL (2 sources : burette et goutte)
        0,05 mL (1 c.s.)
        Veq = 18,40 mL avec u = 0,05 mL
        18,40 mL (u = 0,05 mL)
        L'incertitude-type est donc de 0,05 mL
        L'incertitude sur V vaut environ 0,05 mL
        The uncertainty is about 0.05 mL, rounded up from 0.041 mL
        0.05 mL (rounded up)
        u = 0.041 mL, rounded up to 0.05 mL
        """,
    ),
    (
        U_DISTANCE,
        "0.082 cm",
        """
        0,1 cm/√3 × √2 = 0,082 cm
        1 mm/√3 * √2 = 0,082 cm
        u(x) = 0,058 cm donc u(D) = √2 u(x) = 0,082 cm
        u(D) = racine(2) x 0,058 = 0,082 cm
        u(D) = 0,082 cm car u(x) = 0,058 cm
        u(x) = 0,058 cm et pour la distance u(D) = 0,082 cm
        0,082 cm (u(x) = 0,058 cm pour chaque lecture)
        Comme u(x) = 0,058 cm, u(D) = 0,082 cm
        u(D) = 0,082 cm (0,058 × √2)
        """,
    ),
    (
        DEVIATION,
        "0.50 mL",
        """
        s = 0,50 mL donc u = 0,11 mL
        u = 0,11 mL et s = 0,50 mL
        moyenne = 99,3 mL ; écart-type = 0,50 mL
        L'écart-type expérimental vaut 0,50 mL (avec ddof=1)
        σ = 0,50 mL avec np.std(V, ddof=1)
        0,50 mL (étendue/2√3)
        sigma_n-1 = 0,50 mL
        The standard deviation of the 22 values is 0.50 mL
        """,
    ),
    (
        Z,
        "4.4",
        """
        4,4 σ
        4,4σ
        4.4 sigma
        4,4 écarts-types
        z = 4,4 donc les valeurs ne sont pas compatibles
        z = 4,4 > 2, ce n'est pas compatible
        z = 4,4 ce qui est supérieur à 2
        z = 4,4 (> 2)
        z = 4,4 pas compatible
        z = |18,77-18,80|/√(0,005²+0,004²) = 4,4
        écart = 0,48 mL, u = 0,11 mL, z = 4,4
        L'écart normalisé vaut 4,4, il est plus grand que 2.
        E_N = 4,4 : il y a un biais
        z = 4,38 soit environ 4,4
        The z-score is 4.4, so they don't agree
        z = 4.4, which is greater than 2
        4.4 (not compatible)
        non car z = 4,4
        """,
    ),
    (GAP, "8.0 %", "ε = |58.43-54.1|/54.1 = 8.0 %\n8,0 % d'écart\nl'écart relatif est de 8,0 % (moins de 10 %)"),
    (RELATIVE, "3.0 %", "u(c) = 0,093 mmol/L donc u(c)/c = 3,0 %\nu = 0,093 mmol/L, soit 3,0 %"),
    (
        PERIOD,
        "26 ms",
        "T = 5.2 div × 5 ms/div = 26 ms\n5,2 divisions donc 26 ms\nT = 26 ms donc f = 38 Hz\nT = 0,026 = 26 ms",
    ),
    (
        MEAN,
        "99.30 ± 0.11 mL",
        """
        avec N = 20000 tirages : V = 99,30 ± 0,11 mL
        On a fait 10 mesures : 99,30 ± 0,11 mL
        V2 = 99,30 ± 0,11 (en mL)
        (99,30 ± 0,11) mL ce qui est un peu moins que les 100 mL annoncés
        The mean is 99.30 mL with an error of 0.11 mL
        """,
    ),
    (DEVIATION, "0.50 mL", "0.50 mL after dividing each mass by 0.9980\n0.50 mL which is 4 times smaller"),
    (MEAN, "99.30 ± 0.11 mL", "99.30 ± 0.11 mL with V = 2.947\n10V = 993 mL donc V2 = (99,30 ± 0,11) mL"),
    (PERIOD, "1.493 ms", "1.493 ms, so the interval is [1.457, 1.493] ms"),
    (PERIOD, "646 ms", "5 % de 680 = 34 donc T = 680 - 34 = 646 ms"),
    (U_DISTANCE, "0.29 cm", "0.5 cm / sqrt3 = 0.29 cm"),
    (MASS, "295 µg", "295 µg (modèle linéaire ; 291 µg en affine)\nm = 295 µg de colorant par bonbon"),
]


@pytest.mark.parametrize(
    ("asked", "meant", "text"), [(a, meant, text) for a, meant, block in READ for text in lines(block)]
)
def test_the_conclusion_is_read(asked, meant, text):
    sought, unit = asked
    value, *others = meant.split()
    uncertainty = Decimal(others[1]) if "±" in others else None
    found = readings(text, expect=unit, sought=sought)[0]
    assert (str(found.value), found.uncertainty) == (value, uncertainty)
    assert (from_pint(found.unit).factors if found.unit else ()) == parse_unit(unit).factors


def test_the_other_numbers_of_a_sentence_are_no_readings():
    found = readings("s = 0,50 mL et u = 0,11 mL", expect="mL", sought=DEVIATION[0])
    assert [(reading.value, reading.uncertainty) for reading in found] == [(Decimal("0.50"), None)]


def test_a_conclusion_with_a_wrong_unit_is_still_the_conclusion():
    found = readings("c_0 = 0,1 mol/L donc c = 0,036 mol", expect="mol/L", sought=Sought("c"))
    assert [reading.value for reading in found] == [Decimal("0.036")]


@pytest.mark.parametrize(
    ("asked", "text", "value"),
    [(DEVIATION, "s = 0,50 donc u = 0,11 mL", "0.50"), (U_BURETTE, "Veq = 18,40 mL avec u = 0,05", "0.05")],
)
def test_a_missing_unit_does_not_make_another_number_the_answer(asked, text, value):
    assert readings(text, expect=asked[1], sought=asked[0])[0].value == Decimal(value)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("z = 3,1 mL (k = 2)", "3.1"),
        ("3,1 mL (95 %)", "3.1"),
        ("3,1 mL (2 c.s.)", "3.1"),
        ("z = 3,1 mL car n = 12", "3.1"),
        ("z = 4. mL", "4"),
        ("Le pas vaut 3,1", "3.1"),
        ("1/T = 3,1", "3.1"),
        ("No = 3,1", "3.1"),
        ("s = 3,1 ; u = 0,2", "3.1"),
        ("entre 3 mL et 4 mL environ", "3.5"),
    ],
)
def test_a_unit_that_is_not_wanted_does_not_hand_the_answer_to_a_remark(text, value):
    assert read_quantity(text, expect="").value == Decimal(value)


def test_a_sentence_is_read_without_knowing_the_question():
    found = read_quantity("u = 0,504/√22 = 0,11 mL donc V2 = (99,30 ± 0,11) mL")
    assert (found.value, found.uncertainty) == (Decimal("99.30"), Decimal("0.11"))
    assert read_quantity("u = 0,07 mL avec n = 10").value == Decimal("0.07")
    assert read_quantity("m = 3 g ; V = 9 mL", expect="mL").value == 9


@pytest.mark.parametrize(
    "text",
    lines("""
        3 chiffres significatifs
        trois
        Il y a trois chiffres significatifs.
        3 CS car les zéros de gauche ne comptent pas
        3 (le 2, le 5 et le 0)
        0,0250 a 3 chiffres significatifs
        0,0250 g : 3 c.s.
        Il y a 3 chiffres significatifs dans 0,0250
        three significant figures, because the last zero counts
        It has 3 sig figs
        3sf
        **3**
        il y en a 3
    """),
)
def test_a_count(text):
    assert [reading.value for reading in readings(bare_count(text), expect="", sought=Sought("N"))] == [3]


@pytest.mark.parametrize(
    "text", ["3 ou 4 chiffres", "trois ou quatre", "pas 3 CS", "2, 3, 4", "3 CS ; 4 CS", "2 CS : 3"]
)
def test_several_counts_are_none(text):
    with pytest.raises(Unreadable):
        readings(bare_count(text), expect="", sought=Sought("N"))
