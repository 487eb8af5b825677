"""What a word may stand for when it is not plainly a unit. Only the unit wanted can justify these readings."""

from exogen.metrology.unit_words import meaning, symbols
from exogen.metrology.units import pint_name

_SECOND_MEANINGS = {
    **dict.fromkeys(("C", "c", "°", "deg", "degré", "degrés", "degre", "degres"), "degree_Celsius"),
    **dict.fromkeys(("degree", "degrees", "oC"), "degree_Celsius"),
    **{"pH": "picohenry", "j": "day", "d": "day", "'": "minute", "''": "second"},
}


def loose_meanings(word: str, *, rare: bool) -> list[tuple[str, ...]]:
    """Likeliest first: several symbols run together, another case, or with `rare` any unit that a model may use."""
    found: list[tuple[str, ...]] = []
    if word in _SECOND_MEANINGS:
        found.append((_SECOND_MEANINGS[word],))
    found += [pieces for pieces in _splits(word, 3) if len(set(pieces)) == len(pieces) > 1]
    if meaning(word) is None:
        # The first letter is kept when it can be, as it alone tells milli from mega.
        cases = [symbol for symbol in symbols() if symbol.lower() == word.lower()]
        cases.sort(key=lambda symbol: symbol[0] != word[0])
        found += [(symbols()[symbol],) for symbol in cases]
        found += [(name,)] if rare and (name := pint_name(word)) else []
    return found


def _splits(word: str, most: int) -> list[tuple[str, ...]]:
    if not word or not most:
        return [] if word else [()]
    return [
        (symbols()[word[:size]], *rest)
        for size in range(min(len(word), 4), 0, -1)
        if word[:size] in symbols()
        for rest in _splits(word[size:], most - 1)
    ]
