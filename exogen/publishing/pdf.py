"""Compiling documents with Typst."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.resources import files
from typing import Any

import jinja2
import typst

from exogen.publishing.templating import text_templates
from exogen.publishing.typst_math import string

# Past Latin, Greek, Cyrillic, Hebrew and the usual signs, the fonts that come with Typst give out.
_OTHER_SCRIPT = re.compile(r"[\u0530-\u058f\u0600-\u1dff\u2e80-\ufaff\ufb50-\ufffc\U00010000-\U0010ffff]")
# Evaluated as a string, a passage does not know its place in the file: Typst can reuse a classmate's layout of it.
_MAIN = b'#eval(read("body.typ"), mode: "markup")'


@cache
def templates() -> jinja2.Environment:
    environment = text_templates()
    environment.filters["string"] = string
    return environment


def compile_pdf(source: str, pictures: Mapping[str, bytes]) -> bytes:
    return _compile(source, pictures, pdf_tags=False, timestamp=0)


def compile_png(picture: bytes, suffix: str = ".svg") -> bytes:
    source = f'#set page(width: auto, height: auto, margin: 2pt)\n#image("picture{suffix}")'
    return _compile(source, {f"picture{suffix}": picture}, format="png", ppi=144)


def unprintable(texts: Iterable[str]) -> list[str]:
    """Those that hold a character which no font here can show."""
    return [text for text in dict.fromkeys(texts) if not all(map(_has_glyph, re.findall(r"[^\x00-\u017f]", text)))]


@cache
def _has_glyph(sign: str) -> bool:
    # Typst draws an empty box without a word, unless PDF/A is asked for, which forbids it.
    source = f"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#{string(sign)}"
    try:
        _compile(source, {}, pdf_standards="a-2b")
    except typst.TypstError:
        return False
    return True


def _compile(source: str, pictures: Mapping[str, bytes], **options: Any) -> bytes:
    layout = {"layout.typ": _layout(), "main.typ": _MAIN, "body.typ": source.encode(), **pictures}
    output = _compiler(bool(_OTHER_SCRIPT.search(source))).compile(layout, **options)
    assert isinstance(output, bytes)
    return output


@cache
def _layout() -> bytes:
    return (files("exogen.templates") / "layout.typ").read_bytes()


@cache
def _compiler(system_fonts: bool) -> Any:
    """Looking through the computer's own fonts is slow, and makes pages differ from one computer to the next."""
    return typst.Compiler(ignore_system_fonts=not system_fonts)
