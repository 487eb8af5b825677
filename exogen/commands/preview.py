"""`exogen preview`: one sheet of an exercise, and its key."""

from dataclasses import dataclass
from pathlib import Path

from exogen.assignment.codes import sheet_code
from exogen.assignment.settings import new_settings
from exogen.assignment.sheet import Sheet
from exogen.assignment.students import numbered_students
from exogen.authoring.catalogue import find_exercise
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import draw_part
from exogen.files import write_atomic
from exogen.notices import Notice
from exogen.own_readings.parts import with_readings
from exogen.own_readings.taken import Taken
from exogen.publishing.key import key_pdf
from exogen.publishing.notebook import notebook
from exogen.publishing.proofing import proof, unprinted
from exogen.publishing.worksheet import worksheet_pdf


@dataclass(frozen=True)
class Previewed:
    files: list[Path]
    warnings: list[str]


def preview(
    exercise: str | Path,
    *,
    out: str | Path | None = None,
    lang: str | None = None,
    convention: str = "standard",
    seed: int = 1,
    own_readings: bool = False,
) -> Previewed:
    """Write worksheet.pdf, worksheet.ipynb and key.pdf in `out`, by default `<name>-preview`.

    With `own_readings` they are those of the bench, and the key is on simulated readings.
    """
    found = Exercise(find_exercise(exercise))
    settings = new_settings(exercises=[found.name], language=lang or found.languages[0], convention=convention)
    part = draw_part(Exercise(found.folder, settings.rules, own_readings), f"preview {seed}")
    proof(part, settings.language)
    name = numbered_students(1, settings.language)[0].name
    sheet = Sheet(sheet_code("preview", str(seed)), [name], settings, [with_readings(part, {}, settings.language)])
    simulated = sheet.with_readings(dict.fromkeys(sheet.own_readings, Taken(origin="simulated")))
    with part.exercise.locating_errors():
        documents: dict[str, bytes | str] = {
            "worksheet.pdf": worksheet_pdf(sheet),
            "worksheet.ipynb": notebook(sheet),
            "key.pdf": key_pdf(simulated),
        }
    folder = Path(out or f"{found.name}-preview")
    for file, content in documents.items():
        write_atomic(folder / file, content)
    return Previewed(
        [folder / file for file in documents],
        [
            Notice("commands.preview-lacks", lack=lack)
            for lack in [*unprinted(part, settings.language), *part.model.warnings]
        ],
    )
