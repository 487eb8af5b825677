"""Giving each thing that a student wrote to its question, which needs the sheet. Where that is not clear, nothing is
guessed: the question gets an `unclear` stray, and goes to review."""

import logging
import re
from collections import defaultdict
from dataclasses import replace

from exogen.assignment.sheet import Item, Sheet
from exogen.errors import ExogenError
from exogen.questions.base_units import BaseUnits
from exogen.questions.choice import Choice
from exogen.questions.formula import Formula
from grader.submissions.forms import fits, is_number
from grader.submissions.models import Answer, Stray, Submission
from grader.submissions.outline import Outline, Piece, PlacedCall, outline
from grader.submissions.question_ids import QuestionIds
from grader.submissions.strays import stray_elsewhere, stray_under, unclear
from grader.submissions.web_files import as_notebook

_LOG = logging.getLogger(__name__)
# `answer("a.b", "") 9,94 mL`
_AFTER_EMPTY_CALL = re.compile(r"""[^,]*,\s*(?:""|'')\s*\)\s*=?(.+)""", re.DOTALL)


def place_answers(submission: Submission, sheet: Sheet, strays: bool = True) -> tuple[Submission, list[str]]:
    """The submission with its answers under the sheet's ids, and the ids with an answer that are no question's.

    Without `strays`, only the calls are wanted, which is quicker.
    """
    try:
        return as_notebook(submission, sheet) if submission.from_web else _placed(submission, sheet, strays)
    except ExogenError:
        raise
    except Exception:
        # One notebook never stops the class, and none of its questions is called blank unread.
        _LOG.exception("The answers could not be placed")
        unread = {item.id: Stray(text=submission.file, certainty="unclear") for item in sheet.items}
        return submission.model_copy(update={"strays": unread}), []


def _placed(submission: Submission, sheet: Sheet, strays: bool) -> tuple[Submission, list[str]]:
    whole = submission.model_copy(update={"answers": {}, "garbled": {}, "strays": {}, "moved": {}, "contested": {}})
    # Most notebooks need no closer look.
    if _has_its_own_calls(submission, sheet) and (not strays or _answers_all(submission, sheet)):
        whole.answers, unknown = dict(submission.answers), list[str]()
    else:
        unknown = _Placing(submission, sheet, whole).place()
    for item in sheet.printed_items:
        if answers := whole.answers.get(item.id):
            whole.answers[item.id] = [_as_meant(answer, item, submission.cells) for answer in answers]
    return whole, unknown


def is_filled(answer: Answer) -> bool:
    return bool(answer.text.strip()) or answer.origin == "unrun"


def is_placeholder(text: str) -> bool:
    """Such as `?` or `...`."""
    return bool(re.fullmatch(r"[-?.…_ ]+", text))


def _says_something(answer: Answer) -> bool:
    return is_filled(answer) and not is_placeholder(answer.text)


def _has_its_own_calls(submission: Submission, sheet: Sheet) -> bool:
    """Whether each call has the id of a question, and no id is in two cells."""
    ids = {item.id for item in sheet.printed_items}
    cells = ({answer.cell for answer in answers} for answers in submission.answers.values())
    return not submission.garbled and submission.answers.keys() <= ids and all(len(own) == 1 for own in cells)


def _answers_all(submission: Submission, sheet: Sheet) -> bool:
    answered = {question for question, answers in submission.answers.items() if any(map(_says_something, answers))}
    return answered == {item.id for item in sheet.printed_items}


def _as_meant(answer: Answer, item: Item, cells: list[str]) -> Answer:
    """In `answer(id, c)` or `answer(id, P/b)`, the names may hold numbers: the option or the formula is meant."""
    question, written = item.question, answer.unquoted
    if not isinstance(question, Choice | Formula | BaseUnits) or not fits(item, written):
        return answer
    if answer.text:
        gives_a_number = is_number(answer.text)
    else:
        names = "|".join(re.findall(r"[^\W\d]\w*", written))
        holds_text = re.compile(rf"^[^=\n#]{{0,80}}\b(?:{names})\b[^=\n]{{0,80}}=[^#\n]{{0,300}}[\"']", re.MULTILINE)
        gives_a_number = len(written) == 1 or not isinstance(question, Choice)
        gives_a_number &= not any(map(holds_text.search, cells))
    return Answer(text=written, origin="typed", cell=answer.cell) if gives_a_number else answer


class _Placing:
    def __init__(self, submission: Submission, sheet: Sheet, whole: Submission) -> None:
        self._given, self._whole, self._ids = submission, whole, QuestionIds(sheet)
        self._items = sheet.printed_items
        self._outline: Outline = outline(submission, sheet)
        self._under: dict[Item | None, list[PlacedCall]] = defaultdict(list)
        for call in self._outline.calls:
            self._under[call.under].append(call)
        # The questions that still have a call of their own under them.
        self._kept = {call.under for call in self._outline.calls if call.under is call.named}
        self._texts: dict[tuple[int, str], str] = {
            (answer.cell, question): answer.text
            for question, answers in submission.answers.items()
            for answer in answers
            if answer.text
        }
        # Calls that may answer the question that they stand under, and may not.
        self._doubtful: list[PlacedCall] = []
        self._pieces = list(self._outline.pieces)

    def place(self) -> list[str]:
        targets = {(call.cell, call.call.question): self._target(call) for call in self._outline.calls}
        last_targets = {written: item for (_, written), item in targets.items()}
        unknown = []
        for written, answers in self._given.answers.items():
            for answer in answers:
                item = targets.get((answer.cell, written), self._ids.named(written))
                if item is None or item.id != written:
                    self._whole.moved.setdefault(answer.cell, {})[written] = item.id if item else ""
                if item:
                    self._whole.answers.setdefault(item.id, []).append(answer)
                elif is_filled(answer):
                    unknown.append(written)
        for answers in self._whole.answers.values():
            answers.sort(key=lambda answer: answer.cell)
        for written, source in self._given.garbled.items():
            if item := last_targets.get(written) or self._ids.named(written):
                self._keep_garbled(item, source)
            else:
                unknown.append(written)
        # A later call with the same id hides a garbled one, though it may have gone to another question.
        for call in self._outline.calls:
            item = targets[call.cell, call.call.question]
            if item and call.call.argument.kind == "garbled" and not self._is_answered(item):
                self._keep_garbled(item, call.call.source)
        self._find_strays()
        shown = {c.call.question for c in self._outline.calls if c.under and c.under.id in self._whole.strays}
        return [written for written in dict.fromkeys(unknown) if written not in shown]

    def _text(self, call: PlacedCall) -> str:
        return self._texts.get((call.cell, call.call.question), "")

    def _target(self, call: PlacedCall) -> Item | None:
        if call.named and not (call.is_blank and self._id_is_the_answer(call)):
            return self._of_known_id(call, call.named)
        return self._of_unknown_id(call)

    def _id_is_the_answer(self, call: PlacedCall) -> bool:
        """In `answer("1.3", "")`, 1.3 may be the z-score that the question asks for."""
        written = call.call.question
        return call.under not in self._kept and "." not in written.strip("0123456789.")

    def _of_known_id(self, call: PlacedCall, named: Item) -> Item:
        """A call under another question was copied there with its id, or else it corrects an earlier answer."""
        here, text = call.under, self._text(call)
        if here is None or here is named or call.is_blank or call.call.nested or not here.question.has_answer_call:
            return named
        elsewhere = [other for other in self._outline.calls if other.named is named and other.under is not here]
        # A cell that was only moved, or a list of answers to several questions.
        if not elsewhere or len({other.named for other in self._under[here]} - {here}) > 1:
            return named
        if any(other.named is here and other.under is here and not other.is_blank for other in self._under[here]):
            return named
        has_its_answer = any(not other.is_blank for other in self._under[named])
        fits_here, fits_named = fits(here, text), fits(named, text)
        if fits_named and not fits_here and (here in self._kept or here.question.kind != "text"):
            return named
        if (fits_here and not fits_named) or (call.sure and has_its_answer and here not in self._kept):
            return here
        if fits_here or here not in self._kept:
            self._doubtful.append(call)
        return named

    def _of_unknown_id(self, call: PlacedCall) -> Item | None:
        written, here = call.call.question, call.under
        replaces = here is not None and here not in self._kept
        near = self._ids.near(written)
        if call.is_blank:
            if near is None and re.search(r"[^\W_]", written):
                # The answer was typed in place of the id.
                self._pieces.append(Piece("words" if replaces else "aside", written, here, call.sure, here))
            return None
        if here and replaces and call.sure and len(self._under[here]) == 1:
            return here
        if near:
            return self._of_known_id(replace(call, named=near), near)
        text = self._text(call)
        self._pieces.append(Piece("words" if text else "code", text or call.call.source, here, False, here))
        return None

    def _keep_garbled(self, item: Item, source: str) -> None:
        after = _AFTER_EMPTY_CALL.fullmatch(source)
        if after and not self._is_answered(item) and fits(item, after[1].strip()):
            # The outline has these words among the pieces, with whatever else follows them.
            return
        self._whole.garbled[item.id] = source

    def _is_answered(self, item: Item) -> bool:
        return item.id in self._whole.garbled or any(map(_says_something, self._whole.answers.get(item.id, ())))

    def _find_strays(self) -> None:
        strays = self._whole.strays
        blank = [item for item in self._items if not self._is_answered(item)]
        for call in self._doubtful:
            if call.under in blank and call.under and (named := call.named):
                strays[call.under.id] = Stray(text=call.call.source, certainty="unclear")
                self._whole.contested[named.id] = call.under.number
        for item in blank:
            stray = stray_under(item, [piece for piece in self._pieces if piece.under is item])
            if stray and item.id not in strays:
                strays[item.id] = stray
        free = [piece for piece in self._pieces if piece.under is None or piece.under.id not in strays]
        # With no label and no call, nothing tells what answers what.
        shapeless = [] if self._outline.has_questions else [piece for piece in free if piece.kind != "code"]
        for item in blank:
            if item.id in strays:
                continue
            if beside := self._beside(item):
                strays[item.id] = unclear(beside)
            elif not item.question.has_answer_call:
                continue
            elif stray := stray_elsewhere(item, free, self._items[-1]):
                strays[item.id] = stray
            elif any(re.search(r"\d", piece.text) for piece in shapeless):
                strays[item.id] = unclear(shapeless)

    def _beside(self, item: Item) -> list[Piece]:
        """With no label between two questions, what stands below the first may be meant for the second."""
        if item in self._outline.labelled:
            return []
        rank = self._items.index(item)
        before, after = self._items[max(0, rank - 1) : rank], self._items[rank + 1 : rank + 2]
        unsure = [piece for piece in self._pieces if not piece.sure and piece.kind != "aside"]
        if item not in self._outline.met and self._outline.calls:
            around = [*before, *(other for other in after if not self._is_answered(other))]
            return [piece for piece in unsure if piece.under in around]
        above = [piece for piece in unsure if piece.under in before and piece.kind == "words"]
        return [piece for piece in above[-1:] if fits(item, piece.text)]
