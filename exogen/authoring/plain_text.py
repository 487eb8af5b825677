"""Markdown and LaTeX as plain text, for a spreadsheet cell or the label of an option."""

import re
from functools import lru_cache

from latex2mathml.symbols_parser import convert_symbol

from exogen.graph.symbols import GREEK
from exogen.messages import typeset

_SIGNS = {
    **GREEK,
    **{"varphi": "φ", "varepsilon": "ε", "times": "×", "cdot": "·", "pm": "±", "approx": "≈", "sqrt": "√"},
    **{"le": "≤", "leq": "≤", "leqslant": "≤", "ge": "≥", "geq": "≥", "geqslant": "≥", "to": "→", "sum": "Σ"},
    **dict.fromkeys(("left", "right", "displaystyle", "mathrm", "text", "quad", "ce"), ""),
    **dict.fromkeys(("mathbf", "mathit", "mathcal", "boldsymbol", "textbf", "textrm", "operatorname", "qquad"), ""),
}
_FORMULA = re.compile(r"(?<!\\)\$\$?(.+?)(?<!\\)\$\$?", re.DOTALL)
# An escaped sign, the marks around a piece of code, or those of an emphasis. Any other star is a product.
_MARKUP = re.compile(r"\\([!-/:-@\[-`{-~])|`+([^`]*)`+|(?<!\w)\*+(?=[^\s*])|(?<=[^\s*])\*+(?!\w)")
# Stand-ins for the braces that a formula shows, while those that only group are taken out.
_BRACES = {r"\{": "\x01", r"\}": "\x02"}


@lru_cache(maxsize=4096)
def plain_text(markdown: str, lang: str) -> str:
    # A formula leaves a mark in its place, so that an emphasis may start or end at one.
    text = re.sub(r"!\[.*?\]\(.*?\)", "", markdown)
    formulas = map(_math, _FORMULA.findall(text))
    words = _MARKUP.sub(lambda m: m[1] or m[2] or "", _FORMULA.sub("\0", text)).split("\0")
    return re.sub(r"[ \n]+", " ", "".join(typeset(part, lang) + next(formulas, "") for part in words)).strip()


def _math(latex: str) -> str:
    text = re.sub(r"\\[{}]", lambda m: _BRACES[m[0]], latex)
    text = re.sub(r"\^(?:\\circ|\{\\circ\})", "°", text)
    text = re.sub(r"\\(?:overline|bar)\{(\\?\w+)\}", "{\\1}\u0304", text)
    text = re.sub(r"\\(?:overrightarrow|vec)\{(\\?\w+)\}", "{\\1}\u20d7", text)
    # The space that ends a macro's name is dropped, so the spaces around a sign are doubled first.
    text = re.sub(r" ([-+=<>]|\\(?:approx|times|pm|to|[lg]eq?(?:slant)?)) ", r"  \1  ", text)
    text = re.sub(r"\\([A-Za-z]+) ?", _sign, text)
    # From the innermost braces outwards.
    while True:
        before = text
        text = re.sub(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", lambda m: f"{_group(m[1])}/{_group(m[2])}", text)
        text = re.sub(r"(?<=[√^])\{([^{}]*)\}", lambda m: _group(m[1]), text)
        text = re.sub(r"(?<=_)\{(\w+[+-]\w+)\}", r"(\1)", text)
        text = re.sub(r"(?<!frac)(?<![}√^])\{([^{}]*)\}", r"\1", text)
        if text == before:
            return re.sub(r"[{}\\]", "", re.sub(r"\\[,;: ]|~", " ", text)).replace("\x01", "{").replace("\x02", "}")


def _sign(macro: re.Match[str]) -> str:
    """What a macro shows: a character, or its name for a function such as sin."""
    name = macro[1]
    if "frac" in name:
        return macro[0]
    if name in _SIGNS:
        return _SIGNS[name]
    code = convert_symbol(f"\\{name}")
    return chr(int(code, 16)) + macro[0][len(name) + 1 :] if code else f"{name} "


def _group(text: str) -> str:
    return text.strip() if re.fullmatch(r"\s*[\w§]+\s*", text) else f"({text.strip()})"
