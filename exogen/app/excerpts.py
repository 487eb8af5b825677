"""An answer where the student wrote it: its cell, and what they added around it."""

from dataclasses import dataclass

from exogen.app.desk import Desk
from exogen.assignment.sheet import Item
from grader.submissions.models import SavedCell, Submission

_BEFORE, _AFTER = 3, 2  # cells
_LONGEST = 4000  # characters of a cell or of an output


@dataclass(frozen=True)
class Excerpt:
    """A cell, cut around the answer."""

    before: str
    answer: str
    after: str
    is_code: bool
    output: str
    failed: bool


def excerpts(desk: Desk, owner: str, item: Item, given: str) -> list[Excerpt]:
    work = desk.marked.files.works.get(owner)
    if work is None or work.notebook is None or work.notebook.head.from_web:
        return []
    submission, _ = work.read(desk.assignment, desk.sheet(owner), strays=False)
    cells, at = submission.all_cells(), _position(submission, item, given.strip())
    if figures := desk.unaided[owner].figures.get(item.id):
        # The code that drew them. A pasted figure has none.
        return [_excerpt(cell, "") for cell in cells if cell.is_code and set(cell.figures) & set(figures.given)]
    if at is None:
        return []
    first = last = at
    while first > max(0, at - _BEFORE) and _is_added(cells[first - 1]):
        first -= 1
    while last < min(len(cells) - 1, at + _AFTER) and _is_added(cells[last + 1]):
        last += 1
    filled = (x for x in range(first, last + 1) if cells[x].text.strip())
    return [_excerpt(cells[x], given.strip() if x == at else "") for x in filled]


def _position(submission: Submission, item: Item, given: str) -> int | None:
    cells, calls = submission.all_cells(), submission.answers.get(item.id, [])
    if any(call.origin == "paper" for call in calls):
        return None
    code = [x for x, cell in enumerate(cells) if cell.is_code]
    placed = [(code[call.cell], call) for call in calls if 0 <= call.cell < len(code)]
    filled = [x for x, call in placed if call.text.strip() or call.origin == "unrun"]
    if filled and (not given or given in cells[filled[-1]].text or placed[-1][1].origin != "typed"):
        return filled[-1]
    # Written outside a call, or a function: the nearest cell that holds it.
    opening = given.partition("\n")[0]
    holding = [x for x, cell in enumerate(cells) if opening and opening in cell.text]
    anchor = filled[-1] if filled else placed[-1][0] if placed else None
    if anchor is None:
        return holding[-1] if holding else None
    return min(holding, key=lambda x: abs(x - anchor), default=anchor)


def _is_added(cell: SavedCell) -> bool:
    return not cell.handed_out and "answer(" not in cell.text


def _excerpt(cell: SavedCell, given: str) -> Excerpt:
    before, answer, after = cell.text.rpartition(given) if given and given in cell.text else ("", "", cell.text)
    before = before if len(before) <= _LONGEST else "…" + before[-_LONGEST:]
    output = "\n".join(filter(None, (cell.printed.strip(), cell.shown.strip())))
    return Excerpt(before, answer, _cut(after), cell.is_code, _cut(output), cell.failed)


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "…"
