"""Several notebooks of one student: versions of the same work, or one notebook for each exercise."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from exogen.assignment.sheet import Item, Sheet
from grader.submissions.file_types import extension
from grader.submissions.models import Submission
from grader.submissions.placing import is_filled
from grader.submissions.store import Entry

# A notebook's answers. The text is empty where only a run, or the teacher, can tell it.
Texts = dict[Item, str]


@dataclass
class Versions:
    last: Entry
    # Earlier ones that count too, since they alone answer some exercise. The latest comes first.
    others: list[Entry] = field(default_factory=list)
    replaced: list[Entry] = field(default_factory=list)
    # One that the teacher may prefer to `last`.
    rival: Entry | None = None


def compare(
    entries: Sequence[Entry], read: Callable[[Entry], Texts], may_join: Callable[[Entry, Entry], bool]
) -> Versions:
    """A notebook with answers beats one without. Then the last call of `grade` wins, and within one call the latest
    file, a notebook before a script, which has no outputs."""
    texts = {entry.reference: read(entry) for entry in entries}

    def rank(entry: Entry) -> tuple[bool, int, bool, datetime, int, str]:
        head, count = entry.head, max(len(texts[entry.reference]), entry.answered)
        is_notebook = extension(head.file) not in ("py", "md")
        return count > 0, entry.batch, is_notebook, head.modified or datetime.min, count, head.file

    last, *earlier = sorted(entries, key=rank, reverse=True)
    found, counted = Versions(last), dict(texts[last.reference])
    for entry in earlier:
        own = texts[entry.reference]
        differs = any(text and counted.get(item) and text != counted[item] for item, text in own.items())
        new_exercise = {item.part for item in own} - {item.part for item in counted}
        # A file that comes again under its own name replaces itself.
        same_file = any(entry.place == other.place for other in (last, *found.others))
        if new_exercise and not same_file and may_join(entry, last):
            found.others.append(entry)
            counted = own | counted
        else:
            found.replaced.append(entry)
        loses_answers = not own.keys() <= counted.keys()
        may_be_later = entry.batch >= last.batch or _newer(entry, last)
        blank_came_last = bool(counted) and not own and entry.batch > last.batch
        if loses_answers or (differs and may_be_later) or blank_came_last:
            found.rival = found.rival or entry
    return found


def texts_of(placed: Submission, sheet: Sheet) -> Texts:
    texts = {}
    for item in sheet.printed_items:
        filled = [answer.text for answer in placed.answers.get(item.id, ()) if is_filled(answer)]
        if item.id in placed.garbled or filled:
            texts[item] = placed.garbled.get(item.id) or filled[-1]
        elif stray := placed.strays.get(item.id):
            texts[item] = stray.text if stray.certainty != "unclear" or item.question.kind == "function" else ""
    return texts


def joined(notebooks: Sequence[Submission]) -> Submission:
    """As one notebook with their cells end to end, so that a later one's answers count over an earlier one's."""
    if len(notebooks) == 1:
        return notebooks[0]
    whole = notebooks[-1].head().model_copy(update={"strays": {}, "moved": {}, "contested": {}})
    for one in notebooks:
        start = len(whole.cells)
        for question, answers in one.answers.items():
            shifted = [answer.model_copy(update={"cell": answer.cell + start}) for answer in answers]
            whole.answers.setdefault(question, []).extend(shifted)
            if any(map(is_filled, answers)):
                whole.garbled.pop(question, None)
        whole.moved |= {cell + start: ids for cell, ids in one.moved.items()}
        whole.garbled |= one.garbled
        whole.strays |= one.strays
        whole.contested |= one.contested
        whole.cells += one.cells
        whole.inert += one.inert
        whole.saved += one.all_cells()
    return whole


def _newer(entry: Entry, other: Entry) -> bool:
    return bool(entry.head.modified and other.head.modified and entry.head.modified > other.head.modified)
