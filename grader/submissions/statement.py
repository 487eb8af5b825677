"""Telling the hand-out's own lines from the student's. Editors respace and re-escape them, so only letters count."""

import difflib
import re

from exogen.assignment.sheet import Sheet
from exogen.publishing.notebook import text_cells

_SIGNS = re.compile(r"[\W_]+")
_OPTION = re.compile(r"\s*[-*+] +\*\*[a-z]\)\*\*")
# A shorter line that resembles one of the statement may well be an answer.
_SHORTEST_ALIKE = 30
_MOST_COMPARED = 500  # lines of one notebook, as comparing is slow


class Statement:
    def __init__(self, sheet: Sheet) -> None:
        # At the bench, the hand-out had blanks, unless the teacher gave simulated readings.
        simulated = any(own.origin == "simulated" for own in sheet.own_readings.values())
        cells = [*text_cells(sheet.with_readings({})), *(text_cells(sheet) if simulated else ())]
        lines = [line for cell in cells for line in cell.source.split("\n")]
        prose = {_letters(line) for cell in cells if cell.kind == "markdown" for line in cell.source.split("\n")}
        self._lines = {_letters(line) for line in lines if not _OPTION.match(line)} - {""}
        code = (line for cell in cells if cell.kind != "markdown" for line in cell.source.split("\n"))
        self._code = {_letters(line.partition("  # ")[0]) for line in code}
        self._options = {_signs(line) for line in lines if _OPTION.match(line)}
        self._long = sorted((line for line in self._lines & prose if len(line) >= 12), key=len, reverse=True)
        self._compared = 0

    def holds(self, line: str) -> bool:
        return _letters(line) in self._lines

    def holds_code(self, code: str) -> bool:
        """`code` is without its comments."""
        return all(_letters(line) in self._code for line in code.split("\n") if _letters(line))

    def added_to(self, line: str) -> str:
        """What was typed at the end of one of its lines, if the line starts with one."""
        letters = _letters(line)
        count = next((len(own) for own in self._long if letters.startswith(own)), 0)
        if count in (0, len(letters)):
            return ""
        ends = [letter.end() for letter in re.finditer(r"[^\W_]", line)]
        return re.sub(r"^[.?!`)$}]*\**[.?!]?", "", line[ends[count - 1] :]).strip()

    def resembles(self, line: str) -> bool:
        """The teacher may have corrected the statement since it was handed out."""
        letters = _letters(line[:2000])
        if len(letters) < _SHORTEST_ALIKE or self._compared >= _MOST_COMPARED:
            return False
        self._compared += 1
        return bool(difflib.get_close_matches(letters, self._long, 1, 0.75))

    def is_marked_option(self, line: str) -> bool:
        """Whether an option was ticked, or put in bold."""
        return _signs(line) not in self._options


def is_trial_helper(cell: str) -> bool:
    return "try_function = _trials" in cell


def is_option(line: str) -> bool:
    return bool(_OPTION.match(line))


def _letters(line: str) -> str:
    return _SIGNS.sub("", line)


def _signs(option: str) -> str:
    return re.sub(r"[\s\\]", "", option)[1:]
