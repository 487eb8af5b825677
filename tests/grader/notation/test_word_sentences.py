"""Choices, formulas and units among words. The answers were written by a model, as students might."""

import pytest

from exogen.metrology.units import registry
from grader.notation import Unreadable, read_choice, read_formula, read_units


def lines(block):
    return [line.strip() for line in block.strip().split("\n")]


def question(text, *labels):
    return text, {f"option-{letter}": label for letter, label in zip("abcd", labels, strict=False)}


GLASS = question("Quel récipient est le plus fidèle ?", "le bécher", "l'éprouvette", "la fiole")
ESTIMATOR = question(
    "Lequel faut-il retenir pour estimer la dispersion de la méthode ?",
    "σ_n, car il donne une incertitude plus petite",
    "s, car son carré estime la variance sans biais",
    "σ_n, car tous les binômes ont été pris en compte",
)
LARGEST = question(
    "Quelle grandeur contribue le plus à l'incertitude sur c_0 ?",
    "le volume prélevé à la pipette",
    "le volume équivalent",
    "la concentration de la soude",
)
SMOOTHING = question(
    "Que devient la dispersion des valeurs de y ?",
    "elle augmente, car il reste moins de points",
    "elle est inchangée, car la sonde est la même",
    "elle diminue, car les erreurs aléatoires se compensent en partie",
)
ONE_DRAW = question(
    "Peut-il en déduire lequel donne le volume le plus proche ?",
    "oui, il suffit de comparer ses trois résultats à V_0",
    "oui, à condition que la balance affiche le centigramme",
    "non, le hasard peut avoir favorisé l'un des récipients",
)
MORE = question(
    "Avec quatre fois plus de mesures, que deviendrait à peu près l'incertitude-type ?",
    "elle resterait inchangée",
    "elle serait divisée par quatre",
    "elle serait divisée par deux",
    "elle doublerait",
)
GROUPS = question(
    "Comparer s(v_gr) à vos propres résultats. Duquel est-il le plus proche ?",
    "l'écart-type expérimental s(v)",
    "l'incertitude-type de la moyenne, u(v)",
)
METERS = question(
    "Which instrument gives the smallest uncertainty?",
    "the first multimeter",
    "the second multimeter",
    "the analogue ohmmeter",
)
IMPROVE = question("To reduce the uncertainty on v, which measurement should be improved?", "the distance", "the time")
TARGETS = question("Quelle cible montre une forte erreur aléatoire ?", "cible 1", "cible 2", "cible 3", "cible 4")
RANKS = "Quel groupe a une valeur impossible ?", {str(rank): f"numéro {rank}" for rank in range(1, 11)}
AGREE = "Les deux méthodes sont-elles compatibles ?", {"yes": "oui, compatibles", "no": "non, incompatibles"}
AGREE_EN = "Are the two meters compatible?", {"yes": "yes, compatible", "no": "no, incompatible"}
BIAS = (
    "Les mesures révèlent-elles un biais pour le bécher ?",
    {"yes": "oui, elles révèlent un biais", "no": "non, aucun biais décelable"},
)
INSIDE = "Cette durée appartient-elle à l'intervalle de confiance ?", {"yes": "oui", "no": "non"}

CHOSEN = [
    (
        GLASS,
        "option-c",
        """
        la fiole (c) car son écart-type est le plus petit
        C'est la fiole jaugée qui est la plus fidèle
        Le récipient le plus fidèle est la fiole.
        La fiole jaugée, car s = 0,08 mL contre 0,50 mL pour l'éprouvette
        s est le plus petit pour la fiole donc c
        Le bécher est très dispersé, donc je choisis la fiole
        c, la fiole
        c) fiole jaugée (s = 0,08 mL)
        c : le bécher n'est pas précis
        La fiole : c
        La fiole, réponse c
        Je pense que c'est la c
        La bonne réponse est la c.
        **Réponse : c**
        c je pense
        la c me semble correcte
        on prend c
        c ?
        (c) la fiole est plus fidèle que le bécher
        la fiole est plus fidèle que l'éprouvette
        fiole (écart-type minimal)
        """,
    ),
    (
        ESTIMATOR,
        "option-b",
        "b (estimateur sans biais)\nb, on divise par n-1\ns car il est sans biais\nb car σ_n est biaisé",
    ),
    (
        LARGEST,
        "option-c",
        """
        c) la soude : 0,5 % contre 0,23 % et 0,12 %
        c : c'est la soude qui domine (0,5 % sur 0,56 %)
        C'est la concentration de la soude qui contribue le plus
        la concentration (0,5 %)
        La soude, avec 0,5 %
        """,
    ),
    (
        SMOOTHING,
        "option-c",
        "Elle diminue (c)\nLa dispersion diminue\nelle diminue car le bruit se moyenne\nc. Elle diminue.",
    ),
    (
        ONE_DRAW,
        "option-c",
        """
        Non, car le hasard peut avoir favorisé un récipient
        non
        c) non, une seule mesure ne suffit pas
        Non, il faut répéter les mesures
        """,
    ),
    (MORE, "option-c", "c, car u est en 1/√n\ndivisée par 2 car √4 = 2\nL'incertitude serait divisée par deux\nc (÷2)"),
    (
        GROUPS,
        "option-b",
        "Il est plus proche de l'incertitude-type de la moyenne\nb) u(v)\nde l'incertitude de la moyenne",
    ),
    (
        METERS,
        "option-b",
        """
        the second one
        b I think
        I'd go with b
        Definitely b
        I think it's b
        I would say b, it has more digits
        The second multimeter gives the smallest uncertainty
        b because 0.03 is the smallest
        b (0.077 %, just ahead of the first multimeter)
        Answer: b - the second multimeter
        multimeter 2
        The answer is (b).
        """,
    ),
    (
        IMPROVE,
        "option-b",
        "b) the time, since u(t)/t = 1.6 % > u(d)/d = 0.5 %\nWe should improve the time\nb) the stopwatch",
    ),
    (
        TARGETS,
        "option-c",
        "c (cible 3)\nla troisième cible\nla 3\nCible 3 : les impacts sont dispersés\nla cible n°3 car ça part partout",
    ),
    (
        RANKS,
        "4",
        """
        le groupe 4 car C < m*c
        le groupe 4 car C < m*c = 3,26 kJ/K
        Le quatrième groupe
        [4]
        4 (C = 3,03 kJ/K)
        4, car C < 3,26 kJ/K
        La valeur du groupe 4 est impossible
        La valeur du groupe n°4 n'est pas possible
        groupe 4 : 3,03 kJ/K
        C'est le 4e binôme qui s'est trompé
        C < m c donc groupe 4
        The 4th value, because it is less than 3.26 kJ/K
        """,
    ),
    (
        AGREE,
        "yes",
        """
        np.True_
        True
        Oui, les deux valeurs sont compatibles car z < 2
        z = 0,39 < 2, donc les deux méthodes sont compatibles.
        Les résultats sont en accord
        On peut dire que les mesures sont compatibles
        oui, mais de justesse
        oui même si z est proche de 2
        **Oui** (z = 1,9)
        Oui car l'écart n'est pas significatif
        Les deux méthodes sont-elles compatibles ? Oui
        Comme z < 2, elles sont compatibles
        compatible avec la valeur théorique
        Oui puisque z est inférieur ou égal à 2
        """,
    ),
    (
        AGREE,
        "no",
        """
        np.False_
        Ce n'est pas compatible car z n'est pas inférieur à 2
        Non ce n'est pas compatible, z est supérieur à 2
        z = 3,6 > 2 donc non
        non, mais de justesse
        Les deux méthodes ne sont donc pas compatibles
        non pas du tout
        Non (z = 5,0), il y a sûrement une erreur systématique
        non z>2
        """,
    ),
    (AGREE_EN, "yes", "They are compatible since z < 2\nYes, no significant difference\nyes z<2\nThe two meters agree"),
    (AGREE_EN, "no", "no they are not the same\nThe values do not agree\nThey disagree (z = 3.1)\nNo - z is above 2"),
    (
        BIAS,
        "yes",
        """
        Il y a un biais car z = 3,2
        z = 3,6 > 2 donc oui
        Le bécher est biaisé
        oui, la moyenne n'est pas compatible avec 100 mL
        """,
    ),
    (
        BIAS,
        "no",
        "Pas de biais pour le bécher\nnon, z = 0,4\nLes mesures ne révèlent pas de biais\nOn ne détecte aucun biais",
    ),
    (INSIDE, "yes", "Oui car 1,346 < 1,363 < 1,382\noui elle est dans l'intervalle\na (oui)\nyes it does"),
]
UNDECIDED = [
    (RANKS, "[4] ; 2"),
    (AGREE, "z > 2 donc non et oui\nLes résultats sont en accord / non"),
    (RANKS, "4, car C < 3,26 kJ/K et 2\nle groupe 4 car C < m*c mais plutôt 2"),
    (
        GLASS,
        """
        b ou c
        b (ou c)
        b, c
        a ; b ; c
        b ou peut-être c
        c car s est petit, ou b
        pas b
        ce n'est pas la b
        ni a ni b
        tout sauf c
        tout sauf (c)
        b est faux
        b ? non
        c ? ; b
        c, la fiole / b
        c, maybe b
        c (s est petit) ou peut-être b
        c car s est petit, non, b
        c car s est petit et b
        La fiole : elle est jaugée ; b
        b, pardon c
        la fiole (b)
        b) c'est la fiole
        b, la fiole est la plus fidèle
        la fiole et l'éprouvette
        la fiole ou alors le bécher
        la fiole n'est pas la plus fidèle
        le bécher est le moins fidèle
        J'élimine le bécher
        J'hésite entre b et c
        le bécher, non, la fiole
        Le bécher est trop dispersé
        """,
    ),
    (
        MORE,
        """
        multipliée par deux
        divisée par racine de 2
        4 fois plus grande
        divisée par deux ou par quatre
        divisée par 2√2
        """,
    ),
    (SMOOTHING, "elle ne diminue pas\nles erreurs grandissent\nelle diminue puis augmente"),
    (ONE_DRAW, "oui\nnon, à condition que la balance affiche le centigramme"),
    (LARGEST, "le volume\nc = 0,1 mol/L\npas la soude"),
    (METERS, "not b\nb or c\nI don't think it's b\nthe multimeter\nanything but the second one"),
    (
        RANKS,
        """
        le groupe 4 ou 5
        groupes 4 et 7
        pas le groupe 4
        3,03
        le groupe 4 n'est pas aberrant
        tous sauf le 4
        2, 4, 6
        """,
    ),
    (
        AGREE,
        """
        oui ou non
        z = 2,1
        presque compatibles
        oui, z > 2 donc incompatibles
        On ne peut pas dire
        non, elles sont en accord
        """,
    ),
    (
        AGREE,
        """
        On ne peut pas conclure qu'elles sont compatibles
        sont-elles compatibles ?
        Les deux méthodes sont-elles compatibles ?
        """,
    ),
]


@pytest.mark.parametrize(
    ("asked", "key", "text"), [(a, key, text) for a, key, block in CHOSEN for text in lines(block)]
)
def test_a_choice_and_its_reason(asked, key, text):
    assert read_choice(text, asked[1], question=asked[0]) == key


@pytest.mark.parametrize(("asked", "text"), [(asked, text) for asked, block in UNDECIDED for text in lines(block)])
def test_two_conclusions_or_a_negation_are_no_choice(asked, text):
    with pytest.raises(Unreadable):
        read_choice(text, asked[1], question=asked[0])


def test_a_label_may_hold_an_or():
    options = {"over": "Elle est trop prudente.", "missed": "Une source a été oubliée ou minimisée."}
    assert read_choice("b) Une source a été oubliée ou minimisée.", options) == "missed"


def test_a_letter_in_a_sentence_is_not_the_symbol_of_another_label():
    options = {"first": "v = d/t", "second": "v = t^2", "third": "v = 2t", "fourth": "v = 1/t"}
    assert read_choice("It must be d", options) == "fourth"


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


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("Oui, rien ne permet de dire qu’elles sont incompatibles", "yes"),
        ("Elles ne sont pas compatibles, mais de peu (2,1 > 2)", "no"),
        ("nn pas compatible", "no"),
        ("no its too far off", "no"),
        ("y", "yes"),
    ],
)
def test_a_verdict_may_be_abridged_or_qualified(text, key):
    assert read_choice(text, {"yes": "oui, compatibles", "no": "non, incompatibles"}) == key
