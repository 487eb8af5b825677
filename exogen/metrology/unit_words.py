"""The words that are units, for an author and for a student alike.

Pint knows many more, and would take "a", "at" or "pas" for one. A model may use those too; in a student's text
they count only where the question's unit calls for them.
"""

import re
import unicodedata
from functools import cache

_PREFIXES = {
    **{"f": "femto", "p": "pico", "n": "nano", "μ": "micro", "u": "micro", "m": "milli", "c": "centi"},
    **{"d": "deci", "da": "deca", "h": "hecto", "k": "kilo", "M": "mega", "G": "giga", "T": "tera"},
}
# A level is a pure number with a label. Its formula is the author's, and Pint's logarithmic rule never applies.
LEVELS = {
    **{symbol: f"level_{symbol}" for symbol in ("dBA", "dBC", "dBm", "dBW", "dBV", "dBu", "dBi", "dBFS")},
    **{"dB": "level_dB", "dBµV": "level_dBuV", "bel": "level_bel", "Np": "level_Np", "mag": "level_mag"},
    **{"dec": "level_decade", "oct": "level_octave"},
}
# What Pint lacks, or has only in the Gaussian system, where it does not convert to SI. By name: symbol, definition.
OWN_UNITS = {
    **{name: (symbol, "count") for symbol, name in LEVELS.items()},
    "pH_unit": ("pH", "count"),
    "poiseuille": ("Pl", "pascal * second"),
    "parts_per_billion": ("ppb", "1e-9"),
    "counts_per_minute": ("cpm", "count / minute"),
    "gauss_in_si": ("G", "1e-4 * tesla"),
    "milligauss_in_si": ("mG", "1e-7 * tesla"),
    "kilogauss_in_si": ("kG", "0.1 * tesla"),
    "maxwell_in_si": ("Mx", "1e-8 * weber"),
    "oersted_in_si": ("Oe", "250 / pi * ampere / meter"),
}
_USUAL = "p n μ u m k M G"

# Pint's name: its symbols, the prefixes that they take, and its names in French and English.
_UNITS = {
    "meter": ("m", "f p n μ u m c d da h k M G", "metre meter"),
    "gram": ("g", "p n μ u m c d da h k M", "gramme gram gr"),
    "second": ("s", "f p n μ u m k", "seconde second sec"),
    "ampere": ("A", _USUAL, "ampere amp"),
    "kelvin": ("K", "μ m k", "kelvin"),
    "mole": ("mol mole mols moles", "p n μ u m c d k", "mole mol"),
    "candela": ("cd", "", "candela"),
    "liter": ("L l", "p n μ u m c d da h k M", "litre liter"),
    "molar": ("M", "p n μ u m", "molaire molar"),
    "hertz": ("Hz", "μ m k M G T", "hertz"),
    "newton": ("N", "p n μ m c da k M G", "newton"),
    "poiseuille": ("Pl", "m", "poiseuille"),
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
    "degree_Celsius": ("°C °c", "", "celsius degc delta_degc"),
    "degree_Fahrenheit": ("°F", "", "fahrenheit degf"),
    "minute": ("min mn", "", "minute min"),
    "hour": ("h", "", "heure hour hr"),
    "day": ("", "", "jour day"),
    "year": ("an ans yr", "", "annee year"),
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
    "parts_per_billion": ("ppb", "", ""),
    "pH_unit": ("pH upH", "", ""),
    "count": ("", "", "coup count impulsion imp desintegration"),
    "counts_per_second": ("cps", "", ""),
    "counts_per_minute": ("cpm", "", ""),
    "curie": ("Ci", "n μ u m", "curie"),
    "dalton": ("Da", "k", "dalton"),
    "parsec": ("pc", "k M G", "parsec"),
    "light_year": ("ly al", "", "anneelumiere anneeslumiere lightyear"),
    "astronomical_unit": ("ua UA AU", "", ""),
    "erg": ("erg", "", "erg"),
    "dyne": ("dyn", "", "dyne"),
    "barye": ("", "", "barye"),
    "poise": ("", "", "poise"),
    "centipoise": ("cP", "", "centipoise"),
    "stokes": ("", "", "stokes"),
    "centistokes": ("cSt", "", "centistokes"),
    "galileo": ("Gal", "m", ""),
    "gauss_in_si": ("", "", "gauss"),
    "maxwell_in_si": ("Mx", "", "maxwell"),
    "oersted_in_si": ("Oe", "", "oersted"),
    **{name: (symbol, "", "") for symbol, name in LEVELS.items()},
    "level_dB": ("dB db dBSPL", "", "decibel"),
    "level_dBm": ("dBm", "", "decibelmilliwatt"),
    "level_dBW": ("dBW", "", "decibelwatt"),
    "level_dBu": ("dBu", "", "decibelmicrowatt"),
    "level_dBuV": ("dBμV dBuV", "", ""),
    "level_Np": ("Np", "", "neper"),
    "level_mag": ("mag", "", "magnitude"),
    "level_decade": ("dec", "", "decade dec"),
    "level_octave": ("oct", "", "octave"),
    "reciprocal_meter": ("δ", "", "dioptrie dioptre diopter"),
}
PREFIX_WORDS = frozenset({*_PREFIXES, *_PREFIXES.values(), "K", "méga"})


# Units in several words, as one.
_JOINED = [
    (re.compile(pattern, re.IGNORECASE), word)
    for pattern, word in (
        (r"\bdB ?(?-i:\(([AC])\)|([AC])$)", r"dB\1\2"),
        (r"\bdB[ _]?\(?SPL\)?", "dB"),
        (r"\b(?:unit[ée]s? (?:de )?pH|pH units?)\b", "pH"),
        (r"\b(?:ann[ée]es?[- ]lumi[èe]res?|light[- ]years?)\b", "ly"),
        (r"\b[ée]lectrons?[- ]volt", "electronvolt"),
    )
]


def joined(spelling: str) -> str:
    """`dBA` from `dB(A)`, `pH` from `unité pH`."""
    for pattern, word in _JOINED:
        spelling = pattern.sub(word, spelling)
    return spelling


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
def names() -> dict[str, str]:
    """Each name, in lower case and without accents, and Pint's for it."""
    table = {"kilohm": "kiloohm", "megohm": "megaohm", "kohm": "kiloohm", "msec": "millisecond"}
    table["delta_degree_celsius"] = "degree_Celsius"
    for name, (_, prefixes, spellings) in _UNITS.items():
        # Pint's own name is what a student's program prints.
        for spelling in [*spellings.split(), *([name.lower()] if "_" in name else [])]:
            table[spelling] = name
            for prefix in prefixes.split():
                table[_PREFIXES[prefix] + spelling] = _PREFIXES[prefix] + name
    return table


def meaning(word: str) -> str | None:
    """Pint's name for a symbol in its own case, or for a name in any case, singular or plural."""
    name = without_accents(word).lower()
    return (
        symbols().get(unicodedata.normalize("NFKC", word).replace("′", "'"))
        or names().get(name)
        or names().get(name.removesuffix("s"))
    )


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return re.sub("[\u0300-\u0337]", "", unicodedata.normalize("NFD", text))
