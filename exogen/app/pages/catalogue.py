"""The exercises by level, and the pages of one sheet and its key."""

import io
import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2
from flask import Response, abort, request
from flask.typing import ResponseReturnValue

import exogen
from exogen.app.office import office
from exogen.app.pages.frame import page
from exogen.app.words import t
from exogen.authoring.catalogue import catalogue_folders
from exogen.authoring.exercise import Exercise
from exogen.authoring.text import read_exercise_text
from exogen.errors import ExogenError
from exogen.files import read_text
from exogen.messages import typeset

_LEVELS = ("Seconde", "Première", "Terminale", "CPGE", "Upper secondary", "First year")
_OWN = re.compile(r"""\bown["']? *[=:] *True""")
_SCALE = 1.6  # of a page's picture: about 950 pixels wide


@dataclass(frozen=True)
class Offered:
    name: str
    folder: Path
    title: str
    summary: str
    levels: list[str]
    duration: str  # in minutes
    at_bench: bool  # as far as its source shows: `init` has the last word


def offered() -> dict[str, Offered]:
    """The catalogue, and the exercises that the teacher has put in their home folder.

    An exercise is a Python program, so none is ever uploaded. Listing one reads its text and runs nothing.
    """
    own = {model.parent.name: model.parent for model in sorted(office().home.glob("exercises/*/model.py"))}
    found = {}
    for name, folder in (catalogue_folders() | own).items():
        try:
            lang = _language(folder)
            text, model = read_exercise_text(folder / f"{lang}.md"), read_text(folder / "model.py")
        except ExogenError:
            continue
        levels = [word.strip() for word in text.facts.get("level", "").split(",") if word.strip()]
        levels = [t("own-exercises")] if name in own else [level[:1].upper() + level[1:] for level in levels]
        title, summary = (typeset(words, lang) for words in (text.title, text.facts.get("summary", "")))
        at_bench = bool(_OWN.search(model))
        found[name] = Offered(name, folder, title, summary, levels, text.facts.get("duration", ""), at_bench)
    return dict(sorted(found.items(), key=lambda pair: [_rank(level) for level in pair[1].levels]))


def levels_of(exercises: dict[str, Offered]) -> list[str]:
    return sorted({level for exercise in exercises.values() for level in exercise.levels}, key=_rank)


def show() -> ResponseReturnValue:
    exercises = offered()
    return page("catalogue", exercises=exercises.values(), levels=levels_of(exercises))


def preview(name: str) -> ResponseReturnValue:
    exercise = offered().get(name) or abort(404)
    documents = ["worksheet", "bench", "key"] if exercise.at_bench else ["worksheet", "key"]
    document = next((one for one in documents if one == request.args.get("document")), "worksheet")
    pages = len(_pictures(exercise, document))
    return page("preview", exercise=exercise, documents=documents, document=document, pages=pages)


def picture(name: str, document: str, number: int) -> ResponseReturnValue:
    pictures = _pictures(offered().get(name) or abort(404), document)
    return Response(pictures[number - 1], mimetype="image/png") if 1 <= number <= len(pictures) else abort(404)


def _rank(level: str) -> tuple[int, str]:
    return _LEVELS.index(level) if level in _LEVELS else -1, level


def _language(folder: Path) -> str:
    languages = Exercise(folder).languages
    return office().language if office().language in languages else languages[0]


def _pictures(exercise: Offered, document: str) -> list[bytes]:
    folder, at_bench = exercise.folder, document == "bench"
    drawn = office().worker.submit(_drawn, folder, _language(folder), at_bench, Exercise(folder).digest).result()
    return drawn["worksheet" if at_bench else document]


@lru_cache(maxsize=8)
def _drawn(folder: Path, lang: str, at_bench: bool, digest: str) -> dict[str, list[bytes]]:
    """The `digest` tells an edited exercise from the one in the cache."""
    with TemporaryDirectory() as out:
        exogen.preview(folder, out=out, lang=lang, own_readings=at_bench)
        return {name: _pages(Path(out, f"{name}.pdf").read_bytes()) for name in ("worksheet", "key")}


def _pages(pdf: bytes) -> list[bytes]:
    pictures = []
    with pypdfium2.PdfDocument(pdf) as document:
        for sheet in document:
            sheet.render(scale=_SCALE).to_pil().save(stream := io.BytesIO(), "PNG", compress_level=1)
            pictures.append(stream.getvalue())
    return pictures
