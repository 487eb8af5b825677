"""Reading a list of numbers. It is only cut up here: each value is then read as any number is."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from exogen.metrology.units import from_pint
from grader.notation.errors import Unreadable, unreadable
from grader.notation.quantity import readings
from grader.notation.reading import Reading
from grader.notation.text import clean
from grader.notation.units import Expect, read_units, wanted

# Each value's fair readings, the likeliest first.
Cells = list[list[Reading]]

_LONGEST, _MOST_VALUES = 10_000, 500
_HEADING = re.compile(r"((?:[^\W\d]|\d+ ?/ ?[^\W\d])[^=:;\[]{0,60}?) ?[=:] ?;? ?")
# The first line of a column pasted from a spreadsheet, unless it holds a value.
_TITLE = re.compile(r"\A((?:[^\W\d]|\d ?/ ?[^\W\d])(?:(?![\s(][-+]?\d(?!/))[^=:;\[\r\n]){0,60})(?=[\r\n])")
_HEADING_UNIT = re.compile(r"(?:\(|\b(?:en|in) )([^()]+)\)?$")
_LABEL = re.compile(r"(?<=[;,] )[^\W\d][^=;,]{0,20}= ?")
_PYTHON = re.compile(r",? ?;? ?(?:Name: [^,]{0,40}, )?dtype ?[=:] ?\w+|\b(?:np\.|numpy\.)?array(?=\()")
_POWER = r"(?:[eE][-+]?\d+|(?: ?[*x.] ?10)?\^\(?[-+]?\d+\)?)?"
# A value starts after a separator, where the digits of a unit or of a power do not.
_START = r"(?:^|(?<=[;,|])|(?<=[^*^] )(?<!\d x ))"
_WITH_COMMAS = re.compile(rf"{_START}[-+]?(?:\d+(?:,\d+(?!\d|\.(?!10\^))|\.\d*)?|\.\d+){_POWER}")
_WITH_POINTS = re.compile(rf"{_START}[-+]?(?:\d+\.?\d*|\.\d+){_POWER}")
_SEPARATOR = re.compile(r"(?:[ ,;|/]|\b(?:et|and)\b)+$")


def read_column(text: str, *, expect: Expect = None) -> list[Cells]:
    """Every fair way to read the list, the likeliest first. Raises `Unreadable` if there is none.

    >>> [[str(cell[0].value) for cell in cells] for cells in read_column("[12,78, 12,86]")]
    [['12.78', '12.86'], ['12', '78', '12', '86']]
    """
    text = _TITLE.sub(r"\1:", text)
    text = _PYTHON.sub("", clean(re.sub(r"\barray\((?=\[)", "(", text), _LONGEST)).strip(" ;")
    if re.search(r"(?i)\b(?:nan|inf)\b", text):
        raise unreadable("not-finite")
    if "..." in text or not re.search(r"\d", text):
        raise unreadable("list" if "..." in text else "no-number")
    body, ending = _unwrapped(text, expect)
    found: list[Cells] = []
    for texts in dict.fromkeys(_cuts(body)):
        with suppress(Unreadable):
            found.append(_read(texts, ending, expect))
    if not found:
        raise unreadable("list")
    return found + [cells[1::2] for cells in found if _is_numbered(cells)]


def _unwrapped(text: str, expect: Expect) -> tuple[str, str]:
    """The values, and the power of ten and the unit that they share: from after a bracket, or from a heading."""
    ending = ""
    if heading := _HEADING.match(text):
        text = _LABEL.sub("", text[heading.end() :])
        if (unit := _HEADING_UNIT.search(heading[1])) and _is_unit_wanted(unit[1], expect):
            ending = unit[1]
    if text[:1] in "[(":
        text, after = _inside_brackets(text)
        ending = re.sub(r"^(?:en|in) ", "", after) or ending
    return text, ending


def _inside_brackets(text: str) -> tuple[str, str]:
    closed = text.rfind("]") if "]" in text else text.find(")")
    if closed < 0:
        return text.lstrip("[( "), ""
    # A column vector is printed with a pair of brackets on each line.
    inside = re.sub(r"[\[\]]", " ", text[:closed].lstrip("[( "))
    after = text[closed + 1 :].lstrip(") ")
    return " ".join(inside.split()), after[1:-1] if after[:1] + after[-1:] == "()" else after


def _is_unit_wanted(text: str, expect: Expect) -> bool:
    """In `sin(i) =` or `u(V) =`, the brackets hold no unit."""
    goal = wanted(expect)
    with suppress(Unreadable, ValueError):
        return goal is not None and any(from_pint(unit).is_like(goal) for unit in read_units(text, expect=expect))
    return False


def _cuts(body: str) -> Iterator[tuple[str, ...]]:
    """The ways to cut the text into values. A comma between two digits is a decimal mark, or else a separator."""
    if dashed := re.fullmatch(r"[^ ]+(?: - [^ ]+)+( [^\d-].*)?", body):
        yield tuple(dashed[0].split(" - "))
    # Beside semicolons, a comma separates nothing, but for the end of a line.
    for start in (_WITH_COMMAS,) if re.search(r"[^,] ?;", body.replace(", ;", ",")) else (_WITH_COMMAS, _WITH_POINTS):
        starts = [found.start() for found in start.finditer(body)]
        if starts and not starts[0]:
            ends = [*starts[1:], len(body)]
            yield tuple(_SEPARATOR.sub("", body[begin:end]) for begin, end in zip(starts, ends, strict=True))
    if ";" in body:
        # Such as `1 200 ; - 1 300`.
        yield tuple(piece.strip() for piece in body.split(";") if piece.strip())


def _read(texts: tuple[str, ...], ending: str, expect: Expect) -> Cells:
    if len(texts) > _MOST_VALUES or any(len(text) > 80 or text.endswith("-") for text in texts):
        raise unreadable("list")
    # NumPy prints 2.0 as `2.`.
    plain = (re.sub(r"(?<=\d)\.(?=[eE]|$| )", "", text) for text in texts)
    cells = [readings(f"({text}) {ending}" if ending else text, expect=expect) for text in plain]
    if any(cell[0].value is None for cell in cells):
        raise unreadable("list")
    *others, last = cells
    if all(cell[0].unit is None for cell in others):
        return [[replace(reading, unit=last[0].unit) for reading in cell] for cell in others] + [last]
    return cells


def _is_numbered(cells: Cells) -> bool:
    """Whether each value follows the number of its row, as pandas prints a column."""
    ranks = [cell[0].value for cell in cells[::2]]
    return len(cells) > 3 and not len(cells) % 2 and any(ranks == [*range(n, n + len(ranks))] for n in (0, 1))
