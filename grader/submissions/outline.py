"""A notebook, read from top to bottom beside its sheet: under which question each call and each loose line stands."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

from exogen.assignment.sheet import Item, Sheet
from exogen.publishing.notebook_helpers import LAST_CELL_NAME
from grader.submissions.calls import Call, scan, worth_scanning
from grader.submissions.code_lines import Line, code_lines
from grader.submissions.models import SavedCell, Submission
from grader.submissions.question_ids import QuestionIds
from grader.submissions.statement import Statement, is_option, is_trial_helper

# How a hand-out starts a question: in its text, or in the class notebook's cell that shows it.
_QUESTION = re.compile(r"(?:# ?)?\s*\*\*Question\s(\d+\.\d+)\*\* \(\d|statement\(\d+\) +# Question\s(\d+\.\d+)")
_FIGURE = re.compile(r"# Figure (\d+\.\d+) –.*")
_EXERCISE = re.compile(r"(?:# ?)?#+ Exerci[cs]e\s\d+\.")
_HINT = re.compile(r"\*[^*\s].*\*")
# The statement's. One that a student pastes bears the name of its file.
_PICTURE = re.compile(r"!\[(?![^\]]{0,300}\.(?:png|jpe?g))[^\]]{0,300}\]\(data:[^)]{0,20}\)")
_ECHO = re.compile(r"\[[^\W\d][^\]]*\](?: |$)|\[<|<[\w.]+[ >]")
_BLANK_CALL = re.compile(r"""answer\("[^"]*", *""\)""")
_ASSIGNED = re.compile(r"^[ \t]*+(?:for +)?([\w ,]{1,200}?)(?:=(?!=)| in )", re.MULTILINE)
# The lines read of one notebook, beside its calls. One with more holds pasted data.
_MOST_LINES, _LONGEST_LINE = 10_000, 5000

Kind = Literal["words", "aside", "printed", "code"]


@dataclass(frozen=True)
class Piece:
    """A line of the student's own, or of what their code printed.

    `words` are meant for the reader. An `aside` may be an answer, but is more likely something else: a remark beside
    code, a line in the middle of the statement.
    """

    kind: Kind
    text: str
    under: Item | None
    # Whether the question's label or its own cell shows that it stands under that question.
    sure: bool
    after: Item | None  # the last question above it


@dataclass(frozen=True)
class PlacedCall:
    call: Call
    cell: int  # as in `Answer`
    named: Item | None
    under: Item | None
    sure: bool

    @property
    def is_blank(self) -> bool:
        return self.call.argument.kind == "typed" and not self.call.argument.text


@dataclass
class Outline:
    calls: list[PlacedCall] = field(default_factory=list)
    pieces: list[Piece] = field(default_factory=list)
    labelled: set[Item] = field(default_factory=set)  # the questions that have the hand-out's label
    met: set[Item] = field(default_factory=set)  # those that any label, call or function shows the place of

    @property
    def has_questions(self) -> bool:
        return bool(self.met) or any(piece.under for piece in self.pieces)


def outline(submission: Submission, sheet: Sheet) -> Outline:
    return _Reader(submission, sheet).read()


class _Reader:
    def __init__(self, submission: Submission, sheet: Sheet) -> None:
        self._cells = submission.all_cells()
        self._items, self._ids, self._statement = sheet.printed_items, QuestionIds(sheet), Statement(sheet)
        self._found = Outline()
        self._calls = [_calls(cell) for cell in self._cells]
        self._found.labelled = {item for cell in self._cells for item in self._labels(cell)}
        self._called = {self._ids.named(call.question) for calls in self._calls for call in calls}
        assigned = (names for cell in self._cells if cell.is_code for names in _ASSIGNED.findall(cell.text))
        self._variables = {name for names in assigned for name in re.findall(r"\w+", names)}
        self._lines_left = _MOST_LINES
        # Where the pieces start that no call or label has followed yet, from the first cell of work among them.
        self._work_from: int | None = None
        self._under: Item | None = None
        self._after: Item | None = None
        self._sure = False
        self._in_prompt = False  # between a question's label and its hint
        self._among_calls = False  # in a cell with several, where a line may go with the one above or the one below
        self._options: list[str] = []

    def read(self) -> Outline:
        index = 0
        for cell, calls in zip(self._cells, self._calls, strict=True):
            if not cell.is_code:
                self._place_calls(calls, index)
                self._read_text(_without(cell.text, calls).split("\n"), cell.handed_out)
            elif cell.text.startswith("statement("):
                self._leave()
                for item in self._labels(cell):
                    self._enter(item)
                self._read_code(SavedCell(cell.text.partition("\n")[2]), [], index)
            elif not calls and (heading := _FIGURE.match(cell.text)) and (drawn := self._ids.named(heading[1])):
                self._enter(drawn)
                self._in_prompt = False
                self._read_code(replace(cell, text=cell.text[heading.end() :]), [], index)
            elif LAST_CELL_NAME in cell.text:
                self._leave()
                self._read_code(SavedCell(cell.text), calls, index)
            elif calls or not is_trial_helper(cell.text):
                self._read_code(cell, calls, index)
            index += cell.is_code
        return self._found

    def _labels(self, cell: SavedCell) -> list[Item]:
        lines = [*cell.text.split("\n"), cell.shown] if "Question" in cell.text + cell.shown else []
        numbers = (found[1] or found[2] for line in lines if (found := _QUESTION.match(line)))
        return [item for number in numbers if (item := self._ids.named(number))]

    def _enter(self, item: Item, sure: bool = True) -> None:
        if not sure and not self._sure and self._work_from is not None:
            # With no label to go by, work is for the call below it.
            pieces, start = self._found.pieces, self._work_from
            pieces[start:] = [one if one.sure else replace(one, under=item, after=item) for one in pieces[start:]]
        self._work_from = None
        self._under = self._after = item
        self._sure = sure
        self._found.met.add(item)

    def _leave(self) -> None:
        self._under, self._sure, self._in_prompt, self._work_from = None, False, False, None

    def _add(self, kind: Kind, text: str, to: Item | None = None) -> None:
        """`to` is the question that the student gave it, or in whose cell it stands."""
        if re.search(r"[^\W_]", text):
            sure = (bool(to) or self._sure) and not self._among_calls
            self._found.pieces.append(Piece(kind, text.strip(), to or self._under, sure, self._after))

    def _read_text(self, lines: list[str], handed_out: bool = False, to: Item | None = None) -> None:
        """The lines of a text cell, or comments: a script holds its statement in comments."""
        has_label = False
        lines = lines[: max(0, self._lines_left)]
        self._lines_left -= len(lines)
        for line in lines:
            line = _PICTURE.sub("", line[:_LONGEST_LINE]).strip()
            if not line or _BLANK_CALL.fullmatch(line):
                continue
            if label := _QUESTION.match(line):
                self._leave()
                if item := self._ids.named(label[1] or label[2]):
                    self._enter(item)
                self._in_prompt, self._options, has_label, to = True, [], True, None
                self._add("words", self._statement.added_to(line))
            elif _EXERCISE.match(line):
                self._leave()
            elif self._in_prompt:
                self._read_prompt(line)
            elif self._statement.holds(line) or (has_label and is_option(line)):
                if not has_label:
                    self._leave()
            elif labelled := self._ids.label(line):
                to, rest = labelled
                self._add("words", rest, to)
                # A heading of the student's own, in a notebook that has none of the hand-out's.
                if not rest and to not in self._found.labelled:
                    self._enter(to)
            elif handed_out and not has_label:
                self._leave()
                self._add("aside", self._statement.added_to(line) or ("" if self._statement.resembles(line) else line))
            elif self._statement.resembles(line):
                self._leave()
            else:
                # A call in a comment may have been taken back.
                self._add("code" if "answer(" in line else "words", line, to)
        if handed_out:
            self._in_prompt = False

    def _read_prompt(self, line: str) -> None:
        if is_option(line):
            self._options.append(line)
        elif added := self._statement.added_to(line):
            self._add("words", added)
        elif not (self._statement.holds(line) or self._statement.resembles(line) or _HINT.fullmatch(line)):
            self._add("aside", line)
        if _HINT.match(line):
            self._in_prompt = False
            marked = [option for option in self._options if self._statement.is_marked_option(option)]
            if len(marked) == 1:
                self._add("code", marked[0])

    def _place_calls(self, calls: list[Call], index: int) -> list[PlacedCall]:
        placed: list[PlacedCall] = []
        for call in calls:
            named = self._ids.named(call.question, self._after)
            following = self._following()
            if named and named not in self._found.labelled and named not in self._found.met:
                self._enter(named, sure=False)
            elif following and not placed and not (self._sure and self._awaits_its_call()):
                self._enter(following, sure=False)
            placed.append(PlacedCall(call, index, named, self._under, self._sure))
        self._found.calls += placed
        self._in_prompt &= not calls
        return placed

    def _following(self) -> Item | None:
        """The next question, if the notebook has neither its label nor its call: this call may stand in their place."""
        rank = self._items.index(self._after) + 1 if self._after else 0
        item = next((item for item in self._items[rank:] if item.question.has_answer_call), None)
        return None if item in self._found.labelled or item in self._called else item

    def _awaits_its_call(self) -> bool:
        return not self._found.calls or self._found.calls[-1].under is not self._under

    def _read_code(self, cell: SavedCell, calls: list[Call], index: int) -> None:
        first_piece = len(self._found.pieces)
        # Comments come first, as they may hold the label of the question that the code answers.
        heading = re.match(r"(?:[ \t]*(?:#.*)?(?:\n|$))*+", cell.text)
        start = heading.end() if heading and (not calls or "Question" in heading[0]) else 0
        self._read_text([re.sub(r"^\s*# ?", "", line) for line in cell.text[:start].split("\n")])
        is_function = self._enter_function(cell.text)
        placed = self._place_calls(calls, index)
        # Each call takes the lines above it and the rest of its own line; the last one takes those below too.
        ends = [_line_end(cell.text, call.span[1]) for call in calls[:-1]]
        owners: list[PlacedCall | None] = [*placed] or [None]
        works, self._among_calls = False, len(placed) > 1
        for (begin, end), owner in zip(pairwise([start, *ends, len(cell.text)]), owners, strict=True):
            text = cell.text[begin:end]
            if owner and begin <= owner.call.span[0]:
                text = _without(cell.text, [owner.call], begin, end)
            if text.strip() and self._lines_left > 0:
                self._in_prompt = False
                self._lines_left -= min(text.count("\n") + 1, 200)
                works |= self._read_lines(code_lines(text), owner, cell)
        self._among_calls = False
        # What a function's trial prints is read elsewhere.
        if works and "try_function(" not in cell.text:
            self._read_outputs(cell, placed[0] if len(placed) == 1 else None, shared=len(placed) > 1)
        if calls or is_function:
            self._work_from = None
        elif works and self._work_from is None and self._under:
            self._work_from = first_piece

    def _enter_function(self, source: str) -> bool:
        """Without its label, a function's question starts at its `def`."""
        entered = False
        for item in self._items if "def " in source else ():
            name = getattr(item.question, "function_name", None)
            is_free = self._under is None or item not in self._found.labelled
            if name and is_free and re.search(rf"^def {name}\b", source, re.MULTILINE):
                self._enter(item, sure=False)
                entered = True
        return entered

    def _read_lines(self, lines: Iterable[Line], owner: PlacedCall | None, cell: SavedCell) -> bool:
        """Returns whether there is code of the student's own among them."""
        to = (owner.named or owner.under) if owner else None
        works, ours, words = False, False, list[str]()
        for kind, text in lines:
            if kind == "name" and (cell.shown or text in self._variables):
                kind = "code"
            if kind in ("comment", "literal", "name"):
                words += text.split("\n")
                continue
            self._read_text(words, to=to)
            words = []
            if kind == "code":
                ours = self._statement.holds_code(text)
                works |= not ours
                self._add("code", "" if ours else text, to)
            elif not ours and (to or self._under):
                self._add("aside", text, to)
        self._read_text(words, to=to)
        return works

    def _read_outputs(self, cell: SavedCell, owner: PlacedCall | None, shared: bool) -> None:
        to = (owner.named or owner.under) if owner else None
        shown = re.sub(r"np\.\w+\(([^()]*)\)|^'(.*)'$", lambda found: found[1] or found[2] or "", cell.shown)
        for line in f"{cell.printed}\n{shown}".split("\n")[-50:]:
            if labelled := self._ids.label(line) if not _ECHO.match(line) else None:
                self._add("words", labelled[1], labelled[0])
            elif not _ECHO.match(line):
                self._add("code" if shared else "printed", line, to)


def _calls(cell: SavedCell) -> list[Call]:
    calls = scan(cell.text).calls if worth_scanning(cell.text) else []
    # A call inside a sentence is talked about, not made.
    return [call for call in calls if cell.is_code or call.starts_line or call.conditional]


def _without(text: str, calls: list[Call], begin: int = 0, end: int | None = None) -> str:
    """That stretch of the text, with the calls taken out."""
    pieces = []
    for call in calls:
        pieces += [text[begin : call.span[0]], "pass" if call.nested else ""]
        begin = call.span[1]
    return "".join(pieces) + text[begin:end]


def _line_end(text: str, position: int) -> int:
    end = text.find("\n", position)
    return end if end >= 0 and "answer" not in text[position:end] else position
