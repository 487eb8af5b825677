"""Units as a student spells them."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cache, lru_cache
from itertools import islice, product
from typing import Any, NamedTuple, cast

import pint
from lark import Lark, LarkError, Transformer, v_args

from exogen.metrology import unit_words
from exogen.metrology.units import Unit, from_pint, parse_unit, pint_name, registry
from grader.notation import grammar
from grader.notation.equations import concluding_equation
from grader.notation.errors import Unreadable, unreadable
from grader.notation.loose_units import loose_meanings
from grader.notation.text import clean, mend_bracket

Expect = pint.Unit | str | None

NO_UNIT = (
    r"(?:sans|pas d'|aucune) ?(?:unit[ée]s?|dimension)|(?:no|without) (?:unit|dimension)s?"
    r"|dimensionless|unitless|adimensionn[ée]e?l?(?:le)?"
)
_MOST_WORDS = 10
_MOST_TRIALS = 300
_HIGHEST_POWER = 12
_WIDEST_SCALE = 60
_PHRASES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"\b(?:pour|per) cents?\b", "%"),
        (r"(?:\bdeg(?:r[ée]e?s?)?|°) ?(?:(c)(?:elsius|entigrades?)?|(f)(?:ahrenheit)?)\b", r"deg\1\2"),
        (r"(?:\bdeg(?:r[ée]e?s?)?|°) ?k(?:elvins?)?\b", "K"),
        (r"Δ(?=deg)", ""),
        (r"\b(?:par|per)\b", "/"),
        (r" (?:au )?(?:carr[ée]e?s?|squared)\b", "^2"),
        (r" (?:au )?cube[sd]?\b", "^3"),
        (r"\bsquare (\w+)", r"\1^2"),
        (r"\bcubic (\w+)", r"\1^3"),
        (r"^(?:en|in) |^[*.] ?", ""),
    )
]
_UNIT_EQUALS = re.compile(
    r"[=:≡]| (?:en|in|vaut|est|is|equals|[ée]quivaut [àa]|correspond [àa])(?: (?:le|un|des|a|the))? "
)
_DETACHED = re.compile(r"\b([^\W\d_]+)[ -](?=[^\W\d_])")


class _Word(NamedTuple):
    """A word and its power. `late_power` is that of the reading where a slash divides all that follows."""

    text: str
    exponent: Fraction
    power: Fraction = Fraction(1)
    late_power: Fraction = Fraction(1)


class _Factor(NamedTuple):
    words: list[_Word]
    divides: bool = False


@v_args(inline=True)
class _Builder(Transformer[Any, Any]):
    def word(self, text: str, exponent: str | None) -> _Factor:
        return _Factor([_Word(str(text), _exponent(exponent))])

    def bracket(self, words: list[_Word], exponent: str | None) -> _Factor:
        power = _exponent(exponent)
        return _Factor([_raised(word, power, power) for word in words])

    def divisor(self, factor: _Factor) -> _Factor:
        return _Factor(factor.words, divides=True)

    def product(self, *factors: _Factor) -> list[_Word]:
        words, below = [], False
        for factor in factors:
            # Whoever writes J/kg.K-1 has already put K below the line.
            below = factor.divides or (below and factor.words[0].exponent > 0)
            words += [_raised(word, -1 if factor.divides else 1, -1 if below else 1) for word in factor.words]
        return words


def _raised(word: _Word, power: Fraction | int, late_power: Fraction | int) -> _Word:
    return word._replace(power=word.power * power, late_power=word.late_power * late_power)


def _exponent(text: str | None) -> Fraction:
    return Fraction(re.sub(r"[ ^()]", "", text).replace(",", ".")) if text else Fraction(1)


@cache
def _parser() -> Lark:
    return grammar.load("units", _Builder(), start="product")


def read_units(text: str, *, expect: Expect = None, strict: bool = False) -> list[pint.Unit]:
    """The fair readings of a unit alone, likeliest first, with its factors as written.

    Where the unit is itself the question, `strict` refuses `kg/m.s` if it is right only as `kg/(m.s)`.
    """
    text = clean(text)
    equation = text if is_unit(text) else concluding_equation(text, lambda _: None)
    *earlier, last = (member.strip() for member in _UNIT_EQUALS.split(equation))
    found = _alone(last, expect)
    if strict and (goal := wanted(expect)) and from_pint(found[0]).dimension == goal.dimension:
        _check_slash(last, goal)
    # An equality holds both ways: in "kg.m.s-2 = N", the first member is the one that is worked out.
    if len(earlier) == 1 and last.isalpha() and not earlier[0].isalpha():
        with suppress(Unreadable):
            found += [u for u in _alone(earlier[0], expect) if from_pint(u).dimension == from_pint(found[0]).dimension]
    return found


def _check_slash(spelling: str, goal: Unit) -> None:
    try:
        words = _words(spelling)
    except Unreadable:
        return
    as_typed = [word._replace(late_power=word.power) for word in words]
    if as_typed != words and all(from_pint(unit).dimension != goal.dimension for unit in _trials(as_typed, loose=True)):
        raise unreadable("slash", text=spelling)


def _alone(spelling: str, expect: Expect) -> list[pint.Unit]:
    if re.fullmatch(rf"[(\[]?(?:1|aucune|none|{NO_UNIT})[)\]]?", spelling, re.IGNORECASE):
        return [registry().Unit("")]
    spelling = re.sub(r"^1(?: ?\* ?| (?!/)|(?=[^\W\d]))", "", spelling).replace("[", "(").replace("]", ")")
    return list(units_of(mend_bracket(spelling), wanted(expect)))


def is_unit(spelling: str) -> bool:
    """Whether a cleaned text is a unit as it stands."""
    try:
        return bool(units_of(spelling, None))
    except Unreadable:
        return False


@lru_cache(maxsize=1024)
def wanted(expect: Expect) -> Unit | None:
    """The caller's `expect`. A spelling that cannot be read is the caller's fault, so a ValueError."""
    if not isinstance(expect, str):
        return None if expect is None else from_pint(expect)
    try:
        return parse_unit(expect)
    except ValueError:
        try:
            return from_pint(units_of(clean(expect), None)[0])
        except Unreadable:
            raise ValueError(f"cannot read the expected unit {expect!r}") from None


@lru_cache(maxsize=4096)
def units_of(spelling: str, goal: Unit | None) -> tuple[pint.Unit, ...]:
    """The readings of a cleaned spelling. The likeliest that has the dimension wanted settles the matter."""
    if goal and (own := _as_in_the_model(spelling, goal)) is not None:
        return (own,)
    spelling = unit_words.joined(spelling)
    for pattern, replacement in _PHRASES:
        spelling = pattern.sub(replacement, spelling)
    words = _words(_DETACHED.sub(_attach_prefix, spelling))
    unknown = [word.text for word in words if unit_words.meaning(word.text) is None]
    strict = [] if unknown else list(_trials(words, loose=False))
    if goal is not None:
        for unit in _candidates(spelling, words, strict, rare=bool(goal.dimension)):
            if from_pint(unit).is_like(goal):
                return (unit,)
    # Only a slash or an exponent shows that an unknown word is made of symbols, and is not prose.
    symbolic = any(word.exponent * word.power != 1 for word in words)
    if (unknown and symbolic) or spelling == "Nm":
        strict = list(islice(_trials(words, loose=True), 1))
    elif goal is None and [word.text for word in words if word.exponent < 0][:1] == ["ms"]:
        strict = [*islice(_trials(words, loose=True), 1, 2), *strict]
    if not strict:
        raise unreadable("unknown-unit", word=unknown[0]) if unknown else unreadable("unit", text=spelling)
    return tuple(dict.fromkeys(strict))


def _as_in_the_model(spelling: str, goal: Unit) -> pint.Unit | None:
    """A unit made of the model's own symbols is read as the model reads it, however rare they are."""
    if all(unit_words.meaning(symbol) for symbol, _ in goal.factors):
        return None
    try:
        unit = parse_unit(spelling)
    except ValueError:
        return None
    if dict(unit.factors) != dict(goal.factors):
        return None
    return _assemble([(pint_name(symbol) or "", power) for symbol, power in unit.factors])


def _candidates(spelling: str, words: list[_Word], strict: list[pint.Unit], *, rare: bool) -> Iterator[pint.Unit]:
    yield from strict
    yield from _trials(words, loose=True, rare=rare)
    # In "20 m A" the first word is a unit, but may be a prefix.
    first, _, second = spelling.partition(" ")
    if first in unit_words.PREFIX_WORDS and unit_words.meaning(first + second):
        yield from _trials([_Word(first + second, Fraction(1))], loose=False)


def _attach_prefix(found: re.Match[str]) -> str:
    detached = found[1] in unit_words.PREFIX_WORDS and unit_words.meaning(found[1]) is None
    return found[1] if detached else found[0]


def _words(spelling: str) -> list[_Word]:
    try:
        words = cast(list[_Word], _parser().parse(spelling))
    except LarkError:
        raise unreadable("unit", text=spelling) from None
    if len(words) > _MOST_WORDS:
        raise unreadable("unit", text=spelling)
    return words


def _trials(words: list[_Word], *, loose: bool, rare: bool = False) -> Iterator[pint.Unit]:
    choices = []
    for word in words:
        name = unit_words.meaning(word.text)
        choices.append([*([(name,)] if name else []), *(loose_meanings(word.text, rare=rare) if loose else [])])
    scopes = dict.fromkeys([tuple(word.late_power for word in words), tuple(word.power for word in words)])
    for meanings, powers in islice(product(product(*choices), scopes), _MOST_TRIALS) if _few(choices) else ():
        factors = []
        for word, names, power in zip(words, meanings, powers, strict=True):
            factors += [(name, power) for name in names[:-1]] + [(names[-1], power * word.exponent)]
        if (unit := _assemble(factors)) is not None:
            yield unit


def _few(choices: list[list[tuple[str, ...]]]) -> bool:
    return math.prod(map(len, choices)) <= 10 * _MOST_TRIALS


def _assemble(factors: list[tuple[str, Fraction]]) -> pint.Unit | None:
    """The Pint unit, or None if its powers or its size are absurd."""
    powers: dict[str, Fraction] = {}
    for name, power in factors:
        if name == "reciprocal_meter":
            name, power = "meter", -power
        elif name in ("degree_Celsius", "degree_Fahrenheit") and (len(factors) > 1 or power != 1):
            name = f"delta_{name}"
        powers[name] = powers.get(name, Fraction(0)) + power
    if any(not power for _, power in factors):
        return None
    if any(abs(power) > _HIGHEST_POWER or power.denominator > _HIGHEST_POWER for power in powers.values()):
        return None
    if sum(abs(power * _decades(name)) for name, power in powers.items()) > _WIDEST_SCALE:
        return None
    kept = {name: int(p) if p.denominator == 1 else float(p) for name, p in powers.items() if p}
    return registry().Unit(pint.util.UnitsContainer(kept))


@cache
def _decades(name: str) -> float:
    # Asking for a prefixed name is also what makes Pint define it.
    return math.log10(from_pint(registry().Unit(name)).scale)
