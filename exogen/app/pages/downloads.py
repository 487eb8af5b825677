"""The only files that are served: hand-outs, and keys and marks that are up to date."""

import tempfile
import zipfile
from pathlib import Path

from flask import abort, request, send_file
from flask.typing import ResponseReturnValue

from exogen.app.office import here
from exogen.app.pages.frame import go, wait_for_work
from exogen.app.pages.marking import current_desk
from exogen.app.words import t
from exogen.assignment.folder import Assignment


def file(part: str, name: str) -> ResponseReturnValue:
    if found := _offered(part).get(name):
        # Only a PDF is shown in place. Nothing else, a page least of all, is opened as part of the application.
        response = send_file(found, as_attachment=found.suffix != ".pdf", conditional=False)
        if found.suffix == ".pdf":
            response.headers["Content-Security-Policy"] = "frame-ancestors 'none'"
        return response
    return go("marks.show") if part != "handouts" and name in _listed(part) else abort(404)


def archive(part: str) -> ResponseReturnValue:
    """Each student's own files: their web page, or the others."""
    ids, web = {student.id for student in Assignment(here().folder).students}, "web" in request.args
    files = [file for file in _offered(part).values() if file.stem in ids and (file.suffix == ".html") == web]
    if not files:
        return go("handouts.show" if part == "handouts" else "marks.show")
    stream = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    with zipfile.ZipFile(stream, "w", strict_timestamps=False) as zipped:
        for own in files:
            zipped.write(own, own.name)
    stream.seek(0)
    return send_file(stream, "application/zip", True, t("zip-web" if web else f"zip-{part}") + ".zip")


def _listed(part: str) -> dict[str, Path]:
    """A name is looked up here, and never joined to a path. A link that leads elsewhere is left out."""
    folder = here().folder / part
    return {file.name: file for file in folder.glob("*") if file.is_file() and file.resolve().parent == folder}


def _offered(part: str) -> dict[str, Path]:
    wait_for_work()
    place = here()
    if part == "handouts":
        return _listed(part)
    if place.stage == "review":
        current_desk()  # takes in what has been typed in review.csv
    stamp = place.stamp
    fresh = {file for job in list(place.jobs.values()) if job.stamp == stamp for file in job.outcome.files}
    return {name: file for name, file in _listed(part).items() if file in fresh}
