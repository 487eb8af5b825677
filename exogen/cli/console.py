"""What reaches the terminal. Messages are plain text: a name is never read as markup, nor a path folded."""

import codecs
import io
import json
import re
import sys
import time
import unicodedata
from collections.abc import Iterable, Iterator
from typing import TypeVar

from exogen.language import teacher_language
from exogen.notices import Notice, said

T = TypeVar("T")

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_PLAIN = {
    "±": "+/-",
    "×": "x",
    "−": "-",
    "⁻": "-",
    "·": ".",
    "’": "'",
    "“": '"',
    "”": '"',
    "«": '"',
    "»": '"',
    "–": "-",
    "œ": "oe",
    "Œ": "OE",
    "χ": "chi",
    "π": "pi",
    "°": "deg",
    "Ω": "ohm",
    "√": "sqrt",
}
_QUIET_SECONDS = 3  # between two lines of progress, where there is no terminal to draw a bar on


def tolerate_legacy_encodings() -> None:
    """A sign that the console's code page lacks is spelt out, not a crash."""
    codecs.register_error("spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell")


def told(text: str) -> str:
    """In the teacher's language, and without the control characters that a file's name may bring."""
    return _CONTROL.sub("?", said(text, teacher_language()))


def show(*lines: str, indent: int = 0) -> None:
    for line in lines:
        print(" " * indent + told(line))


def show_json(data: object) -> None:
    print(json.dumps(data, indent=1))


def warn(warnings: Iterable[str], indent: int = 0) -> None:
    show(*(Notice("terminal.warning", text=warning) for warning in warnings), indent=indent)


def fail(message: str) -> None:
    print(told(Notice("terminal.error", text=message)), file=sys.stderr)


def progress(label: str, total: int | None, items: Iterable[T], /) -> Iterator[T]:
    if total != 0 and sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import track

        yield from track(items, told(label), total, console=Console(stderr=True), transient=True)
        return
    last = time.monotonic()
    for done, item in enumerate(items, 1):
        if time.monotonic() - last > _QUIET_SECONDS:
            line = Notice("terminal.progress-of" if total else "terminal.progress", label=label, done=done, total=total)
            print(told(line), file=sys.stderr, flush=True)
            last = time.monotonic()
        yield item


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    signs = "".join(_PLAIN.get(sign, sign) for sign in error.object[error.start : error.end])
    bare = "".join(sign for sign in unicodedata.normalize("NFKD", signs) if not unicodedata.combining(sign))
    return bare.replace("μ", "u").encode("ascii", "replace").decode(), error.end
