"""LaTeX and numbers as MathML, which browsers draw themselves."""

import html
import re
from collections.abc import Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from exogen.metrology.units import Unit
from exogen.metrology.writing import Written
from exogen.publishing.typst_math import without_extensions

# A \text{} is left alone; a slot or a decimal number becomes one, since latex2mathml would split 3{,}43 in three.
_PIECES = re.compile(r"(\\text\{[^{}]*\})|(§\d+§)|(\d+)(\{,\}|[.,])(\d+)")
_SLOT = re.compile(r"(§\d+§)")
_UPRIGHT = re.compile(r"[Γ-Ω%°]")
_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")
_RELATIONS = ("=", "≈", "<", ">", "≤", "≥", "→", "⇌", "⟶")
# The marks that the library chooses do not stretch over a symbol.
_RESPELT = {"―": "‾", "¯": "‾", "·": "⋅"}
_DOT = '<mo lspace="0" rspace="0">⋅</mo>'
_THIN = '<mspace width="0.17em"></mspace>'


@lru_cache(maxsize=8192)
def convert(latex: str, lang: str, display: bool = False) -> str:
    """One <math> for each member of an equality, since browsers break no formula over two lines.

    Its slots are ready for `number`. LaTeX that cannot be parsed is shown as it was typed.
    """

    def protect(match: re.Match[str]) -> str:
        if match[1] or (match[4] == "," and lang != "fr"):
            return match[0]
        return rf"\text{{{match[2] or match[3] + (',' if lang == 'fr' or match[4] != '.' else '.') + match[5]}}}"

    source = re.sub(r"\^(?:\\circ|\{\\circ\})", r"\\text{°}", without_extensions(latex))
    source = re.sub(r"\\mathrm\{ *([A-Za-z]) *\}", r"{\\mathrm \1}", source)  # the library would leave it in italics
    try:
        (row,) = convert_to_element(_PIECES.sub(protect, source))
    except Exception:  # the library's errors have no common base
        return "<code>" + _SLOT.sub(r"<math>\1</math>", html.escape(latex)) + "</code>"
    start = '<math displaystyle="true">' if display or r"\displaystyle" in latex else "<math>"
    return "<wbr>".join(f"{start}{_row(member)}</math>" for member in _members(list(row)))


def _members(row: list[Element]) -> Iterator[list[Element]]:
    """Cut before each relation that stands outside brackets, but for the first: `x = 3` stays whole."""
    start = depth = relations = 0
    for index, element in enumerate(row):
        sign = _text(element)
        depth += (sign in _OPENING) - (sign in _CLOSING)
        if sign in _RELATIONS and depth == 0:
            relations += 1
            if relations > 1 or sign in ("→", "⇌", "⟶"):
                yield row[start:index]
                start = index
    yield row[start:]


def _row(elements: list[Element]) -> str:
    written = []
    for index, element in enumerate(elements):
        before, after = elements[index - 1] if index else None, elements[index + 1 : index + 2]
        if _is_function(element) and before is not None and before.tag not in ("mo", "mspace"):
            written.append(_THIN)  # A exp x
        if _text(element) == "⋅" and after and _is_upright(after[0]):
            written.append(_DOT)  # between two units
        elif _text(element) == "−" and before is not None and _text(before) in (*_RELATIONS, *_OPENING):
            written.append('<mo form="prefix">−</mo>')
        elif _is_function(element) and after and _text(after[0]) not in _OPENING:
            written.append(_element(element) + _THIN)  # sin x
        else:
            written.append(_element(element))
    return "".join(written)


def _element(element: Element) -> str:
    """The library leaves an author's text as it is, so its own output could hold any tag."""
    tag, text = element.tag, _text(element)
    attributes = {name: value for name, value in element.attrib.items() if name not in ("href", "style", "class")}
    if tag == "mtext" and _SLOT.search(text):
        pieces = filter(None, _SLOT.split(text))
        inner = "".join(piece if _SLOT.fullmatch(piece) else f"<mtext>{html.escape(piece)}</mtext>" for piece in pieces)
        return inner if _SLOT.fullmatch(inner) else f"<mrow>{inner}</mrow>"
    if tag == "mi" and _UPRIGHT.fullmatch(text):
        attributes["mathvariant"] = "normal"
    if tag == "mi" and text == "±":
        tag = "mo"
    if tag == "mo" and text in ("/", "|"):
        attributes |= {"lspace": "0", "rspace": "0"}
    if tag == "mover" and len(element) == 2 and _text(element[1]) == "‾":
        # A border is drawn alike with every font.
        return f'<mrow class="bar">{_element(element[0])}</mrow>'
    inner = _row(list(element)) if tag in ("mrow", "msqrt", "mstyle") else "".join(map(_element, element))
    written = "".join(f' {name}="{html.escape(value)}"' for name, value in attributes.items())
    return f"<{tag}{written}>{html.escape(text)}{inner}</{tag}>"


def _text(element: Element) -> str:
    text = html.unescape(element.text or "")
    return _RESPELT.get(text, text)


def _is_function(element: Element) -> bool:
    return element.tag == "mi" and len(_text(element)) > 1


def _is_upright(element: Element) -> bool:
    return next(element.iter("mi"), element).get("mathvariant") == "normal"


def number(written: Written, lang: str) -> str:
    """One element, for a slot of a formula."""
    figures = [f"<mn>{text.replace('-', '−')}</mn>" for text in written.figures(lang)]
    body = "<mo>±</mo>".join(figures)
    if written.is_angle:
        return f"<mrow>{body}</mrow>"
    if len(figures) > 1 and (written.power or written.unit.factors):
        body = f'<mo stretchy="false">(</mo>{body}<mo stretchy="false">)</mo>'
    if written.power:
        body += f"<mo>×</mo>{_raised('<mn>10</mn>', written.power)}"
    if written.unit.factors:
        gap = "" if str(written.unit) in ("°", "′", "″") else '<mspace width="0.24em"></mspace>'
        body += gap + _unit(written.unit)
    return f"<mrow>{body}</mrow>"


@lru_cache(maxsize=1024)
def _unit(unit: Unit) -> str:
    return _DOT.join(_raised(f"<mtext>{html.escape(symbol)}</mtext>", power) for symbol, power in unit.factors)


def _raised(base: str, power: object) -> str:
    return base if power == 1 else f"<msup>{base}<mn>{str(power).replace('-', '−')}</mn></msup>"
