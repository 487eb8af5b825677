"""Taking off what surrounds a result: labels, confidence levels, remarks and stray brackets."""

import re

from grader.notation.text import mend_bracket
from grader.notation.units import NO_UNIT

_PLUS_MINUS = re.compile(r"\(\+ ?/? ?-\)|\+ ?[/\\]? ?-|-/\+|\+ ou -|plus (?:ou moins|or minus)|∓")
_LEAD = r"(?:(?:à|a|at|avec|with|pour|for|au) )?(?:(?:un|une|a|le|the) )?"
_CONFIDENCE = r"(?:(?:niveau|intervalle|taux|seuil) de )?(?:confiance|confidence)(?: level| interval)?|IC|CI|CL"
_LEVEL = r"(?:68|90|95|99)(?:[.,]\d+)? ?%"
_REMARK = (
    rf"{_LEAD}(?:k ?[=≈] ?\d(?:[.,]\d+)?|[nN] ?= ?\d+|[pP] ?= ?(?:{_LEVEL}|0[.,]9[059])"
    rf"|(?:{_CONFIDENCE}) ?(?:de |of |à |[=:] ?)?{_LEVEL}|{_LEVEL}(?: (?:de )?(?:{_CONFIDENCE}))?"
    r"|\d (?:c\.?s|s\.?f|chiffres? significatifs?|sig(?:nificant|\.)? (?:fig(?:ure)?|digit)s?)\.?)"
    rf"|{NO_UNIT}|environ|approximately|incertitude[- ](?:type|élargie)|(?:standard|expanded) uncertainty"
)
_TRAILER = re.compile(
    rf"(?<=[^ ±=≈:,;(])(?: ?[,;] |; ?| |,(?=\D))(?:{_REMARK})$"
    rf"| ?\( ?(?:{_REMARK})(?:(?: ?[,;] ?| )(?:{_REMARK}))? ?\)$"
)
# A cheap test that spares most answers the pattern above.
_HAS_TRAILER = re.compile(r"[=≈] ?\d\S* ?\)?$|(?:68|9[059])(?:[.,]\d+)? ?%|[^\W\d]{2}\w\w|[cs]\.?[sf]|C[IL]")
_COVERAGE_IN_LABEL = re.compile(r" ?\(k ?= ?\d(?:[.,]\d+)?\)(?= ?[=≈:])")
_CONCLUSION = re.compile(r"(?: ?[<>≤≥] ?[123](?:[.,]0)?(?![.,]?\d)(?:\W\D*)?|,? (?:donc|so|hence|therefore|⇒) [^\d]*)$")
_WITHIN = re.compile(r" à (?:± ?)?(\d[^=]*?) près$")
_BETWEEN = re.compile(
    r"\b(?:(?:compris |comprise )?entre|between|from|de(?=.* à )) (-?\d.*?) (?:et|and|to|à) (-?\d.*)$"
)
_FRAMED = re.compile(r"^(-?\d[^<≤=]*?) ?[<≤] ?[^\W\d][\w()' ]* ?[<≤] ?(-?\d[^<≤=]*)$")
_BOUNDS = re.compile(
    r"[\[\]] ?(?:([^\[\];]+?) ?; ?([^\[\];]+?)|([^\[\];]+?) ?, ([^\[\];]+?)"
    r"|([-+]?\d+\.[\de+-]*)(?:,| )([-+]?\d+\.[\de+-]*)) ?[\[\]]"
)
_UNCERTAINTY = (
    r"(?:[uU](?:_?\w{1,8})? ?\([^()]+\)|u(?:_?\w+)?|U_\w+"
    r"|(?:l'|une |an? )?(?:standard |expanded )?(?i:incertitude|uncertainty)\D*?)"
)
_CLAUSE = re.compile(
    rf" ?; ?(?![^\[\]]*\])|,? (?:et|and|avec|with) |, |,(?=[^\W\d])|(?<!±) \(?(?=(?:{_UNCERTAINTY}|U) ?[=≈:])"
)
_EQUALS = re.compile(
    r"[=≈:∈⇒]|\b(?:vaut|valent|(?:est|sont)(?: de| égale?s? à| d'environ)?|is(?: equal to)?|equals|soit"
    r"|on (?:trouve|obtient)|environ|about|approx(?:imately|\.)?"
    r"|(?:(?<=incertitude )|(?<=type )|(?<=élargie ))de|(?<=uncertainty )of)(?= )"
)
_SURELY_UNCERTAINTY = re.compile(_UNCERTAINTY)
_MAYBE_UNCERTAINTY = re.compile(rf"{_UNCERTAINTY}|U\w*|(?:[Δδσ]|[dD]elta|sigma) ?\w*(?:\([^()]+\))?")
_LABEL_UNIT = re.compile(r"(?<!\b[uUs]) (?:[(\[](?:en |in )?(.+)[)\]]|(?:en|in) (.+))$")
_LONE_NUMBER = re.compile(r"(^|± ?)\(([-+]?[\d.,]+(?:e[-+]?\d+)?(?: [^()±]+)?)\)(?= ?±|$| [^\W\dex])")


def unwrap(text: str) -> str:
    """A cleaned text without its closing remarks, with `±` for a margin and `[a;b]` for an interval."""
    text = _COVERAGE_IN_LABEL.sub("", _PLUS_MINUS.sub("±", text))
    if framed := _FRAMED.match(text):
        return f"[{framed[1]};{framed[2]}]"
    text = _cut(_CONCLUSION, text)
    for _ in range(3):
        if _HAS_TRAILER.search(text):
            text = _cut(_TRAILER, text)
    text = _BETWEEN.sub(r"= [\1;\2]", _WITHIN.sub(r" ± \1", text))
    if "[" not in text and "]" not in text:
        return text
    bounds = _BOUNDS.search(text)
    if bounds is None:
        return _round(text)
    low, high = (_round(bound) for bound in bounds.groups() if bound)
    return f"{_round(text[: bounds.start()])}[{low};{high}]{_round(text[bounds.end() :])}"


def _cut(pattern: re.Pattern[str], text: str) -> str:
    """Cut a remark off, unless it holds the only number: `k = 2` and `95 %` may be the answer."""
    found = pattern.search(text)
    return text[: found.start()] if found and _has_number(text[: found.start()]) else text


def _round(text: str) -> str:
    return text.replace("[", "(").replace("]", ")")


def _has_number(text: str) -> bool:
    """Whether there is a digit that is not part of a name such as V1."""
    return re.search(r"(?<![\w^])\d", text) is not None


def clauses(text: str) -> list[list[str]]:
    """The statements of a text, each as the members of its equation. Opening words are left out."""
    parts = _CLAUSE.split(text)
    while len(parts) > 1 and not any(map(str.isdigit, parts[0])):
        del parts[0]
    return [[member.strip() for member in _EQUALS.split(part) if member.strip()] or [""] for part in parts]


def body(member: str) -> str:
    member = mend_bracket(member)
    return _LONE_NUMBER.sub(r"\1\2", member) if "±" in member else member


def names_uncertainty(label: str, *, surely: bool) -> bool:
    """`U` and `Δt` may name an uncertainty, but are also a voltage and a duration."""
    return (_SURELY_UNCERTAINTY if surely else _MAYBE_UNCERTAINTY).fullmatch(label) is not None


def label_unit(label: str) -> str | None:
    """The unit in a label such as `V (mL)` or `V en mL`."""
    found = _LABEL_UNIT.search(label)
    return (found[1] or found[2]) if found else None
