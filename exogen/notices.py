"""Errors and warnings for the teacher, as keys with values. Their words are in templates/notices/<topic>.en.toml."""

import tomllib
from collections.abc import Mapping
from functools import cache, partial
from importlib.resources import files
from typing import Any, Self


class Notice(str):
    """The English sentence, which remembers its key and values so that it can be said in another language.

    It is a `str` because scripts read `warnings`, `cause` and `remedy` as text. A value may be another notice.

    >>> Notice("model.name-twice.cause", name="V")
    'the name V is used twice'
    """

    key: str
    values: Mapping[str, object]

    def __new__(cls, key: str, /, **values: object) -> Self:
        topic, name = key.split(".", 1)
        notice = super().__new__(cls, wordings(topic)[name].format(**values))
        notice.key, notice.values = key, values
        return notice

    def __reduce__(self) -> tuple[Any, ...]:
        # Worker processes hand notices back.
        return partial(Notice, self.key, **self.values), ()


def cause_and_remedy(key: str, /, **values: object) -> tuple[Notice, Notice]:
    """The two halves of an error, `key.cause` and `key.remedy`."""
    return Notice(f"{key}.cause", **values), Notice(f"{key}.remedy", **values)


@cache
def wordings(topic: str) -> dict[str, str]:
    """By name. A warning is one sentence; an error is a table of two, named `name.cause` and `name.remedy`."""
    source = files("exogen.templates") / "notices" / f"{topic}.en.toml"
    flat: dict[str, str] = {}
    for name, entry in tomllib.loads(source.read_text(encoding="utf-8")).items():
        flat |= {name: entry} if isinstance(entry, str) else {f"{name}.{half}": text for half, text in entry.items()}
    return flat
