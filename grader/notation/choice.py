"""Reading which option a student chose, by its letter or its words."""

import re
from collections.abc import Mapping
from functools import lru_cache
from string import ascii_lowercase
from typing import NamedTuple

from grader.notation.errors import Unreadable, unreadable
from grader.notation.text import clean, without_accents
from grader.notation.verdict import read_verdict
from grader.notation.words import CONSEQUENCE, NOT, REASON, compact, words

_LETTER = re.compile(
    r"(?P<lead>(?:(?:c'est|it's|it is|je choisis|i choose) )?(?:(?:la|le|the|ma|my) |l')?"
    r"(?:(?:bonne )?(?:r[ée]ponse|answer|option|choix|choice|lettre|letter|proposition)(?: est| is)?"
    r"(?: ?[:=] ?| )(?:la )?)?)"
    r"[(\[]?(?P<letter>[a-z])(?:(?P<mark> ?[)\]]\.?|[.,](?= )| ?:| -(?= ))|$|(?= ))[ ,:-]*(?P<rest>.*)",
    re.IGNORECASE,
)
_LETTER_LAST = re.compile(r"^(.+) \((?:r[ée]ponse |answer |option )?([a-z])\)$")
_ANOTHER_LETTER = re.compile(r"(?:[/&+;] ?)?\(?[a-z]\)?(?:$|,)|(?:et|ou|and|or)\b", re.IGNORECASE)
# On the stems of a text: "le groupe n° 2", where the options are the ranks in a series.
_RANK = re.compile(r"(?:group|binom|valeur|valu|mesur|reading|g) ?(\d+)")
_FRENCH_ARTICLE = re.compile(r"(?:les?|la|une?|des)\b|l'", re.IGNORECASE)


class _Option(NamedTuple):
    key: str
    letter: str
    label: str
    spelling: str
    words: tuple[str, ...]


_Options = tuple[_Option, ...]


def read_choice(text: str, options: Mapping[str, str]) -> str:
    """The key of the option meant. `options` maps keys to labels, in the order of the sheet."""
    text, known = clean(text), _prepare(tuple(options.items()))
    lettered = _LETTER.fullmatch(_LETTER_LAST.sub(r"\2) \1", text))
    letter = lettered["letter"].lower() if lettered else None
    option = next((option for option in known if option.letter == letter), None)
    if lettered and option and not lettered["rest"]:
        if not lettered["mark"]:
            _check_not_a_symbol(lettered["letter"], option, known)
        return option.key
    key = _by_label(text, known)
    if key is None and lettered and option:
        key = _by_letter(lettered, option, known)
    if key is None:
        key = _by_words(text, known)
    if key is None and (rank := _RANK.fullmatch(" ".join(words(text)))):
        key = _only([option for option in known if option.key == rank[1]])
    if key is None:
        key = _only([option for option in known if _spelling(option.key).lower() == _spelling(text).lower()])
    if key is None:
        raise unreadable("negated" if NOT in words(text) and not _is_verdict(known) else "no-option")
    return key


@lru_cache(maxsize=512)
def _prepare(options: tuple[tuple[str, str], ...]) -> _Options:
    prepared = []
    for index, (key, label) in enumerate(options):
        try:
            plain = clean(label)
        except Unreadable:
            plain = ""
        prepared.append(_Option(key, ascii_lowercase[index : index + 1], plain, _spelling(plain), words(plain)))
    return tuple(prepared)


def _spelling(text: str) -> str:
    return re.sub(r"[ ,]", "", compact(text))


def _only(options: list[_Option]) -> str | None:
    return options[0].key if len(options) == 1 else None


def _is_verdict(options: _Options) -> bool:
    return {option.key for option in options} == {"yes", "no"}


def _check_not_a_symbol(letter: str, option: _Option, options: _Options) -> None:
    """Refuse a bare letter that also names another option, as A does in "b) method A"."""
    endings = [other.label.rpartition(" ")[2] for other in options]
    all_lettered = {ending.lower() for ending in endings} == {other.letter for other in options}
    for other, ending in zip(options, endings, strict=True):
        named = ending.lower() == letter.lower() and all_lettered
        if other != option and (named or other.label == letter or (ending == letter and letter.isupper())):
            raise unreadable("letter-or-symbol", letter=letter)


def _by_label(text: str, options: _Options) -> str | None:
    spelling = _spelling(text)
    for found in (
        [option for option in options if option.label == text],
        [option for option in options if option.spelling == spelling],
        [option for option in options if option.spelling.lower() == spelling.lower()],
    ):
        if found:
            return _only(found)
    return None


def _by_letter(lettered: re.Match[str], option: _Option, options: _Options) -> str | None:
    """A letter and then some words, which must not say otherwise. None if it was no letter after all."""
    rest = lettered["rest"]
    key = _by_label(rest, options)
    if key is None and _ANOTHER_LETTER.match(rest):
        raise unreadable("several-options")
    if key is None and REASON.match(rest):
        if _is_verdict(options):
            _by_words(f"{'oui' if option.key == 'yes' else 'non'}, {rest}", options)
        return option.key
    may_be_a_word = lettered["letter"] in "aA" and not lettered["mark"] and not lettered["lead"]
    if key is None and not (may_be_a_word or _is_verdict(options)) and _fits(words(rest), option):
        return option.key
    key = _by_words(rest, options) if key is None else key
    if key is None or key == option.key:
        return key
    if may_be_a_word:
        # "a flask" and "a un biais" begin with a word, but "a fiole" and "a non" with a letter.
        label = next(other.label for other in options if other.key == key)
        if _FRENCH_ARTICLE.match(rest) if _is_verdict(options) else not _FRENCH_ARTICLE.match(label):
            return key
    raise unreadable("contradiction")


def _by_words(text: str, options: _Options) -> str | None:
    """The one option whose label holds all the words of the text: any other word might reverse its sense."""
    if _is_verdict(options):
        labels = {option.key: option.label for option in options}
        verdict = read_verdict(text, labels["yes"], labels["no"])
        return None if verdict is None else "yes" if verdict else "no"
    statement = CONSEQUENCE.split(REASON.split(without_accents(text.replace(" à ", " ")))[0])[-1]
    for found in dict.fromkeys([words(text), words(statement)]):
        fitting = [option for option in options if _fits(found, option)]
        if len(fitting) > 1:
            fitting = [option for option in fitting if option.words == found]
            if len(fitting) != 1:
                raise unreadable("several-options")
        if fitting:
            return fitting[0].key
    if NOT not in found and sum(bool(_own_words(option, options) & set(found)) for option in options) > 1:
        raise unreadable("several-options")
    return None


def _fits(found: tuple[str, ...], option: _Option) -> bool:
    if NOT in found or NOT in option.words:
        return found == option.words or (found[:1] == (NOT,) and len(found) > 1 and _ends(option.words, found))
    remaining = iter(option.words)
    return bool(found) and all(word in remaining for word in found)


def _ends(whole: tuple[str, ...], end: tuple[str, ...]) -> bool:
    return whole[-len(end) :] == end


def _own_words(option: _Option, options: _Options) -> set[str]:
    return set(option.words).difference(*(other.words for other in options if other != option))
