"""Cutting a text into pieces, each with the link that ties it to what comes before."""

import re
from collections.abc import Callable, Iterator
from enum import Enum, auto
from typing import NamedTuple


class Link(Enum):
    NEXT = auto()  # the start, a comma, "and", "but"
    THEREFORE = auto()
    THAT_IS = auto()
    OR = auto()
    BECAUSE = auto()
    GIVEN = auto()  # "with", "for", "where"
    AGAINST = auto()  # what follows is only compared with: "close to", "less than"
    REMARK = auto()  # in brackets


class Piece(NamedTuple):
    text: str
    link: Link = Link.NEXT

    @property
    def is_aside(self) -> bool:
        return self.link in (Link.BECAUSE, Link.GIVEN, Link.AGAINST, Link.REMARK)


# Whether round brackets hold a remark, from the text before them, inside them and after them.
IsRemark = Callable[[str, str, str], bool]

NEGATION = re.compile(
    r"\b(?:ne|pas|non|not|no|never|jamais|ni|nor|neither|cannot|sauf|except|hormis)\b(?! ?[°.]? ?\d+(?:re|e)\b)"
    r"|\bn'(?=[aeéiy])|n't\b|≠",
    re.IGNORECASE,
)
_CORRECTION = r"\b(?:oups|oops|pardon|sorry|wait|actually|en fait|plut[oô]t(?! que))\b|, non?, (?=\(?\d|\w\)?$)"
# The student takes back what they wrote.
CORRECTION = re.compile(_CORRECTION, re.IGNORECASE)
# That, or they say that it is no answer.
RETRACTION = re.compile(
    r"\b(?:c'est|ce qui est|r[ée]sultat|est|is|it's|that's|probably|s[uû]rement) (?:faux|fausse|wrong|incorrect)\b"
    rf"|\((?:faux|wrong|non|no)\)|[❌✗✘]|{_CORRECTION}",
    re.IGNORECASE,
)

_LINKS = {
    Link.AGAINST: (
        r"contre|vs\.?|versus|against|au lieu d[e']|plut[oô]t qu[e']|instead of|rather than|par rapport (?:[àa]|aux?)"
        r"|(?:proches?|loin) d[eu']s?|(?:close|compared|next) (?:to|with)|far from|ahead of|devant"
        r"|(?:(?:in)?compatibles?|(?:in)?coh[ée]rente?s?|en accord|(?:in)?consistent) (?:avec|with)"
        r"|(?:[àa] comparer|compar[ée]e?s?|(?:inf|sup)[ée]rieure?s?(?: ou [ée]gale?s?)?) (?:[àa]|aux?)"
        r"|(?:plus|moins) \w+ qu[e']|than|below|above|under(?= \d)"
        r"|arrondie?(?: par exc[èe]s)? de|rounded(?: up| down)? from"
    ),
    Link.THEREFORE: (
        r"donc|d'o[uù]|alors(?! qu)|ainsi(?! qu)|finalement|au final|du coup|par cons[ée]quent|(?:en )?conclusion"
        r"|ce qui (?:nous )?(?:donne|fait)"
        r"|(?:on|j[e']) ?(?:en )?(?:trouve|ai trouv[ée]|ai obtenu|obtien[st]|retien[st]|d[ée]dui[st])(?: que)?"
        r"|so|hence|thus|therefore|finally|(?:which |this |that )?(?:rounds (?:up )?)?to give"
        r"|(?:which|this|that) gives|giving|(?:we|i) (?:get|got|find|found|obtain)"
    ),
    Link.THAT_IS: (
        r"soit|c'est[- ][àa][- ]dire|c[àa]d|i\. ?e\.?|ie|that is(?= ?,| about| \d)"
        r"|(?:que j'|qu'on |que l'on )?arrondi[est]{0,2}(?: par exc[èe]s)? [àa](?= \(?\d)"
        r"(?! \d (?:c\.?s|chiffre|d[ée]cimale))|round(?:ed|s)(?: up)? to(?= \(?\d)(?! \d (?:s\.?f|sig|d\.?p|decimal))"
    ),
    Link.OR: (
        r"ou bien|ou alors|ou(?! (?:moins|[ée]gal))|or(?! (?:minus|equal|so\b|=))|voire|sinon"
        r"|(?:maybe|perhaps|peut[- ][êe]tre)(?= \(?\d| \(?[a-h]\)?$)"
    ),
    Link.BECAUSE: (
        r"car|parce qu[e']|pcq|puisqu[e']|vu qu[e']|en effet|comme|[ée]tant donn[ée]|gr[aâ]ce [àa]|[àa] cause d[eu']"
        r"|(?:ce qui est|which is)(?= (?!about|approx|around|roughly|environ|[ée]gal|equal)[^\W\d]| \d+ (?:fois|times))"
        r"|d'apr[èe]s|from(?= \S+ ?=)|because|cause(?= it)|since|due to|as(?= \S+ ?[<>=≤≥]| (?:it|its|the"
        r"|they|there)\b)"
    ),
    Link.GIVEN: (
        r"avec|pour(?! (?:cents?|mille)\b)|où|sachant qu[e']|en [a-zé]{3,}ant"
        r"|apr[èe]s(?= avoir (?!arrondi)| division| conversion)|(?:after|by|when)(?= (?!rounding)[a-z]{2,}ing\b)"
        r"|keeping|with|for|where|using|given|taking"
        r"|(?:à|at)(?= [^\W\d]\S* ?=| \d[\d.,]* ?°C)"
    ),
    Link.NEXT: r"et|and|mais|(?<!thing )(?<!all )but|puis|then|alors qu[e']|tandis qu[e']|whereas|while",
}
_WORDS = "|".join(f"(?P<{link.name}>{pattern})" for link, pattern in _LINKS.items())
# The stop of "mol. L-1" ends no sentence.
_STOP = r"[.!?] (?=[^\W\d]{2}|[^\W\d]'|[^\W\d]\S* ?[=≈]|I |\(?[a-h]\))(?![^\W\d]{1,3}(?:\^|-\d|$))(?<!approx\. )"
# Nor does that of "4. mL", as NumPy prints a whole number.
_STOP += r"(?!(?<=\d\. )(?![A-ZÀ-Ý][a-zà-ÿ]*[ '][^\W\d]|[uUz]\S* ?[=≈]))"
_CUT = re.compile(
    rf"(?<![\w'-])(?i:{_WORDS})(?:(?<=['.])|(?![\w'-]))|(?P<arrow>⇒)|(?P<stop>{_STOP}| ?;)"
    r"|(?P<comma>, |,(?=[^\W\d])| - (?=[^\W\d_]{2,} [^\W\d_]|[^\W\d_]'\w))|(?P<bracket>[()\[\]])"
)
_DEEPEST_REMARK = 3


def pieces(text: str, is_remark: IsRemark) -> list[Piece]:
    """The pieces of a cleaned text, in order. A remark comes after the piece that it interrupts.

    `b (sans biais) car s > σ` has three: `b`, the remark `sans biais`, and the reason `s > σ`.
    """
    return [piece for piece in _pieces(text, is_remark, 0) if piece.text]


def ends_in_negation(words: str) -> bool:
    """As in `ce n'est pas` or `tout sauf`, which deny what comes next. A "non" only answers."""
    return any(found.end() == len(words) and found[0].lower() != "non" for found in NEGATION.finditer(words))


def _pieces(text: str, is_remark: IsRemark, depth: int) -> Iterator[Piece]:
    link, words, position = Link.NEXT, "", 0
    remarks: list[Piece] = []
    has_main = False  # whether this sentence has said anything outside its asides
    while cut := _CUT.search(text, position):
        words, position = words + text[position : cut.start()], cut.end()
        if cut.lastgroup == "bracket":
            position = closing(text, cut.start())
            inside, after = text[cut.end() : position - 1], text[position:]
            if cut[0] == "(" and inside and depth < _DEEPEST_REMARK and is_remark(words, inside, after):
                remarks += [_in_brackets(piece) for piece in _pieces(inside, is_remark, depth + 1)]
                words = words.rstrip()
            else:
                words += text[cut.start() : position]
            continue
        piece = Piece(words.strip(" :"), link)
        yield from (piece, *remarks)
        has_main = cut.lastgroup != "stop" and (has_main or (bool(piece.text) and not piece.is_aside))
        link, words, remarks = _next_link(cut, piece, has_main), "", []
    yield from (Piece((words + text[position:]).strip(" :"), link), *remarks)


def _next_link(cut: re.Match[str], last: Piece, has_main: bool) -> Link:
    if cut.lastgroup == "arrow":
        return Link.THEREFORE
    link = Link.__members__.get(cut.lastgroup or "", Link.NEXT)
    if link is not Link.NEXT:
        # "ou avec la pipette" is still an alternative.
        return Link.OR if last.link is Link.OR and not last.text else link
    if not last.text and not (last.is_aside and cut.lastgroup == "stop"):
        return last.link  # "donc, finalement"
    # A reason runs on to the end of its sentence, unless it opens it: "since n = 10, u = 0.2".
    runs_on = last.is_aside and cut.lastgroup != "stop" and (has_main or cut.lastgroup != "comma")
    return last.link if runs_on and (last.link is Link.BECAUSE or cut[0].lower() in ("et", "and")) else Link.NEXT


def _in_brackets(piece: Piece) -> Piece:
    return piece if piece.link in (Link.OR, Link.AGAINST) else piece._replace(link=Link.REMARK)


def closing(text: str, start: int) -> int:
    """Just past the bracket that closes the one at `start`, or past that one if it has no partner."""
    depth = 0
    for index in range(start, len(text)):
        depth += (text[index] in "([") - (text[index] in ")]")
        if depth <= 0:
            return index + 1
    return start + 1
