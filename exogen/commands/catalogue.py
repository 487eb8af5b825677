"""`exogen list`: the exercises that come with exogen."""

from dataclasses import dataclass

from exogen.authoring.catalogue import catalogue_folders
from exogen.authoring.text import read_exercise_text
from exogen.errors import ExogenError
from exogen.messages import LANGUAGES


@dataclass(frozen=True)
class Listed:
    name: str
    title: str
    languages: list[str]
    level: str
    duration: int  # in minutes
    summary: str


def catalogue(lang: str = "fr") -> list[Listed]:
    if lang not in LANGUAGES:
        raise ExogenError.at(None, "commands.no-catalogue", lang=lang)
    listed = []
    for name, folder in catalogue_folders().items():
        text = read_exercise_text(folder / f"{lang}.md")
        languages: list[str] = [own for own in LANGUAGES if (folder / f"{own}.md").is_file()]
        facts = text.facts
        listed.append(Listed(name, text.title, languages, facts["level"], int(facts["duration"]), facts["summary"]))
    return listed
