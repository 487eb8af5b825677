"""Reading a formula, with or without its left side."""

import re
from collections.abc import Collection
from contextlib import suppress
from functools import lru_cache
from itertools import product

from lark import LarkError

from exogen.metrology.unit_words import without_accents
from grader.notation import algebra
from grader.notation.equations import concluding_equation
from grader.notation.errors import Unreadable, unreadable
from grader.notation.expression import Equation, Expression
from grader.notation.quantity import read_bare_quantity
from grader.notation.sentences import closing
from grader.notation.symbols import spellings
from grader.notation.text import clean
from grader.notation.tokens import lexicon, tighten, tokenize

_LABEL = re.compile(r"(?:Δ )?[^\W\d][\w']*(?:\([\w', ]+\))?")
_OTHER_U = re.compile(r"(?<![^\W\d])(?:[ΔδσUs]|[dD]elta|sigma)(?:_?\(([\w']+)\)|[_ ]?([^\W\d][\w']*))")
_MOST_TOKENS = 250


def read_formula(text: str, names: Collection[str], *, asked: str | None = None) -> list[Equation]:
    """The fair readings of a formula in the symbols `names`, likeliest first.

    Where a text holds several, the one that gives the symbol `asked` is the student's conclusion.
    """
    return list(_equations(text, frozenset(names), asked))


# A class writes the same few formulas over and over.
@lru_cache(maxsize=2048)
def _equations(text: str, known: frozenset[str], asked: str | None) -> list[Equation]:
    text = without_accents(concluding_equation(clean(text), lambda left: _gives(left, known, asked)))
    members = [tighten(member) for member in re.split("[=≈]", text)]
    doubt = unreadable("brackets") if _lacks_last_bracket(members[-1]) else None
    if doubt:
        members[-1] += ")"
    renamed = [_with_u(member, known) for member in members]
    try:
        found = _of_members(members, known, doubt)
    except Unreadable as why:
        if renamed == members:
            raise
        return _of_members(renamed, known, why)
    # Where Δ is a symbol too, Δm may be either.
    with suppress(Unreadable):
        found += _of_members(renamed, known, doubt or unreadable("formula")) if renamed != members else []
    return found


def _of_members(members: list[str], known: frozenset[str], doubt: Unreadable | None) -> list[Equation]:
    rights = _rights(members, known)
    lefts = _lefts(members[0], known) if len(members) > 1 else [None]
    return [Equation(left, right, doubt) for left, right in product(lefts, rights)][: 4 * algebra.MOST_READINGS]


def _with_u(text: str, known: frozenset[str]) -> str:
    """Other courses write Δx, δx, σ_x or U(x) for u(x)."""
    exact = spellings(known).exact

    def renamed(found: re.Match[str]) -> str:
        symbol = f"u({found[1] or found[2]})"
        return symbol if symbol in exact and found[0] not in exact else found[0]

    return _OTHER_U.sub(renamed, text)


def _lacks_last_bracket(text: str) -> bool:
    """As in `c*sqrt((a)^2+(b)^2`, where the one left open is that of a root."""
    root = re.search(r"(?:sqrt|√|racine)\(", text)
    if root is None or text.count("(") != text.count(")") + 1:
        return False
    return closing(text + ")", root.end() - 1) == len(text) + 1


def _gives(left: str, names: frozenset[str], asked: str | None) -> bool | None:
    """Whether this left side is the quantity asked for, or is made of it. None if it has no known symbol."""
    try:
        used = _expressions(tighten(without_accents(left)), names)[0].names
    except Unreadable:
        return None
    return asked in used if asked else None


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
        return bool(read_bare_quantity(text))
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
        # No other bracket is mended: where it closes changes the formula.
        balanced = text.count("(") + text.count("[") == text.count(")") + text.count("]")
        raise unreadable("formula" if balanced else "brackets")
    return [Expression(steps) for steps in dict.fromkeys(found)][: 2 * algebra.MOST_READINGS]
