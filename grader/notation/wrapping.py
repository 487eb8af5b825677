"""Taking off what surrounds a number: the words before and after it, confidence levels and stray brackets."""

import re
from collections.abc import Iterator

from grader.notation.text import mend_bracket
from grader.notation.units import NO_UNIT, is_unit

_PLUS_MINUS = re.compile(
    r"(?<= )à ±(?![^=]* près)|\(\+ ?/? ?-\)|\+ ?[/\\]? ?-|-/\+|\+ ou -|plus (?:ou moins|or minus)|give or take|∓"
)
_LEAD = r"(?:(?:à|a|at|avec|with|pour|for|au) )?(?:(?:un|une|a|le|the) )?"
_CONFIDENCE = r"(?:(?:niveau|intervalle|taux|seuil) de )?(?:confiance|confidence)(?: level| interval)?|IC|CI|CL"
_LEVEL = r"(?:68|90|95|99)(?:[.,]\d+)? ?%"
_FIGURES = (
    r"\d (?i:c\.?s|s\.?f|d\.?p|chiffres?(?: significatifs?)?|d[ée]cimal(?:es?| places?)"
    r"|sig(?:nificant|\.)? (?:fig(?:ure)?|digit)s?)\b\.?"
)
_CONDITION = (
    rf"{_LEAD}(?:k ?[=≈] ?\d(?:[.,]\d+)?|[nN] ?= ?\d+|[pP] ?= ?(?:{_LEVEL}|0[.,]9[059])"
    rf"|(?:{_CONFIDENCE}) ?(?:de |of |à |[=:] ?)?{_LEVEL}|{_LEVEL}(?: (?:de )?(?:{_CONFIDENCE}))?|{_FIGURES})"
)
CONDITION = re.compile(_CONDITION)
_QUALIFIER = r"environ|approximately|incertitude[- ](?:type|élargie)|(?:standard|expanded) uncertainty"
_TRAILER = re.compile(rf"(?<=[^ ±=≈:,;(*/+-]) (?:{_CONDITION}|{NO_UNIT}|{_QUALIFIER})$")
_COVERAGE_IN_LABEL = re.compile(r" ?\(k ?= ?\d(?:[.,]\d+)?\)(?= ?[=≈:])")
_COUNTED = (
    r"mesures|valeurs|tirages|points|essais|lectures|groupes|bin[oô]mes|[ée]l[èe]ves|p[ée]riodes|intervalles"
    r"|simulations|measurements|readings|values|draws|trials|groups|periods|intervals|samples|students"
    r"|remplissages|pes[ée]es|[ée]talons|couples|fillings|pairs|standards|runs|repeats|timings"
)
# Numbers that name, count or qualify something: "question 2", "des 10 mesures", "à 95 %".
_INCIDENTAL = re.compile(
    r"(?i:\b(?:question|exercice|exercise|groupe?|bin[oô]me|m[ée]thode|method|multim[èe]tre|multimeter|meter|essai)"
    r" (?:n ?° ?)?\d{1,2}(?:\.\d{1,2})?(?![\d,.]\d)|^Q ?\d+(?:\.\d+)?\b ?[:).]?"
    r"|^\d{1,2}(?:\.\d{1,2})?\) (?=[^\W\d]\S* ?=)|^r[ée]p\. "
    r"|\b\d+(?:er|[èe]re|[èe]me|st|nd|rd|th)\b"
    rf"|(?:\b(?:[ld]es|sur|de|mes|nos|the|of|over|from|my) |\bn ?= ?|(?<![^ (])(?<![=*/+±-] ))"
    rf"\d+(?: \d{{3}})* (?:{_COUNTED})\b)"
    rf"|\b(?:à|at|to) (?:{_LEVEL}|{_FIGURES})"
)
_COMPARED = re.compile(r" ?(?:[<>≤≥]|<<|>>) ?[^<>≤≥=]+$")
_THRESHOLD = re.compile(r" ?[<>≤≥]{1,2} ?[123](?:[.,]0)?(?![.,]?\d)(?:\W\D*)?$")
_WITHIN = re.compile(r" à (?:± ?)?(\d[^=]*?) près\b| to within (\d[^=]*)$")
_BOUND = r"-?\d(?:[\d.,]*\d)?(?:[eE][-+]?\d+| ?[*x.] ?10\^\(?-?\d+\)?)?"
_BETWEEN = re.compile(
    rf"\b(?:(?:compris |comprise )?entre|between|from|de(?=[^;]* à )) ({_BOUND})((?: ?[^\s\d;=]\S*){{0,3}}?)"
    rf" (?:et|and|to|à) ({_BOUND})(?=\2)"
)
_FRAMED = re.compile(r"^(-?\d[^<≤=]*?) ?[<≤] ?[^\W\d][\w()' ]* ?[<≤] ?(-?\d[^<≤=]*)$")
_BOUNDS = re.compile(
    r"[\[\]] ?(?:([^\[\];]+?) ?; ?([^\[\];]+?)|([^\[\];]+?) ?, ([^\[\];]+?)"
    r"|([-+]?\d+\.[\de+-]*)(?:,| )([-+]?\d+\.[\de+-]*)) ?[\[\]]"
)
_EQUALS = re.compile(
    r"[=≈:∈]|\b(?:vaut|valent|(?:est|sont)(?: de| [ée]gale?s? [àa]| d'environ)?|is(?: equal to)?|equals"
    r"|environ|about|approx(?:imately|\.)?)(?= )"
)
_LABEL_UNIT = re.compile(r"(?<!\b[uUs]) (?:[(\[](?:en |in )?(.+)[)\]]|(?:en|in) (.+))$")
_NO_WORD = re.compile(r"[^\w '?-]|\b\d\w*")
_LONGEST_UNIT = 8  # in words
_LONE_NUMBER = re.compile(r"(^|± ?)\(([-+]?[\d.,]+(?:e[-+]?\d+)?(?: [^()±]+)?)\)(?= ?±|$| [^\W\dex])")
_WORDS_BEFORE = re.compile(r"(?:[^\W\d][\w'-]*(?:\([\w ]+\))? )+(?=[-+(\[± ]*[.,]?\d)")
_NUMBER = re.compile(r"(?<![\w^.,-])-?[.,]?\d|(?<=[\s)\d])-\d")


def plain_signs(text: str) -> str:
    """A cleaned text with `±` for a margin and `[a;b]` for an interval, however they were put."""
    text = _COVERAGE_IN_LABEL.sub("", _PLUS_MINUS.sub("±", text))
    text = re.sub(r"(?<=\d)σ$| (?:fois l'incertitude|times the uncertainty)(?:.type)?$", " σ", text)
    text = re.sub(r"(?<=[\d)]) \((?:en|in) ([^()\s]+)\)$", lambda at: f" {at[1]}" if is_unit(at[1]) else at[0], text)
    if framed := _FRAMED.match(text):
        return f"[{framed[1]};{framed[2]}]"
    text = _BETWEEN.sub(_interval, _WITHIN.sub(lambda found: f" ± {found[1] or found[2]}", text))
    if "[" not in text and "]" not in text:
        return text
    bounds = _BOUNDS.search(text)
    if bounds is None:
        return _round(text)
    low, high = (_round(bound) for bound in bounds.groups() if bound)
    return f"{_round(text[: bounds.start()])}[{low};{high}]{_round(text[bounds.end() :])}"


def _interval(found: re.Match[str]) -> str:
    """The unit, if the first bound has one, follows the second too. "De 9,9 à 95 %" is no interval."""
    is_level = CONDITION.match(found.string, found.start(3)) and found[0].startswith("de") and not found[2]
    return found[0] if is_level else f"= [{found[1]};{found[3]}]"


def _round(text: str) -> str:
    return text.replace("[", "(").replace("]", ")")


def has_number(text: str) -> bool:
    """Whether there is a digit that is not part of a name such as V1, or of a unit such as s-1."""
    return _NUMBER.search(text) is not None


def without_incidentals(text: str) -> str:
    return " ".join(_INCIDENTAL.sub(" ", text).split())


def members(text: str) -> list[str]:
    """The members of an equation, without what its number is compared with, nor the conditions after it."""
    for pattern in (_THRESHOLD, _TRAILER, _TRAILER):
        text = _cut(pattern, text)
    if "=" in text:
        text = _cut(_COMPARED, text)
    return [member.strip() for member in _EQUALS.split(text) if member.strip()]


def _cut(pattern: re.Pattern[str], text: str) -> str:
    """Cut a remark off, unless it holds its member's only number: `k = 2` and `95 %` may be the answer."""
    found = pattern.search(text)
    return text[: found.start()] if found and has_number(_EQUALS.split(text[: found.start()] + " ")[-1]) else text


def body(member: str) -> str:
    member = mend_bracket(member)
    return _LONE_NUMBER.sub(r"\1\2", member) if "±" in member else member


def words_before(member: str) -> tuple[str, str]:
    """`on a` and `3 mL`, from `on a 3 mL`."""
    found = _WORDS_BEFORE.match(member)
    return (found[0].strip(), member[found.end() :]) if found else ("", member)


def words_after(member: str) -> Iterator[tuple[str, str]]:
    """The ways to cut words off the end, fewest first: `3 mL` and `de soude` is one."""
    start = max((sign.end() for sign in _NO_WORD.finditer(member)), default=0)
    for space in reversed([space for space in re.finditer(" ", member) if space.start() >= start][:_LONGEST_UNIT]):
        yield member[: space.start()], member[space.end() :]


def label_unit(label: str) -> str | None:
    """The unit in a label such as `V (mL)` or `V en mL`."""
    found = _LABEL_UNIT.search(label)
    return (found[1] or found[2]) if found else None
