"""One statement of an answer: a number, what the student calls it, and the working that leads to it."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

from exogen.metrology.units import Unit, from_pint
from grader.notation import wrapping
from grader.notation.errors import Unreadable, unreadable
from grader.notation.labels import Label, label_of
from grader.notation.reading import Reading
from grader.notation.results import agree, interpret
from grader.notation.sentences import NEGATION, Link, Piece, ends_in_negation, pieces
from grader.notation.shapes import Shape, shape_of
from grader.notation.units import is_unit, units_of

_STARTS_WITH_NUMBER = re.compile(r"[-+(\[± ]*[.,]?\d")
_X_FOR_TIMES = re.compile(r"(?<=\)) x (?=[\d(√])")
_OPERATION = re.compile(r"[*/√|+]|sqrt| [-x] |\d-\d|\d\^|\)\^|\d ?\(")
_PROSE = re.compile(r"(?<![\w\\])(?!sqrt|racine)[^\W\d_]{4,}\b(?![(_])")
# As in "9,94 mL T = 20 °C", where the last number is not the answer.
_ENDS_WITH_LABEL = re.compile(r"[\w)%°] [^\W\d]\S*$")
# In "9,94 mL / u = 0,07 mL" the sign may part two statements, or be an operation.
_SIGN_THEN_LABEL = re.compile(
    r"^\(?-?\d[^/*√]*?\d? ?(?:[^\W\d]|[°%])\S* [-/|+] (?!sqrt|racine)(?:[^\W\d]\w*(?:\(\w+\))?|[^\W\d]{5}\D*)$"
)
# Two statements with no sign between them: "C = 1,17 µF u(C) = 0,05 µF".
_RUN_ON = re.compile(
    r"(\d\)? ?(?!x )(?:[^\W\d]|[°%])[^\s=]*|[.,]\d+) (?:[-/|] (?=[^\W\d]{5}))?"
    r"(?=(?:[uU](?:_?\w{1,8})?(?: ?\([^()]+\))?|(?i:incertitude"
    r"|uncertainty)\D*?) ?[=≈:])"
)
# With one of these beside it, a number is a bound, or only a part of what is meant.
_ALTERING = re.compile(
    r"\b(?:moins|plus|minus|least|most|less|more|over|au[- ](?:dessus|dessous|del[àa])|jusqu|up to|d[ée]passe|exceeds?"
    r"|fois|times|twice|double|triple|moiti[ée]|half(?!.width)|tiers|quart|quarter|demie?(?!.(?:larg|[ée]tend))|racine"
    r"|root|carr[ée]e?|squared?|cubed?|inverse|puissance|power|exposant|divis[ée]\w*|divided|multipli\w+|virgule"
    r"|mille|milliers?|thousands?|cents?|hundreds?|[mb]illi(?:on|ard)s?|\w+i[èe]mes|n[ée]gati\w+|oppos[ée])\b"
    r"|(?:^| )(?:x|pi|π|ln|log|exp|sqrt|sin|cos|tan|par|by|e)$",
    re.IGNORECASE,
)
_MISTYPED = re.compile(r"= ?[^\W\d]\d[\d.,]* [^\W\d]\S*$")  # "V = l2 mL"
_ANNOUNCING = re.compile(r"\b(?:r[ée]ponse|r[ée]sultat(?: final)?|answer|result|total)$", re.IGNORECASE)
_HARMLESS = re.compile(
    r"\b(?:pas|non|not) (?:de |d')?(?:compatib|significa|biais|bias)\w*|\b(?:pas|not) (?:s[uû]re?|certaine?)\b"
    r"|\b(?:le|du|un|au) pas\b|^(?-i:N[oi]) *$|\b(?:l[ae]|the) (?:plus|moins|most|least)\b",
    re.IGNORECASE,
)
# After a number that lacks the unit wanted, any other word may be a unit that we do not know.
_NO_UNIT_WORD = re.compile(
    r"(?:(?:de|du|des|en|à|au|sur l[ae]|par l[ae]|je|ce|qui|selon|après|dans|the|of|in|from|on|by|to|at|after|I|which) "
    r"|[djc]')\w|(?:σ|sigmas?|[ée]carts?.types?|standard deviations?|environ|approx\w*|roughly|arrondie?|rounded|lue?"
    r"|read|(?:pas |non |not |in)?compatibles?|mesures|valeurs|tirages|measurements|readings|values|draws)\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Statement:
    link: Link
    label: Label | None = None
    shape: Shape | None = None
    readings: tuple[Reading, ...] = ()
    # Why it has no reading. That matters only if it turns out to be the conclusion.
    refusal: Unreadable | None = None
    has_words: bool = False
    is_condition: bool = False  # "k = 2", "à 95 %"
    is_announced: bool = False  # "réponse : 3 mL"

    @property
    def is_aside(self) -> bool:
        return self.is_condition or Piece("", self.link).is_aside

    @property
    def is_result(self) -> bool:
        return self.shape is not None and self.shape.second is not None

    @property
    def is_negative(self) -> bool:
        return self.shape is not None and self.shape.first.numeral.startswith("-")

    @property
    def unit(self) -> Unit | None:
        unit = self.readings[0].unit if self.readings else None
        return None if unit is None else from_pint(unit)

    def agrees_with(self, other: "Statement") -> bool:
        return any(agree(one, two) for one in self.readings[:4] for two in other.readings[:4])


def statements(text: str, goal: Unit | None) -> list[Statement]:
    """Those of a cleaned text that hold a number. If none does, the whole text, with its refusal."""
    text = wrapping.plain_signs(text)
    parts = [
        piece._replace(text=part, link=Link.NEXT if rank and not piece.is_aside else piece.link)
        for piece in pieces(text, _is_remark)
        for rank, part in enumerate(_RUN_ON.sub("\\1\n", piece.text).split("\n"))
    ]
    essential = [part._replace(text=wrapping.without_incidentals(part.text)) for part in parts]
    if any(wrapping.has_number(part.text) for part in essential):
        parts = essential
    found: list[Statement] = []
    before = Piece("")
    for part in parts:
        if wrapping.has_number(part.text) or _MISTYPED.search(part.text):
            found.append(_statement(part, before, goal))
        elif found and found[-1].unit is None and part.link is Link.NEXT and len(part.text) > 1 and is_unit(part.text):
            raise unreadable("several")  # "9,94 ; mL"
        before = part
    return found or [_statement(Piece(text), Piece(""), goal)]


def _is_remark(before: str, inside: str, after: str) -> bool:
    """Not the brackets of `(9,94 ± 0,07) mL`, `9,94 (7)`, `V (mL)`, `u(V)` or `2 (a + b)`."""
    if inside.lstrip().startswith("±") or re.search(r"[-+*/^√±]$", before.rstrip()) or is_unit(inside):
        return False
    if _STARTS_WITH_NUMBER.match(inside) and "±" in inside and not _PROSE.search(inside):
        return False
    if re.match(r"(?i)(?:ou|or) ", inside):
        return True
    member = re.split(r"[=≈:]", before)[-1]
    if not wrapping.has_number(member):
        is_apart = not before or before.endswith(" ")
        return is_apart and not _STARTS_WITH_NUMBER.match(inside) and bool(_PROSE.search(inside) or "=" in inside)
    if re.fullmatch(r" ?[\d.,]+ ?", inside) and before.rstrip()[-1].isdigit():
        return False
    return (before.endswith(" ") or bool(_PROSE.search(inside))) and not re.match(r" ?[-+*/^=≈±(\d]", after)


def _statement(piece: Piece, before: Piece, goal: Unit | None) -> Statement:
    members = wrapping.members(piece.text) or [""]
    tail = ""
    end = max((rank + 1 for rank, member in enumerate(members) if wrapping.has_number(member)), default=len(members))
    if re.search(r"[^\W\d]{3}", " ".join(members[end:])) and not _OPERATION.search(" ".join(members[end:])):
        members, tail = members[:end], " ".join(members[end:])  # "9,94 mL est le volume"
    lead, members[-1] = wrapping.words_before(members[-1])
    names = [member for member in (*members[:-1], lead) if member and not wrapping.has_number(member)]
    # In "l'incertitude est donc de 0,07 mL", the name is in the piece before.
    opening = before.text if piece.link is not Link.NEXT and not wrapping.has_number(before.text) else ""
    label = next(filter(None, map(label_of, names)), None) or label_of(re.sub(r" (?:est|is|vaut)$", "", opening))
    is_condition = piece.link is not Link.THEREFORE and wrapping.CONDITION.fullmatch(piece.text) is not None
    if goal and str(goal) == "%" and piece.link is Link.NEXT and re.fullmatch(r"[\d.,]+ ?%", piece.text):
        is_condition = False
    statement = Statement(
        piece.link,
        label,
        has_words=bool(names or tail),
        is_condition=is_condition,
        is_announced=any(map(_ANNOUNCING.search, names)),
    )
    try:
        shape, after = _last(members, goal)
        if NEGATION.search(_HARMLESS.sub("", " ".join([*names, after, tail]))) or ends_in_negation(opening):
            raise unreadable("denied")
        if any(_ALTERING.search(_HARMLESS.sub("", words)) for words in (lead, after)):
            raise unreadable("qualified")
        found = _chain(members, shape, goal)
    except Unreadable as refusal:
        return replace(statement, refusal=refusal)
    label = label or (label_of(after) if re.search("incertitude|uncertainty", after) and not shape.second else None)
    return replace(statement, label=label, shape=shape, readings=tuple(found), has_words=bool(names or tail or after))


def _last(members: list[str], goal: Unit | None) -> tuple[Shape, str]:
    """The last member of an equation and the words after it. It takes the label's unit if it has none."""
    shape, after = _before_words(members[-1], goal)
    if len(members) == 1 or shape.unit or shape.first.unit or (shape.second and shape.second.unit):
        return shape, after
    if spelling := wrapping.label_unit(members[0]):
        with suppress(Unreadable):
            unit = units_of(spelling, goal)[0]
            if goal is None or from_pint(unit).is_like(goal):
                return shape._replace(unit=spelling), after
    return shape, after


def _before_words(member: str, goal: Unit | None) -> tuple[Shape, str]:
    """Words may follow the unit wanted. After another unit or none, they must plainly be no part of a unit."""
    refusals, fallbacks = [], []
    for head, tail in [(member, ""), *wrapping.words_after(member)]:
        first = tail.partition(" ")[0]
        is_prose = bool(_NO_UNIT_WORD.match(tail))
        if tail and not is_prose and (len(first) < 2 or is_unit(first)):
            continue
        try:
            shape = shape_of(wrapping.body(head))
            unit = interpret(shape, goal)[0].unit
        except Unreadable as refusal:
            refusals.append(refusal)
            continue
        if unit is not None and goal is not None and from_pint(unit).is_like(goal):
            return shape, tail
        if not tail or (is_prose and not re.search(r"\bp[ae]r (?!exc|d[ée]faut|l[ae] )", tail)):
            fallbacks.append((shape, tail))
    if not fallbacks:
        raise refusals[0]
    return fallbacks[0]


def _chain(members: list[str], shape: Shape, goal: Unit | None) -> list[Reading]:
    """The last member is the answer. An earlier one counts too if it says the same in another unit."""
    found = interpret(shape, goal)
    last = found[0]
    for member in (_X_FOR_TIMES.sub(" * ", one) for one in reversed(members[:-1])):
        if not wrapping.has_number(member) or re.fullmatch(r"\d+ ?/ ?\d+|1 ?/ ?\S+", member):
            continue
        try:
            earlier = interpret(shape_of(wrapping.body(wrapping.words_before(member)[1])), goal)
        except Unreadable:
            is_working = _OPERATION.search(re.sub(r"/(?=[^\W\d])|\*10\^", "", member)) or "/" in member.split()[0]
            is_run_on = _SIGN_THEN_LABEL.search(member) or (not is_working and _ENDS_WITH_LABEL.search(member))
            if is_run_on or ("±" in member and last.uncertainty is None):
                raise unreadable("several") from None
            continue
        if not any(agree(one, other) for one in earlier[:4] for other in found[:4]):
            raise unreadable("several")
        found += other_units(earlier, last)
    return found


def other_units(earlier: list[Reading] | tuple[Reading, ...], last: Reading) -> list[Reading]:
    """The same number in another unit is as much the answer, unless only the last has an uncertainty."""
    return [
        reading
        for reading in earlier
        if str(reading.unit) != str(last.unit) and (reading.uncertainty is not None or last.uncertainty is None)
    ]
