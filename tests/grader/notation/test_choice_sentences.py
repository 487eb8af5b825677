"""Choices among words. The answers were written by a model, as students might."""

import pytest

from grader.notation import Unreadable, read_choice
from tests.grader.notation.asked import (
    AGREE,
    AGREE_EN,
    BIAS,
    ESTIMATOR,
    FIT,
    GLASS,
    GROUPS,
    IMPROVE,
    INSIDE,
    LARGEST,
    METERS,
    MORE,
    ONE_DRAW,
    ORBIT,
    RANKS,
    SMOOTHING,
    TARGETS,
    lines,
)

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
    (INSIDE, "yes", "elle appartient à l'intervalle\nelle est dans l'intervalle de confiance\nC'est le cas"),
    (INSIDE, "no", "elle n'appartient pas à l'intervalle\nhors intervalle\nIt doesn't: 1.4 > 1.38"),
    (AGREE, "yes", "ouii\nLe résultat est conforme à la prévision\nz = 1,3, ce qui est inférieur à 2 : compatibles"),
    (AGREE, "no", "Non mon z est trop grand\nincompatible, il y a sûrement une erreur systématique"),
    (AGREE_EN, "no", "No mine has a lot more dye\nThey are not\nThe results are incompatible at the 2 sigma level"),
    (BIAS, "no", "z = 0,5, aucune preuve de biais\npas d'erreur systématique"),
    (GLASS, "option-c", "la fiolle\nLa fiole a le plus petit écart-type\nla fiole jaugée sans hésiter"),
    (GLASS, "option-c", "LA FIOLE JAUGÉE SANS HÉSITER"),
    (AGREE, "no", "Toujours pas compatible\nnon plus"),
    (FIT, "option-a", "les résidus"),
    (ORBIT, "option-a", "sqrt(GM/d)"),
    (LARGEST, "option-b", "le repérage de l'équivalence"),
    (SMOOTHING, "option-c", "elle baisse\ndiminution"),
    (IMPROVE, "option-b", "Timing, e.g. with light gates"),
]
UNDECIDED = [
    (MORE, "c, car u est en 1/√n ou peut-être elle serait divisée par quatre"),
    (FIT, "une tendance"),
    (GLASS, "le bécher est nul\nbécher dernier\nle bécher a le plus grand écart-type"),
    (LARGEST, "la concentration a la plus petite incertitude"),
    (INSIDE, "intervalle de confiance\nCette durée appartient-elle à l'intervalle de confiance"),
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
