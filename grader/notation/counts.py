"""A count of significant figures, which students write in words and with its noun."""

import re

from grader.notation.sentences import pieces
from grader.notation.text import clean

_WORDS = ("un deux trois quatre cinq six sept huit neuf", "one two three four five six seven eight nine")
_NUMBERS = {word: str(rank) for words in _WORDS for rank, word in enumerate(words.split(), 1)}
_COUNT = rf"(?<![\w.,])(\d+|{'|'.join(_NUMBERS)})"
_NOUN = r" ?(?:c\.? ?s|s\.? ?f|chiffres?(?: significatifs?)?|(?:sig\.?|significant)? ?(?:figs?|figures?|digits?))\b\.?"
_WITH_NOUN = re.compile(_COUNT + _NOUN, re.IGNORECASE)
# "un" and "one" are articles too, so a word counts only where it ends a clause.
_IN_WORDS = re.compile(rf"{_COUNT}(?=$| ?[,;:.(]| (?:car|ou|or|because|since)\b)", re.IGNORECASE)
# The number whose figures are counted: "0,0250 g a 3 chiffres significatifs".
_SUBJECT = re.compile(
    r"^[^;]*?\d[^;]*?(?: (?:a|has|have|compte|comporte|poss[èe]de|contient|contains)|:|⇒) (?=\D*\d+\b(?![.,]\d))"
)


def bare_count(text: str) -> str:
    """`3` from `3 CS`, `three significant figures` or `0,0250 a 3 chiffres`. What else it says stays."""
    text = clean(text)
    main = [piece.text for piece in pieces(text, lambda *_: True) if not piece.is_aside]
    if len(main) == 1 and _WITH_NOUN.search(main[0]):
        text = re.sub(r" (?:dans|in) \S*\d.*", "", text)
    is_named = _WITH_NOUN.search(text)
    text = _IN_WORDS.sub(_figure, _WITH_NOUN.sub(_figure, text))
    subject = _SUBJECT.match(text)
    return text[subject.end() :] if is_named and subject and re.search(r"\d[.,]\d|\d{3}", subject[0]) else text


def _figure(count: re.Match[str]) -> str:
    return _NUMBERS.get(count[1].lower(), count[1])
