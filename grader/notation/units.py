"""Units as a student spells them."""

import math
import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache
from itertools import islice, product
from typing import Any, NamedTuple, cast

import pint
from lark import Lark, LarkError, Transformer, v_args

from exogen.metrology.units import Dimension, Unit, from_pint, parse_unit, registry
from grader.notation import grammar, vocabulary
from grader.notation.errors import Unreadable, unreadable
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
        (r"\b[ée]lectrons?[- ]volt", "electronvolt"),
        (r"\b(?:par|per)\b", "/"),
        (r" (?:au )?(?:carr[ée]e?s?|squared)\b", "^2"),
        (r" (?:au )?cube[sd]?\b", "^3"),
        (r"\bsquare (\w+)", r"\1^2"),
        (r"\bcubic (\w+)", r"\1^3"),
        (r"^(?:en|in) |^[*.] ?", ""),
    )
]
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


def read_units(text: str, *, expect: Expect = None) -> list[pint.Unit]:
    """The fair readings of a unit alone, likeliest first, with its factors as written."""
    spelling = re.split(r"[=:≡]| (?:en|in) ", clean(text))[-1].strip()
    if re.fullmatch(rf"[(\[]?(?:1|aucune|none|{NO_UNIT})[)\]]?", spelling, re.IGNORECASE):
        return [registry().Unit("")]
    spelling = re.sub(r"^1(?: ?\* ?| (?!/)|(?=[^\W\d]))", "", spelling).replace("[", "(").replace("]", ")")
    goal = wanted(expect)
    return list(units_of(mend_bracket(spelling), goal.dimension if goal else None))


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
def units_of(spelling: str, dimension: Dimension | None) -> tuple[pint.Unit, ...]:
    """The readings of a cleaned spelling. The likeliest that has the dimension wanted settles the matter."""
    for pattern, replacement in _PHRASES:
        spelling = pattern.sub(replacement, spelling)
    words = _words(_DETACHED.sub(_attach_prefix, spelling))
    unknown = [word.text for word in words if vocabulary.meaning(word.text) is None]
    strict = [] if unknown else list(_trials(words, loose=False))
    if dimension is not None:
        for unit in _candidates(spelling, words, strict):
            if from_pint(unit).dimension == dimension:
                return (unit,)
    # Only a slash or an exponent shows that an unknown word is made of symbols, and is not prose.
    symbolic = any(word.exponent * word.power != 1 for word in words)
    if (unknown and symbolic) or spelling == "Nm":
        strict = list(islice(_trials(words, loose=True), 1))
    elif dimension is None and [word.text for word in words if word.exponent < 0][:1] == ["ms"]:
        strict = [*islice(_trials(words, loose=True), 1, 2), *strict]
    if not strict:
        raise unreadable("unknown-unit", word=unknown[0]) if unknown else unreadable("unit", text=spelling)
    return tuple(dict.fromkeys(strict))


def _candidates(spelling: str, words: list[_Word], strict: list[pint.Unit]) -> Iterator[pint.Unit]:
    yield from strict
    yield from _trials(words, loose=True)
    # In "20 m A" the first word is a unit, but may be a prefix.
    first, _, second = spelling.partition(" ")
    if first in vocabulary.PREFIX_WORDS and vocabulary.meaning(first + second):
        yield from _trials([_Word(first + second, Fraction(1))], loose=False)


def _attach_prefix(found: re.Match[str]) -> str:
    detached = found[1] in vocabulary.PREFIX_WORDS and vocabulary.meaning(found[1]) is None
    return found[1] if detached else found[0]


def _words(spelling: str) -> list[_Word]:
    try:
        words = cast(list[_Word], _parser().parse(spelling))
    except LarkError:
        raise unreadable("unit", text=spelling) from None
    if len(words) > _MOST_WORDS:
        raise unreadable("unit", text=spelling)
    return words


def _trials(words: list[_Word], *, loose: bool) -> Iterator[pint.Unit]:
    choices = []
    for word in words:
        name = vocabulary.meaning(word.text)
        choices.append([*([(name,)] if name else []), *(vocabulary.loose_meanings(word.text) if loose else [])])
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
