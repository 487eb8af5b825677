"""The words that may be units. Pint knows many more, and would take "a", "at" or "pas" for one."""

from functools import cache

from grader.notation.text import without_accents

_PREFIXES = {
    **{"f": "femto", "p": "pico", "n": "nano", "μ": "micro", "u": "micro", "m": "milli", "c": "centi"},
    **{"d": "deci", "da": "deca", "h": "hecto", "k": "kilo", "M": "mega", "G": "giga", "T": "tera"},
}
_USUAL = "p n μ u m k M G"

# Pint's name: its symbols, the prefixes that they take, and its names in French and English.
_UNITS = {
    "meter": ("m", "f p n μ u m c d da h k M G", "metre meter"),
    "gram": ("g", "p n μ u m c d da h k M", "gramme gram"),
    "second": ("s", "f p n μ u m k", "seconde second sec"),
    "ampere": ("A", _USUAL, "ampere amp"),
    "kelvin": ("K °K", "μ m k", "kelvin"),
    "mole": ("mol", "p n μ u m c d k", "mole mol"),
    "candela": ("cd", "", "candela"),
    "liter": ("L l", "p n μ u m c d da h k M", "litre liter"),
    "molar": ("M", "p n μ u m", "molaire molar"),
    "hertz": ("Hz", "μ m k M G T", "hertz"),
    "newton": ("N", "p n μ m c da k M G", "newton"),
    "pascal": ("Pa", "μ u m da h k M G", "pascal"),
    "bar": ("bar", "μ m k", "bar"),
    "joule": ("J", "f p n μ u m k M G T", "joule"),
    "watt": ("W", f"{_USUAL} T", "watt"),
    "coulomb": ("C", "f p n μ u m k", "coulomb"),
    "volt": ("V", f"{_USUAL} c d", "volt"),
    "ohm": ("Ω ohm Ohm ohms Ohms", _USUAL, "ohm"),
    "siemens": ("S", "p n μ u m d k", "siemens"),
    "farad": ("F", "f p n μ u m", "farad"),
    "henry": ("H", "p n μ u m", "henry henrie"),
    "tesla": ("T", "p n μ u m", "tesla"),
    "weber": ("Wb", "n μ u m", "weber"),
    "electron_volt": ("eV", "μ m k M G T", "electronvolt"),
    "watt_hour": ("Wh", "m k M G T", "wattheure watthour"),
    "calorie": ("cal", "k", "calorie"),
    "becquerel": ("Bq", "m k M G", "becquerel"),
    "gray": ("Gy", "μ m", "gray"),
    "sievert": ("Sv", "n μ u m", "sievert"),
    "lumen": ("lm", "", "lumen"),
    "lux": ("lx", "k", "lux"),
    "radian": ("rad", "μ u m", "radian rad"),
    "steradian": ("sr", "", "steradian"),
    "degree": ("°", "", "degre degree deg"),
    "arcminute": ("' arcmin", "", "arcminute"),
    "arcsecond": ("'' arcsec", "", "arcseconde arcsecond"),
    "turn": ("tr", "", "tour turn rev revolution"),
    "revolutions_per_minute": ("rpm", "", ""),
    "degree_Celsius": ("°C °c", "", "celsius degc"),
    "degree_Fahrenheit": ("°F", "", "fahrenheit degf"),
    "minute": ("min mn", "", "minute min"),
    "hour": ("h", "", "heure hour hr"),
    "day": ("", "", "jour day"),
    "year": ("ans yr", "", "annee year"),
    "metric_ton": ("t", "", "tonne"),
    "angstrom": ("Å", "", "angstrom"),
    "micrometer": ("", "", "micron"),
    "cubic_centimeter": ("cc", "", ""),
    "standard_atmosphere": ("atm", "", "atmosphere"),
    "millimeter_Hg": ("mmHg", "", ""),
    "torr": ("Torr", "", "torr"),
    "inch": ("", "", "inch inche pouce"),
    "percent": ("%", "", "pourcent percent"),
    "permille": ("‰", "", ""),
    "ppm": ("ppm", "", ""),
    "reciprocal_meter": ("δ", "", "dioptrie dioptre diopter"),
}
# Meanings that only the unit wanted can justify.
_SECOND_MEANINGS = {
    **dict.fromkeys(("C", "c", "°", "deg", "degré", "degrés", "degre", "degres"), "degree_Celsius"),
    **dict.fromkeys(("degree", "degrees", "oC"), "degree_Celsius"),
    **{"j": "day", "d": "day", "an": "year", "'": "minute", "''": "second", "gr": "gram"},
}
PREFIX_WORDS = frozenset({*_PREFIXES, *_PREFIXES.values(), "K", "méga"})


@cache
def symbols() -> dict[str, str]:
    """Each symbol, with or without a prefix, and Pint's name for it."""
    table = {}
    for name, (spellings, prefixes, _) in _UNITS.items():
        for spelling in spellings.split():
            table[spelling] = name
            for prefix in prefixes.split():
                table.setdefault(prefix + spelling, _PREFIXES[prefix] + name)
                if prefix == "k":
                    table.setdefault("K" + spelling, "kilo" + name)
    return table


@cache
def _names() -> dict[str, str]:
    table = {"kilohm": "kiloohm", "megohm": "megaohm", "kohm": "kiloohm", "msec": "millisecond"}
    for name, (_, prefixes, spellings) in _UNITS.items():
        for spelling in spellings.split():
            table[spelling] = name
            for prefix in prefixes.split():
                table[_PREFIXES[prefix] + spelling] = _PREFIXES[prefix] + name
    return table


def meaning(word: str) -> str | None:
    """Pint's name for a symbol in its own case, or for a name in any case, singular or plural."""
    name = without_accents(word).lower()
    return symbols().get(word) or _names().get(name) or _names().get(name.removesuffix("s"))


def loose_meanings(word: str) -> list[tuple[str, ...]]:
    """What else a word may stand for, likeliest first: another case, or several symbols run together."""
    found: list[tuple[str, ...]] = []
    if word in _SECOND_MEANINGS:
        found.append((_SECOND_MEANINGS[word],))
    found += [pieces for pieces in _splits(word, 3) if len(set(pieces)) == len(pieces) > 1]
    if meaning(word) is None:
        # The first letter is kept when it can be, as it alone tells milli from mega.
        cases = [symbol for symbol in symbols() if symbol.lower() == word.lower()]
        cases.sort(key=lambda symbol: symbol[0] != word[0])
        found += [(symbols()[symbol],) for symbol in cases]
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
