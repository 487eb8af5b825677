"""Finding an option's letter, which may also be a word (`a`) or a symbol (`c`)."""

import re
from typing import NamedTuple

from grader.notation import options as labelled
from grader.notation.choice_words import (
    Answer,
    check_no_alternative,
    check_words_agree,
    cut_at_colons,
    named_by,
    verdict_of,
)
from grader.notation.errors import unreadable
from grader.notation.options import Option, Options, by_label, is_verdict
from grader.notation.sentences import NEGATION, Link, Piece
from grader.notation.words import words

_ANNOUNCED = (
    r"(?:c'est|it's|it is|je (?:choisis|dirais|pense|prends|r[ée]ponds)(?: que c'est)?"
    r"|i(?:'d| would)? (?:choose|pick|say|think)(?: it's| it is)?)(?: la| le| l')?"
    r"|(?:(?:la|le|the|ma|my) |l')?(?:bonne |right |correct )?"
    r"(?:r[ée]ponse|r[ée]p|answer|option|choix|choice|lettre|letter|proposition|affirmation|formule|formula|expression)"
    r"(?: (?:correcte|juste|homog[èe]ne))?(?: est| is)?(?: ?[:=])?(?: la| le| l')?|la|le"
)
_OPENING_LETTER = re.compile(
    rf"(?P<lead>(?:(?:{_ANNOUNCED}) ?){{0,2}})(?<![^\W\d])[(\[]?(?P<letter>[a-z])"
    r"(?:(?P<mark> ?[)\]]\.?|\.(?= )| ?:| -(?= )|/(?= ))|$|(?= ))[ ,:-]*(?P<rest>.*)",
    re.IGNORECASE,
)
_CLOSING_LETTER = re.compile(
    rf"(?P<rest>.+?)(?: ?: ?| (?:{_ANNOUNCED}) ?| (?=[a-z]\)))(?P<letter>[a-z])\)?", re.IGNORECASE
)
_ANOTHER_LETTER = re.compile(r"(?:[/&+] ?)?\(?[a-z]\)?$", re.IGNORECASE)
_LONE_LETTER = re.compile(r"(?<![\w'(*/^+-])(?:[b-hB-H](?![\w'(]| ?[-+*/^=<>])|[aA]$|(?<=la )a\b|(?<=ponse )a\b)")
_FRENCH_ARTICLE = re.compile(r"(?:les?|la|une?|des)\b|l'", re.IGNORECASE)


class _Lettered(NamedTuple):
    option: Option
    written: str
    rest: str  # the other words of its piece
    is_marked: bool  # "b)" and "réponse b" cannot be a word or a symbol


def a_letter(answer: Answer) -> Option | None:
    """`b`, `b (sans biais)`, `la fiole (c) car s est petit`, `z > 2 donc b`. The words must not say otherwise."""
    letters = [(piece, found) for piece in answer.pieces if (found := _letter_in(piece, answer))]
    chosen = [found for piece, found in letters if not piece.is_aside or _is_alone(piece, found)]
    if not chosen:
        return None
    option = chosen[0].option
    if any(found.option != option for found in chosen) or any(
        _ANOTHER_LETTER.match(f.rest) and not _names(f, answer) for f in chosen
    ):
        raise unreadable("several-options")
    if not chosen[0].is_marked and not chosen[0].rest:
        _check_not_a_symbol(chosen[0].written, option, answer.options)
    _check_no_other_letter(option, answer)
    rests = {piece: found.rest for piece, found in letters if found in chosen}
    others = [piece._replace(text=rests.get(piece, piece.text)) for piece in answer.pieces]
    check_no_alternative(others)
    check_words_agree(option, cut_at_colons(others), answer)
    return option


def _letter_in(piece: Piece, answer: Answer) -> _Lettered | None:
    options = {option.letter: option for option in answer.options}
    if (found := _OPENING_LETTER.fullmatch(piece.text)) and (option := options.get(found["letter"].lower())):
        lettered = _Lettered(option, found["letter"], found["rest"], bool(found["mark"] or found["lead"]))
        if _is_letter(lettered, bool(found["mark"]), answer):
            return lettered
    if (found := _CLOSING_LETTER.fullmatch(piece.text)) and (option := options.get(found["letter"].lower())):
        if NEGATION.search(found["rest"]) and ":" not in piece.text:
            raise unreadable("negated")
        is_symbol = any(found["letter"] in other.label.split() for other in answer.options if other != option)
        if not is_symbol:
            return _Lettered(option, found["letter"], found["rest"], True)
    # "I'd go with b", "la b me semble correcte": every other word only says that it is chosen.
    for found in _LONE_LETTER.finditer(piece.text):
        others = words(piece.text[: found.start()] + piece.text[found.end() :])
        if (option := options.get(found[0].lower())) and labelled.only_chooses(others) and not piece.is_aside:
            return _Lettered(option, found[0], "", False)
    return None


def _is_alone(piece: Piece, found: _Lettered) -> bool:
    """Even in an aside, a letter by itself is an answer: `la fiole (c)`."""
    return not found.rest and piece.link in (Link.REMARK, Link.BECAUSE)


def _is_letter(found: _Lettered, has_mark: bool, answer: Answer) -> bool:
    """Not the word of `a flask` or `I think`, nor the symbol of `c = 3` or `d est mal connue`."""
    if has_mark or not found.rest or _ANOTHER_LETTER.match(found.rest):
        return True
    if re.match(r"[-+*/^=≈<>≤≥]", found.rest):
        return False
    if re.fullmatch(r"(?i)i (?:think|guess|believe)|je (?:pense|crois)|maybe|probably|sans doute", found.rest):
        return True
    if re.match(r"(?i)(?:est|is) (?:la |the )?(?:bonne|juste|correct|right|seule|only|homog|vraie?|true)", found.rest):
        return True
    if NEGATION.match(found.rest) and not is_verdict(answer.options) and not _names(found, answer):
        return False
    named = verdict_of(found.rest, answer) if is_verdict(answer.options) else named_by(found.rest, answer)
    if found.written in "aAI" and not found.is_marked and named and named != found.option:
        # "a flask" and "a un biais" begin with a word, but "a fiole" and "a non" with a letter.
        if is_verdict(answer.options):
            return not (_FRENCH_ARTICLE.match(found.rest) or found.rest == "bias")
        return bool(_FRENCH_ARTICLE.match(named.label))
    return named is not None or labelled.fits(words(found.rest), found.option)


def _names(found: _Lettered, answer: Answer) -> bool:
    return labelled.fits(words(found.rest), found.option) or by_label(found.rest, answer.options) == found.option


def _check_not_a_symbol(letter: str, option: Option, options: Options) -> None:
    """Refuse a bare letter that also names another option, as A does in "b) method A"."""
    endings = [other.label.rpartition(" ")[2] for other in options]
    all_lettered = {ending.lower() for ending in endings} == {other.letter for other in options}
    for other, ending in zip(options, endings, strict=True):
        named = ending.lower() == letter.lower() and all_lettered
        if other != option and (named or other.label == letter or (ending == letter and letter.isupper())):
            raise unreadable("letter-or-symbol", letter=letter)


def _check_no_other_letter(option: Option, answer: Answer) -> None:
    """A bare letter at the end of a sentence may close a list: `je dirais bien b, c`."""
    others = "".join(other.letter for other in answer.options if other != option and other.letter not in option.words)
    for piece in answer.pieces:
        if others and not piece.is_aside and re.search(rf"(?i)(?:^| )\(?[{others}]\)?$", piece.text):
            raise unreadable("several-options")
