"""One student's worksheet: their part of each exercise, and the questions that count."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from exogen.assignment.settings import Settings
from exogen.authoring.own_readings import OwnReading, Problem
from exogen.authoring.part import Part
from exogen.authoring.statement import Prompt, mistake_text
from exogen.messages import catalogue, say
from exogen.own_readings import obstacles
from exogen.own_readings.parts import with_readings
from exogen.own_readings.taken import Taken
from exogen.questions.base import Question, Words


@dataclass(frozen=True, eq=False)
class Item:
    """A question on a sheet."""

    id: str  # "acid-base-titration.measured"
    number: str  # "2.7"
    points: float
    counts: bool  # False once the teacher has dropped it from sheets that were already printed
    part: Part
    question: Question
    lang: str

    @property
    def prompt(self) -> Prompt:
        return self.part.statement(self.lang).prompts[self.question.name]

    @cached_property
    def words(self) -> Words:
        return self.prompt.words(self.lang)

    @property
    def wording(self) -> str:
        return self.prompt.body.plain(self.lang)

    @cached_property
    def obstacle(self) -> Problem | None:
        """Why the student's own readings give this question no key. Its answer must then be neither shown nor used."""
        return obstacles.obstacle(self.part, self.question)

    @property
    def doubt(self) -> Problem | None:
        return obstacles.doubt(self.part, self.question)

    @property
    def is_telling(self) -> bool:
        return obstacles.is_telling(self.part, self.question)

    @property
    def exercise_questions(self) -> Collection[Question]:
        return self.part.model.questions.values()

    def describe_mistake(self, code: str) -> tuple[str, str]:
        """What the student did, and what to do instead. An exercise's own words come first."""
        part, usual = self.part, catalogue("mistakes", self.lang)
        own = mistake_text(part.exercise.text(self.lang), part.model, part.solution, self.lang, code, part.lacking)
        return own or (usual.get(code, code), usual.get(f"{code}-advice", ""))


@dataclass(eq=False)
class Sheet:
    code: str
    names: Sequence[str]  # several for a team
    settings: Settings
    parts: list[Part]
    # The questions that were printed, by exercise. Left out, they are those that the settings keep.
    printed: Mapping[str, Collection[str]] | None = None

    @property
    def lang(self) -> str:
        return self.settings.language

    @property
    def title(self) -> str:
        return self.settings.title or say(self.lang, "worksheet.default-title")

    @cached_property
    def printed_items(self) -> list[Item]:
        items = []
        for rank, part in enumerate(self.parts, 1):
            exercise = part.exercise.name
            kept = [name for name in part.model.questions if f"{exercise}.{name}" not in self.settings.drop]
            printed = kept if self.printed is None else self.printed[exercise]
            for number, name in enumerate(printed, 1):
                if question := part.model.questions.get(name):
                    id_ = f"{exercise}.{name}"
                    points = self.settings.points.get(id_, question.points)
                    items.append(Item(id_, f"{rank}.{number}", points, name in kept, part, question, self.lang))
        return items

    @cached_property
    def items(self) -> list[Item]:
        return [item for item in self.printed_items if item.counts]

    def find(self, name: str) -> Item | None:
        """The question with that id, or that number: 2.3, 2,3 or Q2.3."""
        wanted = name.casefold().replace(" ", "")
        number = wanted.removeprefix("question").removeprefix("q").replace(",", ".")
        return next((i for i in self.printed_items if wanted == i.id.casefold() or number == i.number), None)

    @cached_property
    def own_readings(self) -> dict[str, OwnReading]:
        """By id, such as "pendulum.T". There are none for homework."""
        return {f"{part.exercise.name}.{node.name}": own for part in self.parts for node, own in part.own.items()}

    def find_reading(self, name: str) -> str | None:
        """The id of the own reading that a table calls so: pendulum.T, or T if no other exercise has one.

        Where a question has that very id, the reading is written "reading pendulum.T".
        """
        bare = re.sub(r"(?i)^(?:reading|mesure)\s+", "", name.strip())
        if bare == name.strip() and any(item.id == bare for item in self.printed_items):
            return None
        for same in (str, str.casefold):
            found = [id_ for id_ in self.own_readings if same(bare) in (same(id_), same(id_.rpartition(".")[2]))]
            if found or self.find(name):
                return found[0] if len(found) == 1 else None
        return None

    def with_readings(self, taken: Mapping[str, Taken]) -> "Sheet":
        """The same sheet on these own readings, by id, and no others."""
        if not self.own_readings:
            return self
        parts = []
        for part in self.parts:
            ids = {node.name: f"{part.exercise.name}.{node.name}" for node in part.own}
            given = {name: taken[id_] for name, id_ in ids.items() if id_ in taken}
            parts.append(with_readings(part.drawn or part, given, self.lang))
        return replace(self, parts=parts)

    def items_of(self, part: Part) -> dict[str, Item]:
        return {item.question.name: item for item in self.items if item.part is part}

    @property
    def max_points(self) -> float:
        return sum(item.points for item in self.items)
