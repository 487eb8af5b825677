"""One spelling for each sign, before any grammar sees the text."""

import re
import unicodedata

from grader.notation import latex, markup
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
        **dict.fromkeys("$`", ""),
        **dict.fromkeys("→⟹⟶➔➜∴⇔⟺", "⇒"),
        **dict.fromkeys('"«»“”', " "),
        **{"∆": "Δ", "ˆ": "^", "⩽": "≤", "⩾": "≥", "½": "(1/2)", "¼": "(1/4)", "¾": "(3/4)"},
        **{"\u0304": "_bar", "\u0305": "_bar"},
    }
)
_RAISED = re.compile(r"\^?((?:[⁺⁻]|-(?=[⁰¹²³⁴-⁹]))?[⁰¹²³⁴-⁹]+)")
_LOWERED = re.compile(r"_?([₀-₉]+)")
_DIGRAPHS = {
    **dict.fromkeys(("<=>", "==>", "-->"), "⇒"),
    **{"**": "^", "^°": "°", "<=": "≤", ">=": "≥", "!=": "≠", "=>": "⇒", "->": "⇒"},
    **{"~=": "≈", "==": "=", ":=": "="},
}
_DIGRAPH = re.compile("|".join(map(re.escape, _DIGRAPHS)))
_UNFILLED = re.compile(r"\{[^{}]*:[ +]?\d*\.\d+[efgEFG%]?\}")
_NUMPY = re.compile(r"\b(?:(?:np|numpy)\.(?:float|int)\d*|(?:np\.)?array|Decimal)\('?([^()']*)'?\)")
_NUMPY_BOOL = re.compile(r"\b(?:np|numpy)\.(?:(True|False)_|(?:bool|str)_?\('?([^()']*)'?\))")
_PINT = re.compile(r"<(?:Quantity|Measurement)\(([^,]+), (?:([^,']+), )?'?([^'<>]*?)'?\)>")
_UNSEEN = re.compile("[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u3164\ufe00-\ufe0f\uffa0\U000e0100-\U000e01ef]")
# After a digit, a double quote that closes no quotation.
_SECONDS_OF_ARC = re.compile(r'(?<=\d)["”]')
_OPENING_QUOTE = re.compile(r'(?<!\d)"|“')
_FOREIGN_DIGIT = re.compile(r"(?![0-9])\d")


def clean(text: str, longest: int = LONGEST) -> str:
    """Plain signs, no LaTeX and single spaces. Lines are joined by ` ; `, and a final full stop goes."""
    if len(text) > longest:
        raise unreadable("too-long")
    text = markup.undress(_visible(text))
    if not _OPENING_QUOTE.search(text):
        text = _SECONDS_OF_ARC.sub("''", text)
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
    text = _DIGRAPH.sub(lambda found: _DIGRAPHS[found[0]], _without_python(text))
    if "~" in text:
        # A tilde between a name and a number means "about". Elsewhere it is LaTeX's space.
        text = " ".join(re.sub(r"(?<=[^\W\d]) ?~ ?(?=-?\d)", " ≈ ", text).replace("~", " ").split())
    if len(text) > 2 and text[0] == text[-1] == "'":
        text = text[1:-1]
    text = text.rstrip(" .!;,").strip()
    if not text:
        raise unreadable("empty")
    if len(text) > 2 * longest:
        raise unreadable("too-long")
    return text


def _visible(text: str) -> str:
    """Without the marks of direction, joining and style that come along with a pasted text."""
    if text.isascii():
        return text
    return "".join(sign for sign in _UNSEEN.sub("", text) if unicodedata.category(sign) != "Cf")


def _plain_signs(text: str) -> str:
    # Raised and lowered digits come first: the compatibility form would make 10³ into 103.
    text = _LOWERED.sub(r"_\1", _RAISED.sub(r"^\1 ", text.translate(_SIGNS)))
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    return _FOREIGN_DIGIT.sub(lambda digit: str(int(digit[0])), text)


def _without_python(text: str) -> str:
    """What NumPy and Pint print around a value."""
    text = _NUMPY_BOOL.sub(r"\1\2", _NUMPY.sub(r"\1", text))
    return _PINT.sub(lambda found: f"{' ± '.join(filter(None, found.groups()[:2]))} {found[3]}", text)


def mend_bracket(text: str) -> str:
    """Drop a lone round bracket at the wrong end, or give it its partner at the start or the end."""
    excess = text.count("(") - text.count(")")
    if excess == 1:
        return text[:-1].rstrip() if text.endswith("(") else text + ")"
    if excess == -1:
        return text[1:].lstrip() if text.startswith(")") else "(" + text
    return text
