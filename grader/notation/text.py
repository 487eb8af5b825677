"""One spelling for each sign, before any grammar sees the text."""

import re
import unicodedata

from grader.notation import latex
from grader.notation.errors import unreadable

LONGEST = 600

_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑‒﹣", "-"),
        **dict.fromkeys("×·⋅∙•∗✕✖⨯", "*"),
        **dict.fromkeys("÷∕", "/"),
        **dict.fromkeys("’‘′´", "'"),
        **dict.fromkeys("º˚∘", "°"),
        **dict.fromkeys("≃≅∼", "≈"),
        **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad\ufe0f$`", ""),
        **dict.fromkeys('"«»“”', " "),
        **{"∆": "Δ", "ˆ": "^", "⩽": "≤", "⩾": "≥", "→": "⇒", "½": "(1/2)", "¼": "(1/4)", "¾": "(3/4)"},
        **{"\u0304": "_bar", "\u0305": "_bar"},
    }
)
_RAISED = re.compile(r"\^?((?:[⁺⁻]|-(?=[⁰¹²³⁴-⁹]))?[⁰¹²³⁴-⁹]+)")
_LOWERED = re.compile(r"_?([₀-₉]+)")
_DIGRAPHS = {
    **{"**": "^", "^°": "°", "<=": "≤", ">=": "≥", "!=": "≠", "=>": "⇒", "->": "⇒"},
    **{"~=": "≈", "==": "=", ":=": "="},
}
_DIGRAPH = re.compile("|".join(map(re.escape, _DIGRAPHS)))
_UNFILLED = re.compile(r"\{[^{}]*:[ +]?\d*\.\d+[efgEFG%]?\}")
_NUMPY = re.compile(r"\b(?:(?:np|numpy)\.(?:float|int)\d*|(?:np\.)?array|Decimal)\('?([^()']*)'?\)")
_FOREIGN_DIGIT = re.compile(r"(?![0-9])\d")


def clean(text: str) -> str:
    """Plain signs, no LaTeX and single spaces. Lines are joined by ` ; `, and a final full stop goes."""
    if len(text) > LONGEST:
        raise unreadable("too-long")
    if not text.isascii():
        text = _plain_signs(text)
    text = latex.restore_escapes(text.replace("$", "").replace("`", "").replace('"', " "))
    if "\\" in text or "{" in text or "}" in text:
        if _UNFILLED.search(text):
            raise unreadable("unfilled")
        text = latex.to_plain(text)
    text = " ; ".join(" ".join(line.split()) for line in text.splitlines() if line.strip())
    if not text.isprintable():
        raise unreadable("strange-sign")
    text = _DIGRAPH.sub(lambda found: _DIGRAPHS[found[0]], _NUMPY.sub(r"\1", text))
    if "~" in text:
        # A tilde between a name and a number means "about". Elsewhere it is LaTeX's space.
        text = " ".join(re.sub(r"(?<=[^\W\d]) ?~ ?(?=-?\d)", " ≈ ", text).replace("~", " ").split())
    if len(text) > 2 and text[0] == text[-1] == "'":
        text = text[1:-1]
    text = text.rstrip(" .!;,").strip()
    if not text:
        raise unreadable("empty")
    if len(text) > 2 * LONGEST:
        raise unreadable("too-long")
    return text


def _plain_signs(text: str) -> str:
    # Raised and lowered digits come first: the compatibility form would make 10³ into 103.
    text = _LOWERED.sub(r"_\1", _RAISED.sub(r"^\1 ", text.translate(_SIGNS)))
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    return _FOREIGN_DIGIT.sub(lambda digit: str(int(digit[0])), text)


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return re.sub("[\u0300-\u0337]", "", unicodedata.normalize("NFD", text))


def mend_bracket(text: str) -> str:
    """Drop a lone round bracket at the wrong end, or give it its partner at the start or the end."""
    excess = text.count("(") - text.count(")")
    if excess == 1:
        return text[:-1].rstrip() if text.endswith("(") else text + ")"
    if excess == -1:
        return text[1:].lstrip() if text.startswith(")") else "(" + text
    return text
