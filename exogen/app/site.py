"""The addresses of the application, and what all its pages share."""

import logging
import threading
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.resources import files
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, g, request
from flask.typing import ResponseReturnValue
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException

from exogen.app import words
from exogen.app.guards import add_headers, refuse_forged_form
from exogen.app.office import Office
from exogen.app.pages import home
from exogen.app.pages.frame import StillWorking, page, progress_page
from exogen.app.uploads import LARGEST_FORM, LARGEST_UPLOAD, MEGABYTE, MOST_FILES
from exogen.errors import ExogenError
from exogen.publishing.subscripts import subscripted

# The method, the address, and the function of `pages` that answers. Only a POST changes anything.
ROUTES = (
    ("GET", "/", "home.show"),
    ("GET", "/app.<any(css, js):kind>", "home.asset"),
    ("POST", "/open", "home.open_folder"),
    ("POST", "/preferences", "home.prefer"),
    ("POST", "/quit", "home.quit_"),
    ("POST", "/demo", "new.demo"),
    ("GET", "/catalogue", "catalogue.show"),
    ("GET", "/catalogue/<name>", "catalogue.preview"),
    ("GET", "/catalogue/<name>/<any(worksheet, bench, key):document>-<int:number>.png", "catalogue.picture"),
    ("GET", "/new", "new.show"),
    ("POST", "/new", "new.create"),
    ("GET", "/practice", "practice.show"),
    ("POST", "/practice", "practice.write"),
    ("GET", "/practice/<any(page, bank):kind>", "practice.download"),
    ("GET", "/a/<place>/", "home.resume"),
    ("GET", "/a/<place>/progress", "home.progress"),
    ("POST", "/a/<place>/folder", "home.reveal"),
    ("POST", "/a/<place>/refresh", "home.refresh"),
    ("POST", "/a/<place>/news", "home.dismiss_news"),
    ("GET", "/a/<place>/settings", "settings.show"),
    ("POST", "/a/<place>/settings", "settings.save"),
    ("GET", "/a/<place>/handouts", "handouts.show"),
    ("POST", "/a/<place>/handouts", "handouts.write"),
    ("POST", "/a/<place>/handouts/student", "handouts.add_student"),
    ("POST", "/a/<place>/handouts/simulated", "handouts.simulate"),
    ("GET", "/a/<place>/teams", "teams.show"),
    ("POST", "/a/<place>/teams", "teams.save"),
    ("GET", "/a/<place>/work", "work.show"),
    ("POST", "/a/<place>/work", "work.take_in"),
    ("POST", "/a/<place>/work/again", "work.mark_again"),
    ("POST", "/a/<place>/work/withdraw", "work.withdraw_last"),
    ("GET", "/a/<place>/review", "review.show"),
    ("GET", "/a/<place>/review/next", "review.skip"),
    ("POST", "/a/<place>/review", "review.decide"),
    ("GET", "/a/<place>/checks", "checks.show"),
    ("POST", "/a/<place>/checks", "checks.decide"),
    ("GET", "/a/<place>/copy/<code>", "checks.compare"),
    ("GET", "/a/<place>/students", "students.show"),
    ("GET", "/a/<place>/students/<code>", "students.one"),
    ("POST", "/a/<place>/students/<code>", "students.decide"),
    ("GET", "/a/<place>/readings/<code>", "readings.show"),
    ("POST", "/a/<place>/readings/<code>", "readings.decide"),
    ("GET", "/a/<place>/history", "history.show"),
    ("POST", "/a/<place>/history", "history.undo"),
    ("GET", "/a/<place>/report", "report.show"),
    ("GET", "/a/<place>/report.html", "report.document"),
    ("GET", "/a/<place>/marks", "marks.show"),
    ("POST", "/a/<place>/marks/keys", "marks.write_keys"),
    ("POST", "/a/<place>/marks/<any(pronote, moodle, canvas, table):platform>", "marks.write_export"),
    ("GET", "/a/<place>/files/<any(handouts, keys, results):part>/<name>", "downloads.file"),
    ("GET", "/a/<place>/files/<any(handouts, keys):part>.zip", "downloads.archive"),
)
_WARM_UP_SECONDS = 0.2  # after the first page, which must not share the processor with SymPy's import

_log = logging.getLogger(__name__)
_importing = threading.Lock()


def create_site(office: Office, form_token: str) -> Flask:
    site = Flask(__name__, static_folder=None, template_folder=Path(str(files("exogen.templates"))) / "app")
    site.extensions["exogen"] = office
    site.config.update(MAX_CONTENT_LENGTH=LARGEST_FORM, MAX_FORM_PARTS=MOST_FILES, MAX_FORM_MEMORY_SIZE=2 * MEGABYTE)
    site.jinja_options = {"autoescape": True, "undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    site.jinja_env.globals.update(office=office, form_token=form_token, t=words.t, counted=words.counted)
    site.jinja_env.filters.update(number=words.number, told=words.told, remark=words.remark, subscripted=subscripted)
    for method, rule, endpoint in ROUTES:
        site.add_url_rule(rule, endpoint, partial(_answer, endpoint), methods=[method])
    warm_up = threading.Timer(_WARM_UP_SECONDS, _load_engine, [office])
    warm_up.daemon, not_started = True, threading.Lock()

    @site.url_value_preprocessor
    def find_place(_: str | None, values: dict[str, Any] | None) -> None:
        if values and "place" in values:
            g.place = office.find(values.pop("place")) or abort(404)

    @site.url_defaults
    def keep_place(endpoint: str, values: dict[str, Any]) -> None:
        if "place" in g and site.url_map.is_endpoint_expecting(endpoint, "place"):
            values.setdefault("place", g.place.id)

    @site.before_request
    def check_form() -> None:
        if request.endpoint == "work.take_in":
            request.max_content_length = LARGEST_UPLOAD
        refuse_forged_form(form_token)

    @site.after_request
    def finish(response: Response) -> Response:
        if not_started.acquire(blocking=False):
            warm_up.start()
        return add_headers(response)

    site.register_error_handler(Exception, _explain)
    return site


def _load_engine(office: Office) -> None:
    try:
        _view("review.show")
    finally:
        office.engine_loaded.set()


def _answer(endpoint: str, **values: object) -> ResponseReturnValue:
    return _view(endpoint)(**values)


def _view(endpoint: str) -> Callable[..., ResponseReturnValue]:
    """The first page needs none of the engine, which takes seconds to import."""
    name, function = endpoint.split(".")
    if name == "home":
        module = home
    else:
        # Two threads that import SymPy at once may each see half of it.
        with _importing:
            module = import_module(f"exogen.app.pages.{name}")
    view: Callable[..., ResponseReturnValue] = getattr(module, function)
    return view


def _explain(error: Exception) -> ResponseReturnValue:
    if isinstance(error, StillWorking):
        return progress_page(error.job)
    if isinstance(error, HTTPException):
        limit = (request.max_content_length or LARGEST_FORM) // MEGABYTE
        key = {403: "forged", 413: "too-large"}.get(error.code or 0, "not-found")
        return page("problem", message=words.t(key, limit=limit, files=MOST_FILES)), error.code or 400
    if not isinstance(error, ExogenError | OSError):
        _log.error("%s failed", request.endpoint, exc_info=error)
    return page("problem", message=words.told(error)), 409 if isinstance(error, ExogenError) else 500
