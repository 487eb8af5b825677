"""The words of an answer to a choice: which option they name, and whether they agree with another."""

import re
from itertools import pairwise
from typing import NamedTuple

from grader.notation import options as labelled
from grader.notation.errors import unreadable
from grader.notation.options import Option, Options, by_label, is_verdict, mentioned, only
from grader.notation.sentences import Link, Piece, ends_in_negation
from grader.notation.verdict import read_verdict
from grader.notation.words import NOT, words


class Answer(NamedTuple):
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
        main = cut_at_colons([p for p in self.pieces if not p.is_aside or (is_near and p.link is Link.AGAINST)])
        starts = [
            rank
            for rank, piece in enumerate(main)
            if piece.link is Link.THEREFORE and mentioned(words(piece.text), self.options)
        ]
        return main[starts[-1] if starts else 0 :]


def cut_at_colons(found: list[Piece]) -> list[Piece]:
    return [piece._replace(text=part.strip()) for piece in found for part in piece.text.split(":") if part.strip()]


def named_by(text: str, answer: Answer) -> Option | None:
    found = words(text)
    exact = [option for option in answer.options if found and found in (option.words, option.claim)]
    fitting = exact or [option for option in answer.options if labelled.fits(found, option)]
    if set(found) <= answer.question and not exact:
        fitting = []
    return (
        by_label(text, answer.options) or only(fitting) or labelled.in_sentence(text, answer.options, answer.question)
    )


def verdict_of(text: str, answer: Answer) -> Option | None:
    options = {option.key: option for option in answer.options}
    verdict = read_verdict(text, options["yes"].label, options["no"].label, answer.question)
    return None if verdict is None else options["yes" if verdict else "no"]


def check_no_alternative(found: list[Piece]) -> None:
    """An "or" inside a reason offers no second answer, unless little follows it: `b car s est petit, ou c`."""
    for before, piece in pairwise(found):
        is_in_reason = before.is_aside and before.link is not Link.REMARK
        is_hedge = len(words(piece.text)) <= 2 or re.match(r"(?i)peut.[êe]tre|maybe|perhaps|possibly", piece.text)
        if piece.link is Link.OR and (is_hedge or not is_in_reason):
            raise unreadable("several-options")


def check_words_agree(option: Option, others: list[Piece], answer: Answer) -> None:
    """What stands beside a letter may explain it, but neither name another option nor deny its own."""
    if is_verdict(answer.options):
        said = ", ".join(("car " if piece.is_aside else "") + piece.text for piece in others)
        verdict_of(f"{'oui' if option.key == 'yes' else 'non'}, {said}", answer)
        return
    for rank, piece in enumerate(others):
        found = words(piece.text)
        if piece.link in (Link.BECAUSE, Link.GIVEN, Link.AGAINST) or labelled.fits(found, option):
            continue
        named = named_by(piece.text, answer)
        # Further on, a sentence on another option is a comparison, but its bare name is a second answer.
        if named and named != option and (not rank or labelled.fits(found, named)):
            raise unreadable("contradiction")
        is_no = (found == (NOT,) or (not piece.is_aside and ends_in_negation(piece.text))) and NOT not in option.words
        if (is_no and len(found) <= 2) or (
            found[:1] == (NOT,) and labelled.fits(found[1:], option) and NOT not in option.words
        ):
            raise unreadable("contradiction")
        if (denied := re.fullmatch(r"(?i)(?:pas|not)(?: la)? \(?([a-z])\)?", piece.text)) and denied[
            1
        ].lower() == option.letter:
            raise unreadable("contradiction")
