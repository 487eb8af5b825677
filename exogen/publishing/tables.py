"""How a table of readings is laid out, in a PDF and in a notebook alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from exogen.authoring.statement import Table
from exogen.graph.node import Node
from exogen.metrology.angles import Angle
from exogen.metrology.rounding import place_of
from exogen.metrology.writing import write_number

# The room for numbers on a line of the page, and what a cell takes beyond its digits, in characters.
_LINE, _PADDING = 80, 2
_NUMBERED_UP_TO = 12
_HANDWRITTEN = 6  # the width of an empty cell
_LONGEST_OWN, _ENDS = 100, 4


@dataclass(frozen=True)
class Row:
    heading: str  # LaTeX
    cells: list[str]


def strips(table: Table, lang: str) -> list[list[Row]]:
    """The series run across the page, in as many strips of equal length as it takes."""
    length = max(len(numbers) for _, numbers in table.series) or table.length or 1
    # A key shows only the ends of what a student has loaded from a file.
    cut = length > _LONGEST_OWN and any(node.follows_own for node, _ in table.series)
    ranks = [*range(_ENDS), None, *range(length - _ENDS, length)] if cut else list(range(length))
    rows = [_cells_at(ranks, node, numbers, lang) for node, numbers in table.series]
    count, has_blanks = len(ranks), any(not numbers for _, numbers in table.series)
    if len(rows) > 1 or count <= _NUMBERED_UP_TO or cut or has_blanks:
        numbering = ["…" if rank is None else str(rank + 1) for rank in ranks]
        rows.insert(0, Row(r"\text{n°}" if lang == "fr" else r"\text{no.}", numbering))
    widest = max(len(cell) or _HANDWRITTEN for row in rows for cell in row.cells)
    lines = -(-count // max(1, _LINE // (widest + _PADDING)))
    width = -(-count // lines)
    return [[Row(row.heading, row.cells[i : i + width]) for row in rows] for i in range(0, count, width)]


def _cells_at(ranks: Sequence[int | None], node: Node, numbers: list[Decimal], lang: str) -> Row:
    """A cell is empty where the series has no value, and None stands for those that are left out."""
    shown = [rank for rank in ranks if rank is not None and rank < len(numbers)]
    row = _row(node, [numbers[rank] for rank in shown], lang)
    cells = dict(zip(shown, row.cells, strict=True))
    return Row(row.heading, ["…" if rank is None else cells.get(rank, "") for rank in ranks])


def _row(node: Node, numbers: list[Decimal], lang: str) -> Row:
    if not numbers:
        return Row(node.symbol.latex + (rf"\ ({node.unit.latex})" if node.unit.factors else ""), [])
    if all(isinstance(number, Angle) for number in numbers):
        return Row(node.symbol.latex, [write_number(number, lang).replace("-", "−") for number in numbers])
    largest = max(abs(number) for number in numbers)
    plain = -3 <= largest.adjusted() < 6 and all(place_of(number) <= 0 for number in numbers)
    exponents = sorted(number.adjusted() for number in numbers if number)
    power = 0 if plain or not largest else exponents[len(exponents) // 2]
    cells = [write_number(number.scaleb(-power), lang).replace("-", "−") for number in numbers]
    return Row(heading(node, power), cells)


def heading(node: Node, power: int = 0) -> str:
    """In LaTeX."""
    unit = r"\,".join(filter(None, [f"10^{{{power}}}" if power else "", node.unit.latex]))
    return node.symbol.latex + (rf"\ ({unit})" if unit else "")
