"""What a student wrote for a question that no `answer` call answers, and how sure it is that this is their answer."""

import re
from collections.abc import Sequence

from exogen.assignment.sheet import Item
from exogen.questions.choice import Choice
from exogen.questions.numeric import Numeric
from grader.submissions.forms import fits, has_unit, shows_the_key
from grader.submissions.models import Stray
from grader.submissions.outline import Piece

_LEAD_IN = re.compile(r"(?:m[ay] )?(?:r[ée]p(?:onse)?|ans(?:wer)?|r[ée]sult(?:at)?)(?: finale?)?\s*(?:[:=]|$)", re.I)
_PLACEHOLDER = re.compile(
    r"\d[.)]|to ?do|[àa] (?:faire|finir|compl[ée]ter)|(?:your|votre) code (?:here|ici)", re.IGNORECASE
)
_MARKUP = re.compile(r"^(?:[#>]+|[-*+](?= \D)|-+>|=>|→|=)\s*|</?[a-z]{1,10}(?: \w+=[^<>]{1,80})? ?/?>|`")
_BOLD = re.compile(r"(?<![\w)])\*\*(?=\S)(.*?)\*\*(?![\w(])|^\*([^*]+)\*$")
# What may stand before a number, and make of it another quantity than the one asked.
_NAMES_SOMETHING = re.compile(r"[^\d]*?(?:=|≈|:|[^\W\d]{3})")
_SAID = ("words", "aside")
_MOST_TRIED = 30  # lines read as an answer to one question
_LONGEST_SHOWN, _LONGEST_ELSEWHERE = 1000, 120


def stray_under(item: Item, pieces: Sequence[Piece]) -> Stray | None:
    """From the pieces that stand under the question."""
    pieces = [piece for piece in pieces if _bare(piece.text) and not _PLACEHOLDER.fullmatch(_bare(piece.text))]
    # An aside that is no answer says nothing of the student's work: it may be a line that the teacher has changed.
    pieces = [piece for piece in pieces[-_MOST_TRIED:] if piece.kind != "aside" or fits(item, _bare(piece.text))]
    if not pieces:
        return None
    return _from_words(item, pieces) or _from_output(item, pieces) or unclear(pieces)


def _from_words(item: Item, pieces: list[Piece]) -> Stray | None:
    """The student's last words, if no others could be the answer."""
    said = [piece for piece in pieces if piece.kind in _SAID]
    if not said:
        return None
    last, text = said[-1], _without_bullet(item, _bare(said[-1].text))
    announced = bool(_LEAD_IN.match(_without_markup(last.text)))
    if not fits(item, text):
        # A value on one line, and its uncertainty on the next.
        both = " ; ".join(_bare(piece.text) for piece in said)
        is_result = len(said) == 2 and item.question.kind == "result" and fits(item, both)
        return Stray(text=both, certainty="likely") if is_result else None
    others = {_bare(piece.text) for piece in pieces if piece is not last and piece.kind != "code"} - {text}
    # Above some code, `# flask` or `# 1)` is its heading.
    heads_work = pieces[-1] is not last and not has_unit(item)
    if not announced and (heads_work or any(fits(item, other) for other in others)):
        return None
    alone = len(said) == 1 and last.kind == "words" and not _may_be_a_step(item, text, no_work=len(pieces) == 1)
    return Stray(text=text, certainty="plain" if last.sure and (announced or alone) else "likely")


def _without_bullet(item: Item, text: str) -> str:
    """`- 2.6 mL` is an item of a list, unless the answer is negative."""
    question = item.question
    is_negative = isinstance(question, Numeric) and not item.obstacle and item.part.solution.number(question.node) < 0
    return text if is_negative else text.removeprefix("- ")


def _may_be_a_step(item: Item, text: str, no_work: bool) -> bool:
    """Asked for s(V), `mean = 104 mL` may be a note on the way. `2.6 mL` is not, nor is `s = 2.6 mL` with no code."""
    question = item.question
    if isinstance(question, Choice):
        # A sentence may name an option without choosing it.
        return len(text.split()) > 2 and not re.match(r"\(?[a-z]\)", text)
    if not isinstance(question, Numeric):
        return True
    if not _NAMES_SOMETHING.match(text):
        return False
    name, equals, _ = text.partition("=")
    if not equals:
        return question.uncertainty is None
    letters, asked = (re.sub(r"\\[a-z]+|[\W_]", "", one) for one in (name, question.node.symbol.typed))
    return not (no_work and letters and asked.startswith(letters))


def _from_output(item: Item, pieces: list[Piece]) -> Stray | None:
    """The last thing printed, if it alone is written as an answer is. What a variable holds is only work."""
    said = [piece for piece in pieces if piece.kind in _SAID]
    printed = [piece for piece in pieces if piece.kind == "printed"]
    texts = [piece.text for piece in printed if fits(item, piece.text)]
    if len(set(texts)) != 1 or texts[-1] != printed[-1].text or any(fits(item, _bare(one.text)) for one in said):
        return None
    # Whether True means yes depends on the test that was printed, and a number may be any count or rank.
    if re.search(r"True|False|\d{7}", texts[-1]) or (texts[-1].isdigit() and len(printed) > 1):
        return None
    return Stray(text=texts[-1], certainty="likely")


def stray_elsewhere(item: Item, pieces: Sequence[Piece], last: Item) -> Stray | None:
    """From the pieces that no other question has taken: the expected number, or words that could be the answer."""
    found, tried = [], 0
    for piece in reversed(pieces):
        if len(piece.text) > _LONGEST_ELSEWHERE or piece.kind == "code":
            continue
        at_an_end = piece.after is None or piece.after is last
        if not at_an_end and piece.after and piece.after.part is not item.part:
            continue
        loose = piece.kind != "printed" and (piece.under is None or piece.under is last)
        # Above the first question stand names and dates, which only a unit tells from an answer.
        telling = has_unit(item) or (piece.after is not None and len(piece.text.split()) <= 3)
        may_fit = loose and telling and tried < _MOST_TRIED
        tried += may_fit
        if shows_the_key(item, piece.text) or (may_fit and fits(item, _bare(piece.text))):
            found.append(piece)
    return unclear(found[::-1]) if found else None


def unclear(pieces: Sequence[Piece]) -> Stray:
    text = "\n".join(dict.fromkeys(piece.text for piece in pieces))
    return Stray(text=text if len(text) <= _LONGEST_SHOWN else "…" + text[-_LONGEST_SHOWN + 1 :], certainty="unclear")


def _without_markup(text: str) -> str:
    return _BOLD.sub(lambda found: found[1] or found[2] or "", _MARKUP.sub("", text[:2000])).strip()


def _bare(text: str) -> str:
    text = _without_markup(text)
    lead_in = _LEAD_IN.match(text)
    return text[lead_in.end() :].strip() if lead_in else text
