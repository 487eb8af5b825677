"""The question that a student means by an id that is not quite the sheet's, or by a label in their own text."""

import difflib
import re

from exogen.assignment.names import fold
from exogen.assignment.sheet import Item, Sheet

_NUMBER = re.compile(r"(?:ex(?:o|ercice|ercise)? ?|q(?:uestion)? ?)?(\d{1,2}) (?:q(?:uestion)? ?)?(\d{1,2})")
_AFTER = r"(?:[*_`]*\s*(?::|\)|\||=>|-+>|→|[-–—.](?=\s|$))|[*_`]*\s*$)"
_START = r"[\s#>*_`|(\[-]*(?:r[ée]ponse (?:à la )?|answer (?:to )?)?"
# "1.3 mL" is an answer, so a number without a Q is a label only if a sign follows it.
_LABEL = re.compile(
    rf"{_START}(?:Q(?:uestion)?\.? ?(?P<named>\d{{1,2}}[.,_-]\d{{1,2}})(?!\d)(?:{_AFTER}|[*_`\s=\]]*)"
    rf"|(?P<bare>\d{{1,2}}\.\d{{1,2}})(?!\s*$)(?![*_`]*\s*(?:\.?\s*$|[-–—] ?\d+[.,]\d+\s*$)){_AFTER}"
    rf"|(?P<id>[^\W\d_][\w-]*\.[\w-]+)(?:{_AFTER}|\]))[*_\s:]*",
    re.IGNORECASE,
)
# How alike a misspelt id must be, from 0 to 1, and by how much more than the next.
_NEAR, _LEAD = 0.85, 0.04


class QuestionIds:
    def __init__(self, sheet: Sheet) -> None:
        self._items = sheet.printed_items
        self._exact = {item.id: item for item in self._items}
        self._numbers = {item.number: item for item in self._items}
        self._folded = {_letters(item.id): item for item in self._items}

    def named(self, written: str, around: Item | None = None) -> Item | None:
        """By its id in any case or punctuation, by its number, or without the name of its exercise.

        Several exercises may have a question `z`: that of the exercise `around` is then meant.
        """
        if item := self._exact.get(written):
            return item
        if number := _NUMBER.fullmatch(fold(written[:100])):
            return self._numbers.get(f"{int(number[1])}.{int(number[2])}")
        letters = _letters(written)
        if item := self._folded.get(letters):
            return item
        alike = [item for item in self._items if _letters(item.question.name) == letters]
        if len(alike) > 1:
            alike = [item for item in alike if around and item.part is around.part]
        return alike[0] if alike else None

    def near(self, written: str) -> Item | None:
        """By a misspelt id, if no other question is about as near."""
        letters = _letters(written)
        nearest = difflib.get_close_matches(letters, self._folded, 2, _NEAR)
        ratios = [difflib.SequenceMatcher(None, key, letters).ratio() for key in nearest]
        is_clear = len(nearest) == 1 or (len(nearest) == 2 and ratios[0] - ratios[1] > _LEAD)
        return self._folded[nearest[0]] if is_clear else None

    def label(self, line: str) -> tuple[Item, str] | None:
        """The question that a line starts by naming, and the rest: `Q1.3 : 9,94 mL`, `| 1.3 | b |`."""
        found = _LABEL.match(line[:300])
        item = found and self.named(found["named"] or found["bare"] or found["id"])
        return (item, line[found.end() :].rstrip(" |")) if found and item else None


def _letters(text: str) -> str:
    return fold(text[:200]).replace(" ", "")
