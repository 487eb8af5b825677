"""A notebook's answers: its calls, each computed one paired with its echo in the saved output."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from exogen.assignment.codes import is_code, normal_code
from exogen.messages import Explained
from grader.submissions.arguments import QUOTES
from grader.submissions.calls import MOST_CALLS, QUESTION, Call, Cell, scan, worth_scanning
from grader.submissions.models import Answer, SavedCell

_ECHO = re.compile(rf"\[({QUESTION})\](?: (.*)|\r?$)", re.MULTILINE)
_WORD = re.compile(r"[^\W\d]\w*")
_CALLED = re.compile(r"(?<![\w.])(\w+) ?\(")
_ALIAS = re.compile(r"[=(,] ?answer\b(?! ?\()")
_BINDING = re.compile(
    r"\b(?:def|class|import|as|lambda)\b(.{0,200})|\bfor\b(.{0,200}?)\bin\b"
    r"|(?:^|[;:])([\w \t,*()\[\]]{1,200})(?::[\w .\[\]]{1,40})?[-+*/:]?=(?!=)",
    re.MULTILINE,
)
_LONGEST_GARBLED = 10_000


class AnswerReader:
    """The answers, the garbled calls and the sheet codes of a notebook."""

    def __init__(self, sources: Sequence[SavedCell]) -> None:
        self.answers: dict[str, list[Answer]] = {}
        self.garbled: dict[str, str] = {}
        self._sources = sources
        self._scans: dict[int, Cell] = {}
        # Unrun answers in a block, which may be a function that a later cell calls.
        self._waiting: dict[str, list[Answer]] = defaultdict(list)
        calls = 0
        for place, source in enumerate(sources):
            if worth_scanning(source.text) and (calls := calls + len(self._scan(place).calls)) > MOST_CALLS:
                raise Explained("submissions.too_many_answers", {"limit": MOST_CALLS})
        scanned = [(sources[place].is_code, cell) for place, cell in self._scans.items()]
        self.codes = _codes(scanned)
        live = [cell for code, cell in scanned if code]
        self._nested = {call.question for cell in live for call in cell.calls if call.nested}
        self._indirect = any(cell.indirect or _ALIAS.search(cell.code) for cell in live)
        index = 0
        for place, source in enumerate(sources):
            if source.is_code:
                self._read_code(place, index)
                index += 1
            elif place in self._scans:
                self._read_prose(self._scans[place], index)

    def _scan(self, place: int) -> Cell:
        if place not in self._scans:
            self._scans[place] = scan(self._sources[place].text)
        return self._scans[place]

    @cached_property
    def _names(self) -> set[str]:
        """The names that the notebook defines, erring on the side of too many."""
        names: set[str] = set()
        for place, source in enumerate(self._sources):
            if source.is_code:
                for binding in _BINDING.finditer(self._scan(place).code):
                    target = binding[3] or ""
                    # In an open bracket it is a keyword argument.
                    if target.count("(") == target.count(")"):
                        names.update(_WORD.findall(binding[1] or binding[2] or target))
        return names

    def _calls_a_helper(self, place: int) -> bool:
        """Whether the cell can answer a question without a call that names it."""
        cell = self._scan(place)
        return cell.indirect or not self._names.isdisjoint(_CALLED.findall(cell.code))

    def _is_computed(self, call: Call, echoed: bool) -> bool:
        argument = call.argument
        if argument.kind == "unquoted":
            return echoed or call.conditional or argument.names <= self._names
        return argument.kind == "computed" or (call.conditional and bool(argument.text))

    def _add(self, question: str, answer: Answer) -> None:
        self.answers.setdefault(question, []).append(answer)
        if answer.text:
            self.garbled.pop(question, None)

    def _add_written(self, call: Call, index: int) -> None:
        if call.argument.kind == "garbled":
            self.garbled[call.question] = call.source[:_LONGEST_GARBLED]
        else:
            self._add(call.question, Answer(text=call.argument.text, origin="typed", cell=index))

    def _add_computed(self, call: Call, echo: str, index: int) -> None:
        answer = Answer(text=echo, origin="saved" if echo else "unrun", cell=index)
        if call.argument.kind == "unquoted":
            answer.unquoted = call.argument.text
        answer.stale = bool(echo) and not call.nested and not call.argument.may_print(echo)
        self._add(call.question, answer)
        if call.nested and not echo:
            self._waiting[call.question].append(answer)

    def _read_prose(self, cell: Cell, index: int) -> None:
        for call in cell.calls:
            # A call inside a sentence is talked about, not made.
            if not call.starts_line and not call.conditional:
                continue
            if self._is_computed(call, echoed=False):
                # Markdown never runs, so nothing will give its value.
                self.garbled[call.question] = call.source[:_LONGEST_GARBLED]
            else:
                self._add_written(call, index)

    def _read_code(self, place: int, index: int) -> None:
        source = self._sources[place]
        calls: dict[str, list[Call]] = defaultdict(list)
        for call in self._scans[place].calls if place in self._scans else ():
            calls[call.question].append(call)
        echoes: dict[str, list[str]] = defaultdict(list)
        for echo in _ECHO.finditer(source.printed):
            if echo[1] in calls or echo.start() == 0 or source.printed[echo.start() - 1] == "\n":
                echoes[echo[1]].append((echo[2] or "").strip())
        for question, own in calls.items():
            if not re.fullmatch(QUESTION, question):
                found = re.findall(rf"^\[{re.escape(question)}\](.*)", source.printed, re.MULTILINE)
                if found:
                    echoes[question] = [echo.strip() for echo in found]
            self._pair(own, echoes.get(question, []), source.failed, index)
        if not (self._indirect or self._nested):
            # Any other echo is what is left of a call since deleted or commented out.
            return
        unclaimed = {
            question: texts[-1]
            for question, texts in echoes.items()
            if texts[-1]
            and len(texts) > len(calls.get(question, ()))
            and (self._indirect or question in self._nested)
            and not (question in calls and self._last_text(question) == texts[-1])
        }
        if unclaimed and self._calls_a_helper(place):
            for question, text in unclaimed.items():
                waiting = {id(answer) for answer in self._waiting.pop(question, ())}
                if waiting:
                    self.answers[question] = [a for a in self.answers[question] if id(a) not in waiting]
                self._add(question, Answer(text=text, origin="saved", cell=index))
        elif self._indirect and not echoes and self._calls_a_helper(place):
            for question in dict.fromkeys(self._scan(place).mentions):
                self._add(question, Answer(text="", origin="unrun", cell=index))

    def _last_text(self, question: str) -> str:
        answers = self.answers.get(question)
        return " ".join(answers[-1].text.split()) if answers else ""

    def _pair(self, calls: list[Call], echoes: list[str], failed: bool, index: int) -> None:
        """Record one cell's calls to one question. A blank echo dates from before the student answered."""
        if not any(call.nested for call in calls):
            # Each call prints once, until the cell fails.
            own = echoes[-len(calls) :] + [""] * len(calls)
            for call, echo in zip(calls, own, strict=False):
                if self._is_computed(call, echoed=bool(echo)):
                    self._add_computed(call, echo, index)
                else:
                    self._add_written(call, index)
            return
        # Loops and branches print any number of times: together they give one answer, the last printed.
        computed = [place for place, call in enumerate(calls) if self._is_computed(call, any(echoes))]
        for place, call in enumerate(calls):
            if computed and place == computed[-1]:
                earlier = sum(not other.nested for other in calls[:place])
                echo = next((text for text in reversed(echoes[earlier:]) if text), "")
                self._add_computed(call, "" if failed and not call.nested else echo, index)
            elif not self._is_computed(call, any(echoes)):
                self._add_written(call, index)


def _codes(scanned: list[tuple[bool, Cell]]) -> list[str]:
    """The different codes given to `SHEET`, the one that counts last."""
    typed, in_prose = [], []
    for runs, cell in scanned:
        for written in cell.sheets:
            code = normal_code(written)
            quoted = re.fullmatch(rf"[{QUOTES}]+[^{QUOTES}]+[{QUOTES}]*", written)
            if runs and code and (quoted or is_code(code)):
                typed.append(code)
            elif is_code(code):
                in_prose.append(code)
    return list(dict.fromkeys(reversed(typed or in_prose)))[::-1]
