"""The class report, as results/report.html has it."""

from flask import Response, request
from flask.typing import ResponseReturnValue

from exogen.app.pages.frame import page
from exogen.app.pages.marking import current_desk, is_marked
from grader.reporting.report import report_html

# The report is one file with its own script. In a sandbox, that script reaches neither the application nor a network.
_SANDBOX = (
    "sandbox allow-scripts allow-modals; default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
    "img-src data:; form-action 'none'; base-uri 'none'; frame-ancestors 'self'"
)


def show() -> ResponseReturnValue:
    return page("report", desk=current_desk()) if is_marked() else page("nothing-yet")


def document() -> ResponseReturnValue:
    headers = {"Content-Security-Policy": _SANDBOX, "Cross-Origin-Opener-Policy": "unsafe-none"}
    if "download" in request.args:
        headers["Content-Disposition"] = "attachment; filename=report.html"
    desk = current_desk()
    return Response(report_html(desk.marked.results(desk.decisions)), headers=headers)
