"""Who may talk to the application: only a page of its own, in the browser of whoever started it.

The token opens every address. A cookie would not do: browsers send it to any port of this computer, so to another
user's server too.
"""

import secrets
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Response, abort, request
from werkzeug import Response as PlainResponse
from werkzeug.utils import redirect

from exogen.messages import LANGUAGES, say

LOOPBACK = "127.0.0.1"
_READS = ("GET", "HEAD")
_HEADERS = {
    # No inline script or style, and nothing from elsewhere: markup that escaped by mistake would still do nothing.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Gate:
    def __init__(self, port: int) -> None:
        self._token, self.form_token = secrets.token_urlsafe(24), secrets.token_urlsafe(24)
        suffix = "" if port == 80 else f":{port}"
        self._hosts = (LOOPBACK + suffix, "localhost" + suffix)
        self._tickets: dict[str, bool] = {}
        self.address = f"http://{self._hosts[0]}/{self._token}/"

    def ticket(self, page: str = "") -> str:
        """An address that leads to the real one, once."""
        self._tickets[ticket := secrets.token_urlsafe(24)] = True
        return f"http://{self._hosts[0]}/{ticket}/{page}"

    def guarding(self, site: WSGIApplication) -> WSGIApplication:
        def guarded(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
            first, _, rest = environ["PATH_INFO"].removeprefix("/").partition("/")
            if self._is_ours(environ):
                if _same(first, self._token):
                    environ["SCRIPT_NAME"], environ["PATH_INFO"] = f"/{first}", f"/{rest}"
                    return site(environ, start_response)
                if self._tickets.pop(first, False):
                    return redirect(self.address + rest)(environ, start_response)
            refusal = "\n\n".join(say(lang, "app.refused") for lang in LANGUAGES)
            return PlainResponse(refusal, 403, _HEADERS, mimetype="text/plain")(environ, start_response)

        return guarded

    def _is_ours(self, environ: WSGIEnvironment) -> bool:
        """Another Host is a site whose name was pointed at this computer. Another Origin is a page of another site."""
        host = environ.get("HTTP_HOST")
        return host in self._hosts and environ.get("HTTP_ORIGIN") in (None, f"http://{host}")


def refuse_forged_form(form_token: str) -> None:
    if request.method not in _READS and not _same(request.form.get("form_token", ""), form_token):
        abort(403)


def add_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    return response


def _same(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode("utf-8", "replace"), secret.encode())
