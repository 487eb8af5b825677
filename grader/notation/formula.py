"""Reading a formula, with or without its left side."""

import re
from collections.abc import Collection
from contextlib import suppress
from functools import lru_cache
from itertools import product

from lark import LarkError

from grader.notation import algebra
from grader.notation.errors import Unreadable, unreadable
from grader.notation.expression import Equation, Expression
from grader.notation.quantity import readings
from grader.notation.symbols import spellings
from grader.notation.text import clean, without_accents
from grader.notation.tokens import lexicon, tighten, tokenize

_OPENING = re.compile(r"^(?:[^:=≈]*[^\W\d]{4}[^:=≈]*:|(?:donc|on a|so|hence|return)\b(?:,| ?:)?) ?", re.IGNORECASE)
_LABEL = re.compile(r"(?:Δ )?[^\W\d][\w']*(?:\([\w', ]+\))?")
_MOST_TOKENS = 250


def read_formula(text: str, names: Collection[str]) -> list[Equation]:
    """The fair readings of a formula in the symbols `names`, likeliest first."""
    return list(_equations(text, frozenset(names)))


# A class writes the same few formulas over and over.
@lru_cache(maxsize=2048)
def _equations(text: str, known: frozenset[str]) -> list[Equation]:
    text = _OPENING.sub("", without_accents(clean(text)))
    members = [tighten(member) for member in re.split("[=≈]", text)]
    if ";" in text or (len(members) > 2 and re.search(r", | (?:et|and|avec|with|ou|or) ", text)):
        raise unreadable("several-formulas")
    rights = _rights(members, known)
    lefts = _lefts(members[0], known) if len(members) > 1 else [None]
    return [Equation(left, right) for left, right in product(lefts, rights)][: 2 * algebra.MOST_READINGS]


def _rights(members: list[str], names: frozenset[str]) -> list[Expression]:
    """The last member; and the one before, if the last is only its numerical value."""
    if len(members) < 3 or not _is_quantity(members[-1]):
        return _expressions(members[-1], names)
    try:
        last = _expressions(members[-1], names)
    except Unreadable:
        return _expressions(members[-2], names)
    if not last[0].names:
        with suppress(Unreadable):
            return last + _expressions(members[-2], names)
    return last


def _is_quantity(text: str) -> bool:
    try:
        return bool(readings(text))
    except Unreadable:
        return False


def _lefts(text: str, names: frozenset[str]) -> list[Expression | None]:
    if not text:
        return [None]
    if not _LABEL.fullmatch(text):
        return [*_expressions(text, names)]
    try:
        found = _expressions(text, names)
    except Unreadable:
        return [None]
    if text in spellings(names).exact or any(kind == "function" for kind, _ in found[0].steps):
        return [*found]
    # The word can be made of known symbols, but may be a label all the same: Ec beside E and c.
    return [*found, None] if len(text) > 1 else [None, *found]


def _expressions(text: str, names: frozenset[str]) -> list[Expression]:
    known = lexicon(names)
    found = []
    for tokens in tokenize(text, known):
        if len(tokens) > _MOST_TOKENS:
            raise unreadable("too-long")
        with suppress(LarkError):
            found += algebra.parse(tokens, known.names)
    if not found:
        # A bracket is not mended here: where it closes changes the formula.
        balanced = text.count("(") + text.count("[") == text.count(")") + text.count("]")
        raise unreadable("formula" if balanced else "brackets")
    return [Expression(steps) for steps in dict.fromkeys(found)][: algebra.MOST_READINGS]
