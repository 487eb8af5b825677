"""A notebook in which a right function can show that it is, when the notebook as it stands gets in its way."""

import builtins
from collections.abc import Collection, Sequence

from grader.grading.definitions import Definitions, blocks, bound_names
from grader.grading.failures import is_ours, lacks_library
from grader.running import Outcome


def mended(cells: Sequence[str], found: Definitions, name: str, asked: Collection[str], outcome: Outcome) -> list[str]:
    """The cells to try the function on again. They are the same if there is nothing to mend.

    They end before a name that it needs takes another meaning, as `mean` does in `mean, std = simulate(...)`.
    A cell of its own or of a helper that stopped here alone, on an `input()` say, is split so that the rest of it
    runs. One that lacks a library is left: installing that gives the true run.
    """
    cells = _before_reuse(cells, found, name, asked)
    homes = {definition.cell for used in (name, *found.needed_by(name)) for definition in found.written(used)}
    failures = {cell: failure for cell, failure in outcome.failures.items() if cell in homes}
    split = {cell for cell, failure in failures.items() if is_ours(failure) and not lacks_library(failure)}
    return [
        piece
        for index, cell in enumerate(cells)
        for piece in ([cell[start:end] for start, end, _ in blocks(cell)] if index in split else [cell])
    ]


def _before_reuse(cells: Sequence[str], found: Definitions, name: str, asked: Collection[str]) -> Sequence[str]:
    last = found.written(name)[-1]
    # A later version of a function that the sheet asks for is a correction.
    needed = found.needed_by(name) - set(asked)
    meant = needed & vars(builtins).keys()
    for index, cell in enumerate(found.readable(cells)):
        for start, _, code in blocks(cell):
            names = bound_names(code)
            bound = needed if "*" in names else needed & names
            if (index, start) > (last.cell, last.offset) and bound & meant:
                return [*cells[:index], cell[:start]]
            meant |= bound
    return cells
