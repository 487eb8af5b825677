"""The words that a student may use in a unit, as the marker reads them."""

import itertools
from collections.abc import Iterable
from contextlib import suppress

from exogen.metrology import unit_words
from exogen.metrology.units import Unit, UnknownUnit, from_pint, parse_unit, registry
from exogen.publishing.answer_table import UnitWord
from grader.notation.loose_units import loose_meanings


def unit_meanings(asked: Iterable[Unit]) -> dict[str, UnitWord]:
    """Every symbol and name. For the units `asked`, also their own symbols, and those run together as in molL-1."""
    own = [[symbol for symbol, _ in unit.factors] for unit in asked]
    joined = (first + second for symbols in own for first, second in itertools.permutations(symbols, 2))
    symbols = unit_words.symbols()
    words = [*symbols, *(symbol.lower() for symbol in symbols), *unit_words.names(), "c", *joined]
    found = {}
    for word in dict.fromkeys(words):
        name = unit_words.meaning(word)
        loose = [tuple(map(_named, names)) for names in loose_meanings(word, rare=False)]
        if name or loose:
            found[word] = UnitWord(_named(name) if name else None, loose)
    for symbol in itertools.chain(*own):
        if unit_words.meaning(symbol) is None:
            with suppress(UnknownUnit):
                found[symbol] = UnitWord(parse_unit(symbol), [])
    return found


def _named(name: str) -> Unit:
    return from_pint(registry().Unit(name))
