"""Numbers and symbols as they are written in a drawing."""

import re
from html import escape

from exogen.metrology.units import SUPERSCRIPTS

_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_TOKEN = re.compile(r"_(?P<subscript>\w+)|(?P<letters>(?:[^\W\d_]\u0304?)+(?:['’][^\W\d_]{3,})?)|.")
_WORD = re.compile(r"(?<!\w)[^\W\d_]{4,}")
_SYMBOLS = re.compile(r"(?:[A-Za-zα-ωϑϕϵℓΑ-Ω]\u0304?){1,2}|[A-Z]{3}")
_UPRIGHT = {"ln", "pH", "pK"}


def number(value: float, decimals: int, lang: str) -> str:
    """A graduation's number, with a true minus sign and the language's decimal mark."""
    text = f"{value:z.{decimals}f}".replace("-", "−")
    return text.replace(".", ",") if lang == "fr" else text


def decimals_of(step: float) -> int:
    """How many decimals it takes to write every multiple of `step`."""
    mantissa, exponent = f"{step:.5e}".split("e")
    return max(0, len(mantissa.rstrip("0")) - 2 - int(exponent))


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(SUPERSCRIPTS)


def plain(text: str) -> str:
    """Upright text, as SVG."""
    return escape(_NOT_XML.sub(" ", text), quote=False)


def symbolic(label: str) -> str:
    """A label as SVG: symbols in italics, words upright, and a subscript from `_` to the end of the word."""
    label = _NOT_XML.sub(" ", label)
    # Among words, "de" or "of" is one more word, not a product of two symbols.
    prose = _WORD.search(label) is not None
    parts = []
    for token in _TOKEN.finditer(label):
        letters = token["letters"]
        if token["subscript"]:
            subscript = token["subscript"].replace("_", ",")
            parts.append(f'<tspan baseline-shift="-2" font-size="75%">{subscript}</tspan>')
        elif letters and _is_symbol(letters, prose):
            # Δ and the d of a derivative are operators, and stay upright.
            symbol = re.sub(r"^(Δ|d(?=\w))", "", letters)
            parts.append(f'{letters.removesuffix(symbol)}<tspan font-style="italic">{symbol}</tspan>')
        else:
            parts.append(plain(token[0]))
    return "".join(parts)


def _is_symbol(letters: str, prose: bool) -> bool:
    if letters in _UPRIGHT or (prose and len(letters) > 1):
        return False
    return _SYMBOLS.fullmatch(letters) is not None


def width_of(text: str, size: float) -> float:
    """A slightly generous estimate of a label's width, to size the margins without reading the font."""
    ems = 0.0
    for sign in text.replace("_", ""):
        if sign in " ,.()'’·iljtfr":
            ems += 0.32
        elif sign in "mwMW%" or sign >= "\u2e80":
            ems += 0.95
        else:
            ems += 0.7 if sign.isupper() else 0.51
    return ems * size
