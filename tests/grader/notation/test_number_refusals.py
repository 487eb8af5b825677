"""Sentences that conclude on no number. The answers were written by a model, as students might."""

import pytest

from grader.notation import Unreadable, readings
from tests.grader.notation.asked import (
    HARDNESS,
    MEAN,
    U_BURETTE,
    Z,
    lines,
)

REFUSED = [
    (
        Z,
        """
        3,2 ou 3,4
        3,2 ou 3
        z = 3,2 ou z = 3,4
        z = 3,2 (ou 3,4)
        3.2 or maybe 3.4
        soit 3,2 soit 3,4
        3,2 donc 3,4
        z = 3,2 donc z = 3,4
        3,2 ; 3,4 ; 3,6
        3,2 et 3,4
        z = 1 ; z = 2 ; z = 3
        Je trouve 3,2 mais la réponse est 3,4
        Je trouve 3,2 mais mon voisin trouve 3,4
        3,2, non 3,4
        3,2 pardon 3,4
        3,2 mais c'est faux
        pas 3,2
        ce n'est pas 3,2
        z n'est pas égal à 3,2
        La réponse n'est pas : 3,2
        z is not 3.2
        z ≠ 3,2
        3,2 n'est pas la réponse
        z < 2
        z est inférieur à 2
        less than 2
        au moins 3
        plus de 2
        moins 3,2
        le double de 1,6
        racine de 2
        3 sur 4
        2 fois plus
        3 mille
        z_col = 0,07 et z_pH = 2,6
        """,
    ),
    (
        U_BURETTE,
        """
        0,05 mL (0,029 mL)
        0,5 mL pour une mesure et 0,11 mL pour la moyenne
        s = 0,5 mL donc u = 0,5/√22
        u = 0,029 mL donc u_burette = 0,041 mL
        0,05 mL ; 0,05 L ; 0,05 g
        0,05 g ; 0,05 mL
        0,50 mL donc x = 0,11 mL
        0,05 mililitre
        u = 0,0412 mL donc 0,05 mL ; 7 mL
        18,40 mL (u = 0,05 mL) ; 7 mL
        u = 0,05 mL, maybe 0,07 mL
        0,05 mL car on lit 2 fois et 0,07 mL
        0,05 mL car on lit 2 fois, non, 0,07 mL
        18,40 mL (u = 0,05 mililitre)
        0,05 mL au carré environ 3
        """,
    ),
    (
        MEAN,
        """
        (99,30 ± 0,11) mL ou (99,30 ± 0,50) mL
        (99,30 ± 0,11) mL ; (101,32 ± 0,37) mL
        (99,30 ± 0,11) mL donc (99,30 ± 0,22) mL
        V = 99,30 mL ; u = 0,11 mL ou u = 0,50 mL
        99,30 mL ± 0,11 mL ou ± 0,50 mL
        moyenne : 99,30 mL, incertitude : 0,11 mL ; (77 ± 7) mL
        99,30 ± 0,11 mL pour l'éprouvette (ou (77 ± 7) mL)
        (99,30 ± 0,11) mL pour un niveau de confiance de 95 % ou (77 ± 7) mL
        V = 99,30 mL / u = 0,11 mL
        99,30 mL ; 9,930 mL
        99,30 mL ; 99,11 mL
        99, 10 mL
        Valeur : 99,30 mL / incertitude : 0,11 mL ; (77 ± 7) mL
        (99,30 ± 0,11) mL, mais je garde 99,8 mL
        """,
    ),
    (HARDNESS, "(3,12 ± 0,075) mmol/L, soit U = 0,15 mmol/L\n3,12 mmol de calcium par litre"),
]


@pytest.mark.parametrize(("asked", "text"), [(asked, text) for asked, block in REFUSED for text in lines(block)])
def test_no_conclusion_is_guessed(asked, text):
    with pytest.raises(Unreadable):
        readings(text, expect=asked[1], sought=asked[0])
