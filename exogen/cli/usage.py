"""Typer's own words in the teacher's language. It cannot be given any, so its English is recognised and replaced."""

import io
import re
import sys
from typing import Any

from typer.core import TyperCommand, TyperGroup

from exogen.cli import console
from exogen.language import teacher_language
from exogen.notices import Notice, wordings

_PYTHON_TYPE = re.compile(r"<(?:path|str|int|list\[\w+\])>")  # which recent versions show beside an argument


class Command(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return _translated_help(super().get_help(ctx))


class Group(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        return _translated_help(super().get_help(ctx))


def is_wrong_call(error: Exception) -> bool:
    """Some versions of Typer raise Click's exceptions, and others those of a private copy."""
    return hasattr(error, "format_message")


def refuse(error: Any) -> None:
    """The usage, where to find help, and what is wrong with the call."""
    if teacher_language() == "en" or type(error).__name__ == "NoArgsIsHelpError":
        error.show()
        return
    shown = io.StringIO()
    error.show(shown)
    for line in shown.getvalue().partition("Error: ")[0].splitlines():
        print(console.told(_recognised(_translated_help(line), "try")), file=sys.stderr)
    console.fail(_recognised(error.format_message(), "error-"))


def _translated_help(text: str) -> str:
    if teacher_language() == "en":
        return text
    for name, english in wordings("usage").items():
        if name.startswith(("heading-", "word-")):
            text = re.sub(_pattern(english), console.told(Notice(f"usage.{name}")), text)
    return _PYTHON_TYPE.sub(lambda found: " " * len(found[0]), text)


def _recognised(text: str, kind: str) -> str:
    """The first notice of that kind whose English is this text, or else the text."""
    for name, english in wordings("usage").items():
        if name.startswith(kind) and (found := re.fullmatch(_pattern(english), text, re.DOTALL)):
            return Notice(f"usage.{name}", english="", **found.groupdict())
    return text


def _pattern(wording: str) -> str:
    """A line may break at any space, and a field stands for any text."""
    pattern = re.escape(wording).replace(r"\ ", r"\s+").replace(r"\{english\}", ".*?")
    return re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>.+?)", pattern)
