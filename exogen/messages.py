"""What students and teachers read, from templates/messages/<topic>.<language>.toml."""

import re
import tomllib
from functools import cache, lru_cache
from importlib import import_module
from pathlib import Path
from typing import Literal

Language = Literal["fr", "en"]
LANGUAGES: tuple[Language, ...] = ("fr", "en")
TEMPLATES = Path(import_module("exogen.templates").__path__[0])  # importlib.resources would slow --help down


def say(lang: str, key: str, /, **values: object) -> str:
    """The message `topic.name`, with its `{fields}` filled in. The values are never reinterpreted."""
    topic, name = key.split(".", 1)
    return catalogue(topic, lang)[name].format(**values)


@cache
def catalogue(topic: str, lang: str) -> dict[str, str]:
    source = TEMPLATES / "messages" / f"{topic}.{lang}.toml"
    messages = tomllib.loads(source.read_text(encoding="utf-8"))
    return {name: typeset(text, lang, quotes=False) for name, text in messages.items()}


@lru_cache(maxsize=4096)
def typeset(text: str, lang: str, quotes: bool = True) -> str:
    """Curl apostrophes and quotes, and keep a unit or French punctuation on its line: authors type plain signs."""
    text = re.sub(r"(?<=\w)'(?=[\w{*]|$)", "’", text)
    text = re.sub(r"(?<=\d) (?=[%Ω°]|(?:[nµmck]?[mLVA]|[kMG]?Hz)\b)", "\u00a0", text)
    if quotes:
        text = re.sub(r'(?<![^\s(])"(\w[^"]*)"(?!\w)', r"« \1 »" if lang == "fr" else r"“\1”", text)
    if lang == "fr":
        text = re.sub(r" ([:;?!»%])", "\u00a0\\1", text).replace("« ", "«\u00a0")
    return text


class Message(str):
    """A message in the assignment's language, which the terminal can say in the teacher's."""

    key: str
    values: dict[str, object]

    @classmethod
    def of(cls, lang: str, key: str, /, **values: object) -> "Message":
        message = cls(say(lang, key, **values))
        message.key, message.values = key, values
        return message

    def in_language(self, lang: str) -> str:
        return say(lang, self.key, **self.values)


class Explained(Exception):
    """A refusal whose reason may be shown in a key or a report, so in either language."""

    def __init__(self, key: str, values: dict[str, object] | None = None) -> None:
        super().__init__(key, values)
        self.key, self.values = key, values or {}

    def reason(self, lang: str) -> str:
        return say(lang, self.key, **self.values)

    in_language = reason  # for `notices.said`

    def __str__(self) -> str:
        return self.reason("en")
