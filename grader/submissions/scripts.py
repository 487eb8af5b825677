"""A notebook that was saved as a Python script or as Markdown, cut into cells again.

Jupyter, Spyder and jupytext turn the statement into comments, and Colab into strings. A script from Thonny has no mark
between its cells. So a script is cut at its blank lines, which serves them all, and an error then costs one paragraph.
"""

import re
import textwrap
from collections.abc import Iterator

from exogen.files import decode
from exogen.messages import Explained
from grader.submissions.arguments import STRING
from grader.submissions.models import SavedCell, Submission
from grader.submissions.notebooks import submission_of, without_pictures

_MOST_CELLS = 20_000
_HEADER = re.compile(r"\A(?:#!.*\n)?(?:#.*coding[:=].*\n)?")
_CELL_MARK = re.compile(r"# ?(?:%%(?!\w)|In ?\[[ \d*]*\]:?$|<\w+cell>$|[+-]$)")
_TEXT_MARK = re.compile(r"\[(?:markdown|md|raw)\]|<markdowncell>")
_STRING_OR_COMMENT = re.compile(rf"#.*|{STRING}")
_GOES_ON = re.compile(r"\s|(?:else|elif|except|finally)\b|[)\]}]")
_ONE_STRING = re.compile(r'r?"""((?:(?!""").)*+"?)"""', re.DOTALL)
_CODE_FENCE = re.compile(r"(`{3,}|~{3,}) ?\{?(?:code-cell|i?python3?|py)\b", re.IGNORECASE)


def read_script(data: bytes, file: str) -> Submission:
    return _submission(_script_cells(without_pictures(decode(data))), data, file)


def read_markdown(data: bytes, file: str) -> Submission:
    return _submission(_markdown_cells(without_pictures(decode(data))), data, file)


def _submission(cells: Iterator[SavedCell], data: bytes, file: str) -> Submission:
    kept: list[SavedCell] = []
    for cell in cells:
        if len(kept) == _MOST_CELLS:
            raise Explained("submissions.too_many_cells", {"limit": _MOST_CELLS})
        if cell.text.strip():
            kept.append(cell)
    return submission_of(kept, data, file)


def _script_cells(script: str) -> Iterator[SavedCell]:
    for mark, lines in _paragraphs(_HEADER.sub("", script)):
        text = "\n".join(lines).strip("\n")
        if string := _ONE_STRING.fullmatch(text.strip()):
            yield SavedCell(string[1], is_code=False)
        elif _TEXT_MARK.search(mark) and all(line.startswith("#") for line in lines if line.strip()):
            yield SavedCell(re.sub(r"^# ?", "", text, flags=re.MULTILINE), is_code=False)
        else:
            yield SavedCell(text)


def _paragraphs(script: str) -> Iterator[tuple[str, list[str]]]:
    """Each with the mark of the cell that it stands in. A block or a string is never cut."""
    # The same lines, where nothing inside a string looks like a blank line, a comment or a new statement.
    masked = _STRING_OR_COMMENT.sub(lambda token: token[0].replace("\n", "\n ~"), script).split("\n")
    mark, lines, after_blank = "", list[str](), False
    for line, shape, goes_on in zip(script.split("\n"), masked, _going_on(masked), strict=True):
        if _CELL_MARK.match(shape):
            yield mark, lines
            mark, lines = line, []
        elif after_blank and shape.strip() and not goes_on:
            yield mark, lines
            lines = [line]
        else:
            lines.append(line)
        after_blank = not shape.strip()
    yield mark, lines


def _going_on(lines: list[str]) -> list[bool]:
    """Whether each line belongs to the statement above. A comment does if the next line of code does."""
    found, goes_on = [], False
    for line in reversed(lines):
        if _CELL_MARK.match(line):
            goes_on = False
        elif line.strip() and not line.lstrip().startswith("#"):
            goes_on = bool(_GOES_ON.match(line))
        found.append(goes_on)
    return found[::-1]


def _markdown_cells(markdown: str) -> Iterator[SavedCell]:
    lines: list[str] = []
    fence, in_region, code = "", False, ""
    for line in markdown.split("\n"):
        if fence and line.strip() == fence:
            code, lines, fence = "\n".join(lines), [], ""
        elif not fence and not in_region and (opening := _CODE_FENCE.match(line)):
            yield from _code_then_text(code, lines)
            code, lines, fence = "", [], opening[1]
        elif not fence and line.startswith(("<!-- #region", "<!-- #endregion")):
            # jupytext's marks around a text cell that shows code.
            in_region = "#region" in line
        else:
            lines.append(line)
    yield from _code_then_text("\n".join(lines), []) if fence else _code_then_text(code, lines)


def _code_then_text(code: str, below: list[str]) -> Iterator[SavedCell]:
    """Jupyter's own export puts a cell's output under it, indented."""
    end = next((rank for rank, line in enumerate(below) if line.strip() and not line.startswith("    ")), len(below))
    end = end if code else 0
    yield SavedCell(code, printed=textwrap.dedent("\n".join(below[:end])).strip("\n"))
    yield SavedCell("\n".join(below[end:]).strip("\n"), is_code=False)
