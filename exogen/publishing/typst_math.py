"""LaTeX and numbers as Typst mathematics."""

import re
from functools import lru_cache

from tex2typst import tex2typst

from exogen.graph.values import Math
from exogen.metrology.units import Unit
from exogen.metrology.writing import Written

# A \text{} is left alone; a slot or a decimal number becomes one, since tex2typst would split 3{,}43 in two.
_PIECES = re.compile(r"(\\text\{[^{}]*\})|(§\d+§)|(\d+)(\{,\}|[.,])(\d+)")
# A text, a bar that a macro sizes, or two bare bars that hug what they hold.
_BARS = re.compile(r"\\text\{[^{}]*\}|\\(?:left|right|middle|[bB]igg?[lrm]?)? ?\||\|(?!\s)([^|&]+)(?<![\s\\])\|")
_STRING = re.compile(r'"((?:[^"\\]|\\.)*)"')
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def string(text: str) -> str:
    """A Typst string: whatever it holds is printed, never read as markup."""
    escaped = _CONTROL.sub("\ufffd", text).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return f'"{escaped}"'


@lru_cache(maxsize=8192)
def convert(latex: str, lang: str) -> str:
    """The slots of the result are ready for `number`. Raises ValueError on LaTeX that cannot be parsed."""

    def protect(match: re.Match[str]) -> str:
        if match[1]:
            return match[1]
        if match[2]:
            return rf"\text{{{match[2]}}}"
        if match[4] == "," and lang != "fr":
            return match[0]
        return rf"\text{{§§{match[3]}{',' if lang == 'fr' or match[4] != '.' else '.'}{match[5]}}}"

    def free_slots(match: re.Match[str]) -> str:
        if match[1].startswith("§§"):
            return f'upright("{match[1][2:]}")'
        parts = re.split(r"(§\d+§)", match[1])
        return " ".join(part if i % 2 else f'"{part}"' for i, part in enumerate(parts) if part) or '""'

    converted = tex2typst(_PIECES.sub(protect, _paired_bars(without_extensions(latex))), frac_to_slash=False)
    # The dot between two units is tight, as in a number's own unit.
    converted = re.sub(r" dot\.op (?=upright\()", '#h(0pt);class("normal",dot.op)#h(0pt);', converted)
    return _STRING.sub(free_slots, converted)


def _paired_bars(latex: str) -> str:
    """Typst spaces lone bars as it does "such that", and an absolute value is then hard to read."""

    def paired(match: re.Match[str]) -> str:
        held = match[1]
        # The bars of P(A|B) P(B|A) are no pair: what lies between them closes a bracket that it did not open.
        is_whole = held and not re.match(r"[^({]*[)}]", held) and held.count("{") == held.count("}")
        return rf"\left|{held}\right|" if is_whole else match[0]

    return _BARS.sub(paired, re.sub(r"\s*\\rvert\b", "|", re.sub(r"\\lvert\b\s*", "|", latex)))


def without_extensions(latex: str) -> str:
    r"""The same formula with no \ce, \tag or \displaystyle, which the converters do not know."""
    latex = re.sub(r"\\ce\{((?:[^{}]|\{[^{}]*\})*)\}", _chemistry, latex.replace(r"\displaystyle", ""))
    return re.sub(r"\\tag\{([^{}]*)\}", r"\\qquad\\text{(\1)}", latex)


def _chemistry(match: re.Match[str]) -> str:
    r"""The usual \ce{H3O+ + HO- -> 2 H2O}."""
    text = re.sub(r"(?<=[A-Za-z)])(\d+)", r"_{\1}", match[1])
    text = re.sub(r"(?<=[\w)}])(?:\^\{?(\d*[+-])\}?|([+-]))(?=\s|$|\()", lambda m: f"^{{{m[1] or m[2]}}}", text)
    text = re.sub(r"(?<=\d) (?=[A-Z])", r"\\,", text.replace("<=>", r"\rightleftharpoons ").replace("->", r"\to "))
    return rf"\mathrm{{{text}}}"


def math(formula: Math, lang: str) -> str:
    return re.sub(r"§(\d+)§", lambda m: number(formula.numbers[int(m[1])], lang), convert(formula.latex, lang))


def number(written: Written, lang: str) -> str:
    """One atom, upright, with no gap after a decimal comma."""
    figures = [f'"{text.replace("-", "−")}"' for text in written.figures(lang)]
    body = " plus.minus ".join(f'class("normal",{figure})' for figure in figures)
    if written.is_angle:
        return f"upright({body})"
    if len(figures) > 1 and (written.power or written.unit.factors):
        body = f"({body})"
    if written.power:
        body += f" times 10^({written.power})"
    if written.unit.factors:
        body += ("" if str(written.unit) in ("°", "′", "″") else "#h(0.24em);") + _unit(written.unit)
    return f"upright({body})"


@lru_cache(maxsize=1024)
def _unit(unit: Unit) -> str:
    """No space around the dots."""
    parts = [f'class("normal","{symbol}")' + ("" if power == 1 else f"^({power})") for symbol, power in unit.factors]
    return '#h(0pt);class("normal",dot.op)#h(0pt);'.join(parts)
