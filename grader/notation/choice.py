"""Reading which option a student chose, by its letter, its words or its rank."""

import re
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import NamedTuple

from grader.notation import options as labelled
from grader.notation.errors import unreadable
from grader.notation.options import Option, Options, by_label, by_words, is_ranks, is_verdict, mentioned, only
from grader.notation.sentences import CORRECTION, NEGATION, RETRACTION, Link, Piece, pieces
from grader.notation.text import clean
from grader.notation.verdict import read_verdict
from grader.notation.words import NOT, words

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
_SLASHED = re.compile(r" / (?=\(?[a-h]\)?$)")
_FRENCH_ARTICLE = re.compile(r"(?:les?|la|une?|des)\b|l'", re.IGNORECASE)
_UNSURE = re.compile(
    r"\b(?:sais pas|don't know|do not know|no idea|aucune id[ée]e|h[ée]site|entre [a-z] et|between [a-z] and|either)\b",
    re.I,
)
_RANK = re.compile(
    r"\b(?:group|binom|valeur|valu|mesur|measurement|reading|essai|trial|resultat|result|point|g) ?(\d+)\b(?!\.\d)"
)
_IMPOSSIBLE = re.compile(
    r"\b(?:n'est pas|pas|is not|isn't|not) (?:\w+ment |\w+ly )?(?:possible|physi|plausible|r[ée]alist)"
)


class _Answer(NamedTuple):
    text: str
    pieces: list[Piece]
    options: Options
    question: frozenset[str]  # its words

    @property
    def conclusion(self) -> list[Piece]:
        """The pieces outside reasons and remarks, from the last "therefore" that leads to an option."""
        # Asked what a value is closest to, "proche de" is no aside.
        is_near = bool(self.question & set(words("proche close closer closest")))
        is_near = is_near and " que " not in self.text
        main = _cut_at_colons([p for p in self.pieces if not p.is_aside or (is_near and p.link is Link.AGAINST)])
        starts = [
            rank
            for rank, piece in enumerate(main)
            if piece.link is Link.THEREFORE and mentioned(words(piece.text), self.options)
        ]
        return main[starts[-1] if starts else 0 :]


class _Lettered(NamedTuple):
    option: Option
    written: str
    rest: str  # the other words of its piece
    is_marked: bool  # "b)" and "réponse b" cannot be a word or a symbol


def read_choice(text: str, options: Mapping[str, str], *, question: str = "") -> str:
    """The key of the option meant. `options` maps keys to labels, in the order of the sheet.

    The words of the `question` may be said again in the answer without changing it.
    """
    text, known = clean(text), labelled.prepare(tuple(options.items()))
    asked = frozenset(words(question)) - {NOT}
    repeated, _, rest = text.rpartition("?")
    if rest.strip(" ;:") and len(words(repeated)) > 1 and set(words(repeated)) <= asked:
        text = rest.strip(" ;:")
    parts = [piece._replace(text=piece.text.rstrip(" ?!.")) for piece in pieces(_SLASHED.sub(" ou ", text), _is_remark)]
    answer = _Answer(text, parts, known, asked)
    if _UNSURE.search(text) and not any(_UNSURE.search(piece.text) for piece in answer.pieces if piece.is_aside):
        raise unreadable("no-option")
    # "Le groupe 4 est faux" and "c'est faux" are answers.
    retraction = CORRECTION if is_verdict(known) or is_ranks(known) else RETRACTION
    if retraction.search(text) and not by_label(text, known):
        raise unreadable("no-option")
    for rule in RULES:
        if option := rule(answer):
            return option.key
    found = words(text)
    if NOT in found and not is_verdict(known):
        raise unreadable("negated")
    raise unreadable("several-options" if len(mentioned(found, known)) > 1 else "no-option")


def _is_remark(before: str, inside: str, after: str) -> bool:
    """Not the brackets of a formula."""
    return (
        (not before or before.endswith(" "))
        and not re.search(r"[-+*/^√=] ?$", before)
        and not re.match(r" ?[*/^]", after)
    )


def _a_label(answer: _Answer) -> Option | None:
    """`la fiole jaugée`, as printed. A lone letter is first of all an option's letter."""
    is_letter = any(answer.text.lower() == option.letter for option in answer.options)
    return None if is_letter else by_label(answer.text, answer.options)


def _a_letter(answer: _Answer) -> Option | None:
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
    _check_no_alternative(others)
    _check_words_agree(option, _cut_at_colons(others), answer)
    return option


def _a_verdict(answer: _Answer) -> Option | None:
    """`oui car z < 2`, `elles ne sont pas compatibles`."""
    return _verdict_of(answer.text, answer) if is_verdict(answer.options) else None


def _an_opening_word(answer: _Answer) -> Option | None:
    """`Non, il faut répéter les mesures`, where one option alone opens with "non"."""
    opening = re.fullmatch(r"(?i)(oui|yes)|non?", answer.pieces[0].text) if answer.pieces else None
    if opening is None or is_verdict(answer.options):
        return None
    label = re.compile(r"(?i)(?:oui|yes)(?:,|$)" if opening[1] else r"(?i)non?(?:,|$)")
    option = only([option for option in answer.options if label.match(option.label)])
    if option:
        _check_no_alternative(answer.pieces)
        _check_words_agree(option, answer.pieces[1:], answer)
    return option


def _a_rank(answer: _Answer) -> Option | None:
    """`le groupe 4 car C < 3,26 kJ/K`, `la quatrième valeur`, where the options are the ranks in a series."""
    if not is_ranks(answer.options):
        return None
    _check_no_alternative(answer.pieces)
    ranks: set[str] = set()
    for piece in answer.pieces:
        stems = [word for word in words(_IMPOSSIBLE.sub("", piece.text)) if word not in ("numero", "number")]
        named = _RANK.findall(" ".join(stems))
        bare = [word for word in stems if word.isdigit()]
        if piece.is_aside and (ranks or not named) and not (piece.link is Link.BECAUSE and piece.text.isdigit()):
            continue
        if named or (bare and not re.search(r"[=<>≤≥≈]", piece.text)):
            if NOT in stems or NEGATION.search(_IMPOSSIBLE.sub("", piece.text)):
                raise unreadable("negated")
            if not named and not labelled.in_sentence(piece.text, answer.options, answer.question) and stems != bare:
                return None
            ranks |= {*named, *(bare if not re.search(r"[=<>≤≥≈]|\d [^\W\d]{1,3}\b[/.^]", piece.text) else ())}
    if len(ranks) > 1:
        raise unreadable("several-options")
    return only([option for option in answer.options if option.key in ranks])


def _words_of_a_label(answer: _Answer) -> Option | None:
    """`fiole`, `divisée par 2`: every word is the label's, since any other might reverse its sense."""
    return None if is_verdict(answer.options) else by_words(answer.text, answer.options)


def _a_sentence(answer: _Answer) -> Option | None:
    """`u est plus faible, donc c'est la fiole qui est la plus fidèle`. One option is named outside the reasons."""
    if is_verdict(answer.options) or is_ranks(answer.options):
        return None
    _check_no_alternative(answer.pieces)
    conclusion = answer.conclusion
    named = {piece: _named_by(piece.text, answer) for piece in conclusion}
    option = only(list(dict.fromkeys(filter(None, named.values()))))
    if option is None:
        return None
    for piece in conclusion:
        found = words(piece.text)
        if not named[piece] and (found == (NOT,) or set(mentioned(found, answer.options)) - {option}):
            return None
    return option


def _a_key(answer: _Answer) -> Option | None:
    """`flask`, the option's name in the model, which a teacher may type."""
    written = labelled.spelling(answer.text).lower()
    return only([option for option in answer.options if labelled.spelling(option.key).lower() == written])


# The first rule that finds an option settles the answer. One that finds two, or a contradiction, refuses it.
RULES: tuple[Callable[[_Answer], Option | None], ...] = (
    _a_label,
    _a_letter,
    _a_verdict,
    _an_opening_word,
    _a_rank,
    _words_of_a_label,
    _a_sentence,
    _a_key,
)


def _letter_in(piece: Piece, answer: _Answer) -> _Lettered | None:
    options = {option.letter: option for option in answer.options}
    if (found := _OPENING_LETTER.fullmatch(piece.text)) and (option := options.get(found["letter"].lower())):
        lettered = _Lettered(option, found["letter"], found["rest"], bool(found["mark"] or found["lead"]))
        if _is_letter(lettered, bool(found["mark"]), answer):
            return lettered
    if (found := _CLOSING_LETTER.fullmatch(piece.text)) and (option := options.get(found["letter"].lower())):
        if NEGATION.search(found["rest"]) and ":" not in piece.text:
            raise unreadable("negated")
        is_symbol = any(found["letter"] in other.label.split() for other in answer.options if other != option)
        return None if is_symbol else _Lettered(option, found["letter"], found["rest"], True)
    return None


def _is_alone(piece: Piece, found: _Lettered) -> bool:
    """Even in an aside, a letter by itself is an answer: `la fiole (c)`."""
    return not found.rest and piece.link in (Link.REMARK, Link.BECAUSE)


def _cut_at_colons(found: list[Piece]) -> list[Piece]:
    return [piece._replace(text=part.strip()) for piece in found for part in piece.text.split(":") if part.strip()]


def _is_letter(found: _Lettered, has_mark: bool, answer: _Answer) -> bool:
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
    named = _verdict_of(found.rest, answer) if is_verdict(answer.options) else _named_by(found.rest, answer)
    if found.written in "aAI" and not found.is_marked and named and named != found.option:
        # "a flask" and "a un biais" begin with a word, but "a fiole" and "a non" with a letter.
        is_french = _FRENCH_ARTICLE.match(named.label) or re.search("[éèà]", named.label)
        return (
            not _FRENCH_ARTICLE.match(found.rest)
            if is_verdict(answer.options) and found.rest != "bias"
            else bool(is_french) and not is_verdict(answer.options)
        )
    return named is not None or labelled.fits(words(found.rest), found.option)


def _names(found: _Lettered, answer: _Answer) -> bool:
    return labelled.fits(words(found.rest), found.option) or by_label(found.rest, answer.options) == found.option


def _named_by(text: str, answer: _Answer) -> Option | None:
    found = words(text)
    exact = [option for option in answer.options if found and found in (option.words, option.claim)]
    fitting = exact or [option for option in answer.options if labelled.fits(found, option)]
    if set(found) <= answer.question and not exact:
        fitting = []
    return (
        by_label(text, answer.options) or only(fitting) or labelled.in_sentence(text, answer.options, answer.question)
    )


def _verdict_of(text: str, answer: _Answer) -> Option | None:
    options = {option.key: option for option in answer.options}
    verdict = read_verdict(text, options["yes"].label, options["no"].label, answer.question)
    return None if verdict is None else options["yes" if verdict else "no"]


def _check_not_a_symbol(letter: str, option: Option, options: Options) -> None:
    """Refuse a bare letter that also names another option, as A does in "b) method A"."""
    endings = [other.label.rpartition(" ")[2] for other in options]
    all_lettered = {ending.lower() for ending in endings} == {other.letter for other in options}
    for other, ending in zip(options, endings, strict=True):
        named = ending.lower() == letter.lower() and all_lettered
        if other != option and (named or other.label == letter or (ending == letter and letter.isupper())):
            raise unreadable("letter-or-symbol", letter=letter)


def _check_no_other_letter(option: Option, answer: _Answer) -> None:
    """A bare letter at the end of a sentence may close a list: `je dirais bien b, c`."""
    others = "".join(other.letter for other in answer.options if other != option and other.letter not in option.words)
    for piece in answer.pieces:
        if others and not piece.is_aside and re.search(rf"(?i)(?:^| )\(?[{others}]\)?$", piece.text):
            raise unreadable("several-options")


def _check_no_alternative(found: list[Piece]) -> None:
    """An "or" inside a reason offers no second answer, unless little follows it: `b car s est petit, ou c`."""
    for before, piece in pairwise(found):
        is_in_reason = before.is_aside and before.link is not Link.REMARK
        if piece.link is Link.OR and (not is_in_reason or len(words(piece.text)) <= 2):
            raise unreadable("several-options")


def _check_words_agree(option: Option, others: list[Piece], answer: _Answer) -> None:
    """What stands beside a letter may explain it, but neither name another option nor deny its own."""
    if is_verdict(answer.options):
        said = ", ".join(("car " if piece.is_aside else "") + piece.text for piece in others)
        _verdict_of(f"{'oui' if option.key == 'yes' else 'non'}, {said}", answer)
        return
    for rank, piece in enumerate(others):
        found = words(piece.text)
        if piece.link in (Link.BECAUSE, Link.GIVEN, Link.AGAINST) or labelled.fits(found, option):
            continue
        named = _named_by(piece.text, answer)
        # Further on, a sentence on another option is a comparison, but its bare name is a second answer.
        if named and named != option and (not rank or labelled.fits(found, named)):
            raise unreadable("contradiction")
        is_no = found == (NOT,) and NOT not in option.words
        if is_no or (found[:1] == (NOT,) and labelled.fits(found[1:], option) and NOT not in option.words):
            raise unreadable("contradiction")
        if (denied := re.fullmatch(r"(?i)(?:pas|not)(?: la)? \(?([a-z])\)?", piece.text)) and denied[
            1
        ].lower() == option.letter:
            raise unreadable("contradiction")
