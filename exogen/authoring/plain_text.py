"""Markdown and LaTeX as plain text, for a spreadsheet cell or the label of an option."""

import re
from functools import lru_cache

from exogen.graph.symbols import GREEK
from exogen.messages import typeset

_SIGNS = {
    **GREEK,
    **{"varphi": "φ", "varepsilon": "ε", "times": "×", "cdot": "·", "pm": "±", "approx": "≈", "sqrt": "√"},
    **{"le": "≤", "leq": "≤", "leqslant": "≤", "ge": "≥", "geq": "≥", "geqslant": "≥", "to": "→", "sum": "Σ"},
    **dict.fromkeys(("left", "right", "displaystyle", "mathrm", "text", "quad", "ce"), ""),
}


@lru_cache(maxsize=4096)
def plain_text(markdown: str, lang: str) -> str:
    parts = re.split(r"\$\$?(.+?)\$\$?", re.sub(r"!\[.*?\]\(.*?\)", "", markdown), flags=re.DOTALL)
    words = (_math(part) if i % 2 else typeset(re.sub(r"[*`]", "", part), lang) for i, part in enumerate(parts))
    return re.sub(r"[ \n]+", " ", "".join(words)).strip()


def _math(latex: str) -> str:
    text = re.sub(r"\\(?:overline|bar)\{(\\?\w+)\}", "{\\1}\u0304", latex)
    text = re.sub(r"\\([A-Za-z]+) ?", lambda m: m[0] if "frac" in m[1] else _SIGNS.get(m[1], m[1] + " "), text)
    # From the innermost braces outwards.
    while True:
        before = text
        text = re.sub(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", lambda m: f"{_group(m[1])}/{_group(m[2])}", text)
        text = re.sub(r"(?<=[√^])\{([^{}]*)\}", lambda m: _group(m[1]), text)
        text = re.sub(r"(?<=_)\{(\w+[+-]\w+)\}", r"(\1)", text)
        text = re.sub(r"(?<!frac)(?<![}√^])\{([^{}]*)\}", r"\1", text)
        if text == before:
            return re.sub(r"[{}\\]", "", re.sub(r"\\[,; ]", " ", text))


def _group(text: str) -> str:
    return text.strip() if re.fullmatch(r"\s*[\w§]+\s*", text) else f"({text.strip()})"
