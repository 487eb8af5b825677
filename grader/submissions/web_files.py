"""The file that a web worksheet saves. Its answers are marked as those of a notebook are."""

import hashlib
import json
import re
from contextlib import suppress
from datetime import datetime
from typing import Annotated

from pydantic import AfterValidator, BaseModel, Field, ValidationError

from exogen.assignment.codes import normal_code
from exogen.assignment.sheet import Sheet
from exogen.files import decode
from exogen.messages import Explained
from exogen.own_readings.notebook_calls import MOST_VALUES
from exogen.own_readings.taken import Taken, from_text, shortened
from exogen.publishing.notebook import assignment_line
from exogen.publishing.web_worksheet import FORMAT, MARK
from exogen.questions.function import Function
from exogen.questions.plot import Plot
from grader.submissions.calls import MOST_CALLS
from grader.submissions.figures import FigureReader
from grader.submissions.models import Answer, SavedCell, Stray, Submission

_LONGEST_TEXT = 200_000
_IMPORTS = "import matplotlib.pyplot as plt\nimport numpy as np"
# A phone's keyboard slips these into code, and the page cannot run it to show the error.
_TYPOGRAPHY = str.maketrans("\u00a0\u202f−×", "  -*")


def _storable(text: str) -> str:
    """JSON can hold half a surrogate pair, which could not be stored."""
    return text[:_LONGEST_TEXT].encode("utf-8", "replace").decode("utf-8").replace("\r\n", "\n")


_Text = Annotated[str, AfterValidator(_storable)]


class _Reading(BaseModel):
    values: list[_Text]  # as the page cut them apart, and counted them for the student
    unit: _Text = ""


class _SavedFile(BaseModel):
    format: int
    sheet: _Text
    saved: str = ""
    answers: dict[_Text, _Text] = Field(max_length=MOST_CALLS)
    readings: dict[_Text, _Reading] = Field({}, max_length=MOST_CALLS)
    pictures: dict[_Text, str] = Field({}, max_length=MOST_CALLS)


def read_web_file(data: bytes, file: str) -> Submission:
    saved, figures = _parsed(data), FigureReader()
    texts = {id_: text for id_, text in saved.answers.items() if text.strip()}
    return Submission(
        file=file,
        digest=hashlib.sha256(data).hexdigest(),
        modified=_local_time(saved.saved),
        code=normal_code(saved.sheet[:80]),
        from_web=True,
        answers={id_: [Answer(text=text.strip(), origin="typed", cell=0)] for id_, text in texts.items()},
        readings={id_: _taken(reading) for id_, reading in saved.readings.items() if reading.values},
        pictures={id_: figures.kept(address.partition(",")[2]) for id_, address in saved.pictures.items() if address},
    )


def _parsed(data: bytes) -> _SavedFile:
    try:
        whole = json.loads(decode(data), strict=False)
    except (ValueError, RecursionError) as error:
        raise Explained("submissions.web_corrupt") from error
    if not isinstance(whole, dict) or whole.get("kind") != MARK:
        raise Explained("submissions.other_json")
    if isinstance(whole.get("format"), int) and whole["format"] > FORMAT:
        raise Explained("submissions.web_newer")
    try:
        return _SavedFile.model_validate(whole)
    except ValidationError as error:
        raise Explained("submissions.web_corrupt") from error


def _local_time(written: str) -> datetime | None:
    """It tells the later of two saves, where a platform or a mail has given both files one date."""
    with suppress(ValueError, OverflowError, OSError):
        return datetime.fromisoformat(written).astimezone().replace(tzinfo=None)
    return None


def _taken(reading: _Reading) -> Taken:
    """A unit typed after the values counts over the one chosen in the list."""
    values = reading.values[: MOST_VALUES + 1]
    # Each is one value, so a comma in it is a decimal mark, whatever the others have.
    taken = from_text(" ; ".join(re.sub(r"(?<=\d),(?=\d)", ".", value) for value in values), "typed")
    if not taken.fault and len(taken.values) != len(values):
        taken.fault, taken.values = "unreadable", []
    taken.text = shortened(" ; ".join(values) + ("" if taken.unit else f" {reading.unit}"))
    taken.unit = taken.unit or reading.unit.strip() or None
    return taken


def as_notebook(submission: Submission, sheet: Sheet) -> tuple[Submission, list[str]]:
    """With the cells that a notebook would have, and the ids with an answer that are no question's.

    A function stands below the variables of its exercise, and a picture under the number of its question.
    """
    whole = submission.model_copy(update={"answers": {}, "strays": {}, "pictures": {}})
    cells, with_data = [SavedCell(_IMPORTS)], set()
    for item in sheet.printed_items:
        part, given = item.part, submission.answers.get(item.id, [])
        if isinstance(item.question, Function) and given:
            if part not in with_data:
                with_data.add(part)
                known = (node for node in part.variables(sheet.lang) if node not in part.lacking)
                cells.append(SavedCell("\n".join(assignment_line(node, part) for node in known)))
            cells.append(SavedCell(given[-1].text.translate(_TYPOGRAPHY)))
            # For the teacher, if the text defines no function of that name.
            whole.strays[item.id] = Stray(text=given[-1].text, certainty="unclear")
        elif given:
            whole.answers[item.id] = [answer.model_copy() for answer in given]
        if isinstance(item.question, Plot) and item.id in submission.pictures:
            picture = submission.pictures[item.id]
            cells.append(SavedCell(f"# Figure {item.number}", is_code=False, figures=(picture,)))
    whole.saved, whole.cells = cells, [cell.text for cell in cells if cell.is_code]
    ids = {item.id for item in sheet.printed_items}
    return whole, [id_ for id_ in {**submission.answers, **submission.pictures} if id_ not in ids]
