"""A browser without a browser: it fetches pages from the test's own server, and sends their forms as they stand."""

import html
import http.client
import re
import time
from dataclasses import dataclass
from html.parser import HTMLParser
from urllib.parse import urljoin, urlsplit

from werkzeug.datastructures import MultiDict
from werkzeug.test import encode_multipart


class Forms(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.forms = []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.forms.append((given["action"], {}))
        elif tag == "input" and "name" in given and given.get("type") != "file":
            if given.get("type") != "checkbox":
                self.forms[-1][1][given["name"]] = given.get("value") or ""
            elif "checked" in given:
                self.forms[-1][1][given["name"]] = given.get("value", "on")
        elif tag == "select":
            self.select = given.get("name")
        elif tag == "option" and self.select and ("selected" in given or self.select not in self.forms[-1][1]):
            self.forms[-1][1][self.select] = given["value"]


@dataclass
class Page:
    address: str
    status: int
    headers: dict
    content: bytes

    @property
    def source(self):
        return self.content.decode()

    @property
    def text(self):
        return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", self.source)).split())

    def form(self, ending, holding=""):
        return next((a, f) for a, f in Forms(self.source).forms if a.endswith(ending) and holding in str(f))

    def link(self, holding):
        return html.unescape(next(href for href in re.findall(r'href="([^"]*)"', self.source) if holding in href))

    def send(self, ending, holding="", **typed):
        action, fields = self.form(ending, holding)
        sent = {name: value for name, value in (fields | typed).items() if value is not None}
        return visit(urljoin(self.address, action), sent)

    def follow(self, holding):
        return visit(urljoin(self.address, self.link(holding)))


def request(address, fields=None, **headers):
    parts, body = urlsplit(address), None
    assert parts.hostname == "127.0.0.1"
    if fields is not None:
        boundary, body = encode_multipart(MultiDict(fields))
        headers["Content-Type"] = f"multipart/form-data; boundary={boundary}"
    connection = http.client.HTTPConnection(parts.hostname, parts.port, timeout=120)
    connection.request("GET" if fields is None else "POST", f"{parts.path}?{parts.query}", body, headers)
    response = connection.getresponse()
    page = Page(address, response.status, dict(response.headers), response.read())
    connection.close()
    return page


def visit(address, fields=None):
    """Through redirections and progress, to the page that stays."""
    page = request(address, fields)
    while "Location" in page.headers or b"data-progress" in page.content:
        time.sleep(0 if "Location" in page.headers else 0.05)
        page = request(urljoin(page.address, page.headers.get("Location", page.address)))
    return page
