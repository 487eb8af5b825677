"""Own readings that the teacher has copied from paper, as rows of the table of answers."""

from collections import defaultdict
from collections.abc import Iterable

from exogen.assignment.sheet import Sheet
from exogen.own_readings.taken import Taken, from_text
from grader.submissions.models import Submission


def paper_readings(papers: Iterable[Submission], sheet: Sheet) -> dict[str, Taken]:
    """By id. A later table replaces an earlier one's reading. In one table, a series may take several rows."""
    found: dict[str, Taken] = {}
    tables: dict[tuple[str, str], list[Taken]] = defaultdict(list)
    for paper in papers:
        for name in {**paper.answers, **paper.garbled}:
            if (id_ := sheet.find_reading(name)) and (taken := _of_rows(paper, name)):
                # Partners may both be listed, and two names may stand for one reading.
                tables[paper.file, id_].append(taken)
                first = tables[paper.file, id_][0]
                differs = any((one.values, one.unit) != (first.values, first.unit) for one in tables[paper.file, id_])
                found[id_] = taken.model_copy(update={"doubt": "several"}) if differs else taken
    return found


def _of_rows(paper: Submission, name: str) -> Taken | None:
    texts = [answer.text for answer in paper.answers.get(name, []) if answer.text]
    # The cells that a spreadsheet holds as numbers have lost their zeros.
    numeric = paper.garbled.get(name, "")
    if not (texts or numeric):
        return None
    taken = from_text("\n".join([*texts, numeric]), "paper", keeps_zeros=not numeric)
    # Where rows of both kinds mix, their order is lost too.
    return taken.model_copy(update={"fault": "unreadable"}) if texts and numeric else taken
