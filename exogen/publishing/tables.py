"""How a table of readings is laid out, in a PDF and in a notebook alike."""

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


@dataclass(frozen=True)
class Row:
    heading: str  # LaTeX
    cells: list[str]


def strips(table: Table, lang: str) -> list[list[Row]]:
    """The series run across the page, in as many strips of equal length as it takes."""
    rows = [_row(node, numbers, lang) for node, numbers in table.series]
    count = len(rows[0].cells)
    if len(rows) > 1 or count <= _NUMBERED_UP_TO:
        rows.insert(0, Row(r"\text{n°}" if lang == "fr" else r"\text{no.}", [str(i + 1) for i in range(count)]))
    widest = max(len(cell) for row in rows for cell in row.cells)
    lines = -(-count // max(1, _LINE // (widest + _PADDING)))
    width = -(-count // lines)
    return [[Row(row.heading, row.cells[i : i + width]) for row in rows] for i in range(0, count, width)]


def _row(node: Node, numbers: list[Decimal], lang: str) -> Row:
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
