"""Which equation of a text is the student's conclusion, where a formula or a unit is asked for."""

import re
from collections.abc import Callable

from grader.notation.errors import unreadable
from grader.notation.sentences import NEGATION, RETRACTION, Link, Piece, pieces

# Whether a left side is what the question asks for; None if that cannot be told.
IsAsked = Callable[[str], bool | None]

_FUNCTION = (
    r"sqrt|racine|carr[ée]e|lambda|alpha|beta|gamma|[dD]elta|theta|sigma|omega|epsilon|arc\w+|hypot|square|power"
)
_WORD = rf"(?!(?:{_FUNCTION})\b)[^\W\d_][a-zà-ÿ]{{3,}}\b(?![(_])"
_SMALL_WORD = (
    r"(?i:on a|we have|il|on|la|le|les|the|de|du|of|un|une|is|est|par|by|que|en|in|loi|law|we|it)\b"
    r"|[lLdDcCsS]'(?=[^\W\d]{2})"
)
_PROSE = re.compile(rf"(?<![\w\\])(?:{_WORD}|(?:est|is|la|le|the|on)\b)")
_OPENING = re.compile(r"^(?:[^:=≈]*[^\W\d]{4}[^:=≈]*:|return\b|(?i:on a|we have)\b(?: ?:)?) ?")
_WORDS_BEFORE_LEFT = re.compile(rf"^(?:(?:{_WORD}|{_SMALL_WORD})[ -]?)+ (?=[^=≈ ][^=≈]*[=≈])")
_VERB = re.compile(
    rf"^[^=≈]*?{_WORD}[^=≈]*? (?:est(?: donn[ée]e? par| [ée]gale? [àa])?|vaut|s'[ée]crit|is(?: given by)?) (?=[^=≈]+$)"
)
_MATH = re.compile(r"[=≈*/^√+]|[^\W\d]-\d|[^\W\d]\.[^\W\d]")


def concluding_equation(text: str, is_asked: IsAsked) -> str:
    """`C = P/b`, from the cleaned text `b = P/C donc C = P/b (b est la pente)`."""
    if RETRACTION.search(text):
        raise unreadable("several-formulas")
    text = re.sub(r"(?i) (?:I think|je (?:pense|crois))$", "", text)
    parts = pieces(text, _is_remark)
    found = [piece._replace(text=_without_words(piece.text)) for piece in parts if _is_equation(piece.text)]
    if not found:
        return _without_words(text)
    for rule in RULES:
        if len(found) > 1:
            found = rule(found, is_asked) or found
    if len(found) > 1 or any(
        NEGATION.search(piece.text) for piece in parts if _without_words(piece.text) == found[0].text
    ):
        raise unreadable("several-formulas")
    return found[0].text


def _no_alternative(found: list[Piece], is_asked: IsAsked) -> list[Piece]:
    """`C = P/b ou C = b/P` concludes nothing."""
    if any(piece.link is Link.OR for piece in found[1:]):
        raise unreadable("several-formulas")
    return found


def _not_an_aside(found: list[Piece], is_asked: IsAsked) -> list[Piece]:
    """`C = P/b car b = P/C`, `u(v) = v u(d)/d avec v = d/t`. But `pour la pente, C = P/b` may be all there is."""
    main = [piece for piece in found if not piece.is_aside]
    return main if any(_left_is(piece, is_asked) is not False for piece in main) else found


def _not_the_number(found: list[Piece], is_asked: IsAsked) -> list[Piece]:
    """In `C = P/b donc C = 3,2 kJ/K`, the number only applies the formula."""
    is_number = re.compile(
        r"(?:[^=≈]*[=≈] ?)?\(?-?\d[\d.,]*(?:e-?\d+| ?\*? ?10\^\S+)?(?: ?±.*| [^\W\d]\S*| ?%)?"
    ).fullmatch
    return [piece for piece in found if not is_number(piece.text)]


def _of_what_is_asked(found: list[Piece], is_asked: IsAsked) -> list[Piece]:
    """Asked for R, `C = P/b ; R = 1/(aC)` has one formula that gives it."""
    return [piece for piece in found if _left_is(piece, is_asked) is not False]


def _after_therefore(found: list[Piece], is_asked: IsAsked) -> list[Piece]:
    """`tau = (R + Rg)C donc Rg = b/a`, `u(c)/c = u(V)/V d'où u(c) = c u(V)/V`."""
    return (
        found[-1:] if found[-1].link in (Link.THEREFORE, Link.THAT_IS) and found[0].link is not Link.THAT_IS else found
    )


def _the_one_named(found: list[Piece], is_asked: IsAsked) -> list[Piece]:
    """`tau = (R + Rg)C ; Rg = b/a`: the other left sides are no symbols of the question."""
    if not all("=" in piece.text for piece in found):
        return found
    return [piece for piece in found if _left_is(piece, is_asked)]


# Each rule sets aside equations that are not the conclusion, and the next works on what is left.
RULES: tuple[Callable[[list[Piece], IsAsked], list[Piece]], ...] = (
    _no_alternative,
    _not_an_aside,
    _not_the_number,
    _of_what_is_asked,
    _after_therefore,
    _the_one_named,
)


def _left_is(piece: Piece, is_asked: IsAsked) -> bool | None:
    left, *others = re.split("[=≈]", piece.text)
    return is_asked(left.strip()) if others else None


def _is_remark(before: str, inside: str, after: str) -> bool:
    is_apart = before.endswith(" ") and not re.search(r"[-+*/^√=≈] $", before)
    return is_apart and bool(_PROSE.search(inside) or re.search(r"=|^(?:ou|or|SI)\b", inside))


def _is_equation(text: str) -> bool:
    """Not prose such as `b est la pente`, nor a word of introduction."""
    return bool(_MATH.search(text)) or not (_PROSE.search(text) or re.fullmatch(r"(?i)on a|we have", text))


def _without_words(text: str) -> str:
    return _VERB.sub("", _WORDS_BEFORE_LEFT.sub("", _OPENING.sub("", text)))
