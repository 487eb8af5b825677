"""All that the teacher is told, as keys with values. The words are in templates/notices/<topic>.<language>.toml.

A wording is a format string, with these additions:

- `{count:# sheet|# sheets}` takes the singular or the plural, and `#` stands for the number;
- `{name!r}` stands between the language's quotation marks, and a float takes its decimal sign;
- a list is joined by commas;
- French is typed with plain spaces and apostrophes, and typeset when it is read.
"""

import re
import tomllib
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cache, partial, reduce
from string import Formatter
from typing import Any, Self

from exogen.messages import TEMPLATES


class Notice(str):
    """The English sentence, which remembers its key and values so that it can be said in another language.

    It is a `str` because scripts read `warnings`, `cause` and `remedy` as text. A value may be another notice, or an
    error. Whatever makes a new text of it (an f-string, `join`, `str`) keeps only the English.

    >>> Notice("model.name-twice.cause", name="V")
    'the name V is used twice'
    """

    key: str
    values: Mapping[str, object]

    def __new__(cls, key: str, /, **values: object) -> Self:
        notice = super().__new__(cls, _Wording("en").fill(key, values))
        notice.key, notice.values = key, values
        return notice

    def in_language(self, lang: str) -> str:
        return _Wording(lang).fill(self.key, self.values)

    def __reduce__(self) -> tuple[Any, ...]:
        # Worker processes hand notices back.
        return partial(Notice, self.key, **self.values), ()


def said(what: object, lang: str) -> str:
    """A notice, an error or a progress label in that language. Any other text comes back as it is."""
    if hasattr(what, "in_language"):
        return str(what.in_language(lang))
    if isinstance(what, Exception):
        return said(words_of(what), lang)
    if isinstance(what, list):
        return ", ".join(said(one, lang) for one in what)
    return str(what)


def words_of(error: Exception) -> str:
    """`str(error)`, but the notice itself if the error was raised with one."""
    return error.args[0] if len(error.args) == 1 and isinstance(error.args[0], Notice) else str(error)


def cause_and_remedy(key: str, /, **values: object) -> tuple[Notice, Notice]:
    """The two halves of an error, `key.cause` and `key.remedy`."""
    return Notice(f"{key}.cause", **values), Notice(f"{key}.remedy", **values)


def clauses(parts: Iterable[str]) -> str:
    """A few texts that hold commas of their own, joined by semicolons."""
    first, *others = list(parts) or [""]
    return reduce(lambda before, after: Notice("errors.clauses", before=before, after=after), others, first)


@cache
def wordings(topic: str, lang: str = "en") -> dict[str, str]:
    """By name. A warning is one sentence; an error is a table of two, named `name.cause` and `name.remedy`."""
    source = TEMPLATES / "notices" / f"{topic}.{lang}.toml"
    if lang != "en" and not source.is_file():
        return {}
    flat: dict[str, str] = {}
    for name, entry in tomllib.loads(source.read_text(encoding="utf-8")).items():
        flat |= {name: entry} if isinstance(entry, str) else {f"{name}.{half}": text for half, text in entry.items()}
    return {name: _typeset_french(text) for name, text in flat.items()} if lang == "fr" else flat


def _typeset_french(text: str) -> str:
    """Narrower than the rule for sheets: these texts quote code, such as `::: remark` or `{% %}`, to be copied."""
    text = re.sub(r"(?<=\w)'(?=[\w{«]|$)", "’", text)
    return re.sub(r" (»|[:;?!%](?=[\s,.)]|$))", "\u00a0\\1", text).replace("« ", "«\u00a0")


class _Wording(Formatter):
    def __init__(self, lang: str) -> None:
        self.lang = lang

    def fill(self, key: str, values: Mapping[str, object]) -> str:
        topic, name = key.split(".", 1)
        # A warning in English is of more use than a crash over a missing translation.
        return self.vformat(wordings(topic, self.lang).get(name) or wordings(topic, "en")[name], (), values)

    def convert_field(self, value: Any, conversion: str | None) -> Any:
        if conversion == "r" and self.lang == "fr" and isinstance(value, str):
            return f"«\u00a0{said(value, self.lang)}\u00a0»"
        return super().convert_field(value, conversion)

    def format_field(self, value: Any, format_spec: str) -> str:
        if "|" in format_spec:
            singular, plural = format_spec.split("|")
            is_singular = abs(value) < 2 if self.lang == "fr" else value == 1
            return (singular if is_singular else plural).replace("#", self.format_field(value, ""))
        if isinstance(value, str | list | Exception) or hasattr(value, "in_language"):
            return format(said(value, self.lang), format_spec)
        text = format(value, format_spec)
        if self.lang == "fr" and isinstance(value, int | float | Decimal):
            return text.replace(",", "\u00a0").replace(".", ",").replace("%", "\u00a0%")
        return text
