"""What a question asks for, and how well the name that a student gives a number fits it."""

import re
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from exogen.metrology.unit_words import without_accents
from grader.notation.latex import GREEK


@dataclass(frozen=True)
class Sought:
    """`symbol` is typed as in a formula: `V_eq`, `u(V_eq)`. A result is a value with its uncertainty."""

    symbol: str
    is_result: bool = False
    expanded: bool = False

    @property
    def label(self) -> "Label":
        return _of_symbol(self.symbol)

    @property
    def margin(self) -> "Sought":
        return Sought(f"{'U' if self.expanded else 'u'}({self.symbol})")


class Kind(Enum):
    VALUE = auto()
    STANDARD = auto()
    EXPANDED = auto()
    RELATIVE = auto()
    DEVIATION = auto()
    WIDTH = auto()


class Fit(IntEnum):
    """For u(V_eq): `s` is another thing, `u_1` of its family, `u` short for it, and `uVeq` exact."""

    OTHER = 0
    FAMILY = 1
    SHORT = 2
    EXACT = 3


class Label(NamedTuple):
    """`u(V_1)` has the head `u` and the tail `v1`; `V_1` has the head `V` and the tail `1`."""

    kind: Kind
    head: str
    tail: str = ""
    # U, Δt and σ name uncertainties, but also a voltage, a duration and a conductivity.
    may_be_value: bool = False


_KINDS = {"u": Kind.STANDARD, "U": Kind.EXPANDED, "s": Kind.DEVIATION, "σ": Kind.DEVIATION}
_KINDS |= {"Δ": Kind.WIDTH, "δ": Kind.WIDTH}
_GREEK_WORD = re.compile("|".join(sorted(GREEK, key=len, reverse=True)))
_NAME = r"(?:Δ ?)?(?:[^\W\d_]{1,3}\d*|[A-Zu][a-zA-Z]{1,4}\d*)(?:_\w+)*'?(?: ?\([^()]+\))?"
_SYMBOL = re.compile(rf"(?:^| )({_NAME})(?: ?/ ?({_NAME}))?$")
_SHORT_WORD = re.compile(r"(?i:on|je|il|ce|c'|la|le|it|we|a|an|rep|res|ans|ici|eau|ok|oui|non|yes|no|and|ai|get|got)")
# They add nothing to a symbol: the mean of V is what a question on V asks for.
_IDLE = re.compile(r"bar|moy(?:en|enne)?|mean|avg|^(?:tot(?:ale?)?|final|exp|mes|n-1)$")
_PHRASES = [
    (re.compile(pattern, re.IGNORECASE), label)
    for pattern, label in (
        (r"incertitude(?:.type)? relative|relative (?:standard )?uncertainty", Label(Kind.RELATIVE, "u")),
        (r"elargie|expanded", Label(Kind.EXPANDED, "U")),
        (r"incertitude|uncertainty|standard error|(?:type de la|deviation of the) m[oe]", Label(Kind.STANDARD, "u")),
        (r"(?<!relative )(?<!systematic )\berr(?:or|eur)\b(?! (?:rel|sys|abs))", Label(Kind.STANDARD, "u")),
        (r"ecart.type|standard deviation|\bstd\b", Label(Kind.DEVIATION, "s")),
        (r"demi.(?:largeur|etendue)|half.width", Label(Kind.WIDTH, "Δ")),
        (r"ecart normalise|z.?score|^E_?[nN]$", Label(Kind.VALUE, "z")),
        (r"\b(?:moyen|moyenne|moy|mean|average)\b|^(?:valeur|value)$", Label(Kind.VALUE, "")),
    )
]


def label_of(words: str) -> Label | None:
    """The quantity that some words name, by the symbol that ends them or by a phrase such as "écart-type"."""
    words = without_accents(words).strip()
    phrase = next((label for pattern, label in _PHRASES if pattern.search(words)), None)
    found = _SYMBOL.search(_letters(words))
    if found is None or _SHORT_WORD.fullmatch(found[1]) or re.fullmatch(r"[A-Z][a-z]{3,}", found[1]):
        return phrase
    # In "l'incertitude sur V", the symbol is not what the number is.
    if phrase and (found.start() == 0 or re.search(r"\b(?:sur|de|du|on|of|in)$", words[: found.start()])):
        return phrase
    label = _of_symbol(found[1])
    if found[2]:
        return label._replace(kind=Kind.RELATIVE) if label.kind in (Kind.STANDARD, Kind.EXPANDED) else None
    return phrase if phrase and phrase.kind is not Kind.VALUE and label.kind is Kind.VALUE else label


def fit(label: Label, sought: Label) -> Fit:
    same_letter = label.head == sought.head and label.may_be_value and sought.may_be_value
    if label.kind is not sought.kind and not same_letter:
        return Fit.OTHER
    if not label.head:
        return Fit.FAMILY  # "the mean"
    if label.kind is Kind.VALUE and label.head.lower() != sought.head.lower():
        return Fit.OTHER
    if label.tail == sought.tail:
        return Fit.EXACT if label.kind is not Kind.VALUE or label.head == sought.head else Fit.SHORT
    return Fit.FAMILY if label.tail else Fit.SHORT


def _letters(text: str) -> str:
    return re.sub(rf"(?<![^\W_])(?:{_GREEK_WORD.pattern})(?![a-z])", lambda word: GREEK[word[0]], text)


def _of_symbol(symbol: str) -> Label:
    symbol = _letters(without_accents(symbol))
    head, rest = symbol[:1], symbol[1:]
    tail = _IDLE.sub("", re.sub(r"[_ ()']|prime", "", rest).lower())
    if head == "u" and re.match(r"_?r(?:el)?(?:\(|$)", rest):
        return Label(Kind.RELATIVE, head, re.sub("^r(?:el)?", "", tail))
    is_applied = rest.endswith(")")
    return Label(_KINDS.get(head, Kind.VALUE), head, tail, head in _KINDS and head != "u" and not is_applied)
