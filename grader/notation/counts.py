"""A count of significant figures, which students write in words and with its noun."""

import re

_NOUN = re.compile(
    r"\s*(?:c\.? ?s|s\.? ?f|chiffres?(?: significatifs?)?|(?:sig\.?|significant) ?(?:figs?|figures?|digits?))\.?$",
    re.IGNORECASE,
)
_WORDS = ("un deux trois quatre cinq six sept huit neuf", "one two three four five six seven eight nine")
_NUMBERS = {word: str(rank) for words in _WORDS for rank, word in enumerate(words.split(), 1)}


def bare_count(text: str) -> str:
    """`3` from `3 CS` or `three significant figures`. Any other text comes back as it is."""
    count = _NOUN.sub("", text.strip())
    return _NUMBERS.get(count.lower(), count) or text
