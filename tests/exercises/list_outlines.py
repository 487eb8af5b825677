"""After editing the catalogue: `python -m tests.exercises.list_outlines` brings exercises/outlines.json up to date."""

import json
import sys
from dataclasses import asdict, replace
from pathlib import Path

from exogen.authoring.catalogue import catalogue_folders
from exogen.authoring.exercise_folder import ExerciseFolder
from exogen.commands.outlines import listed_outline, proofed_outline
from exogen.metrology.conventions import PRESETS


def proofed(exercise):
    """An entry stands for both languages, at home and at the bench."""
    found = [
        proofed_outline(exercise, lang, PRESETS["standard"], own) for own in (True, False) for lang in ("fr", "en")
    ]
    for outline in found:
        if outline.lacks or replace(outline, has_own_readings=found[0].has_own_readings) != found[0]:
            sys.exit(f"{exercise.name} has warnings, or other questions at the bench: {outline}")
    return found[0]


def main():
    lines = []
    for name, folder in catalogue_folders().items():
        exercise = ExerciseFolder(folder)
        entry = {"digest": exercise.digest, **asdict(listed_outline(exercise) or proofed(exercise))}
        del entry["lacks"]
        lines.append(f"{json.dumps(name)}: {json.dumps(entry)}")
    file = Path(__file__).parents[2] / "exercises" / "outlines.json"
    file.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
