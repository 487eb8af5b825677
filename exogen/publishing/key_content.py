"""What a key says of a question besides its steps, whatever the medium: its comments, and the expected answer."""

from dataclasses import dataclass, replace

from exogen.assignment.sheet import Item
from exogen.authoring.statement import Image, Passage, Table
from exogen.graph.values import Math, slot
from exogen.messages import say
from exogen.metrology.writing import Written
from exogen.publishing.pictures import picture_asked
from exogen.questions.choice import Choice, letter
from exogen.questions.column import MOST_ROWS, Column
from exogen.questions.plot import Plot


@dataclass(frozen=True)
class Option:
    letter: str  # empty if the sheet lists none
    label: Passage


@dataclass(frozen=True)
class Code:
    source: str


Answer = Passage | Math | Table | Image | Option | Code | str


class _LikeAReading(Written):
    """(0.777 ± 0.034) µF, with no power of ten where the statement's 0.68 µF and the steps have none."""

    @property
    def power(self) -> int:
        reading = Written(max(abs(self.value), self.uncertainty or self.value))
        return super().power if reading.power else 0


def like_a_reading(number: Written) -> Written:
    return _LikeAReading(number.value, number.uncertainty, number.unit)


def comments(item: Item) -> list[Passage]:
    """What follows the steps: the reasoning, and what other methods give."""
    if item.obstacle:
        return []
    words = say(item.lang, "key.also-accepted", answer=slot(0))
    others = item.question.other_answers(item.part.solution)
    return [*map(Passage, _reasoning(item)), *(Passage(words, (like_a_reading(other),)) for other in others)]


def remark(item: Item) -> Passage | None:
    """The author's. That of a free text stands as its expected answer instead."""
    return None if item.question.kind == "text" else item.prompt.remark


def remark_comes_last(item: Item) -> bool:
    """It comments on a choice once that is made, and introduces a calculation."""
    return item.question.takes_options


def expected(item: Item) -> Answer:
    question, solution = item.question, item.part.solution
    if question.kind == "text" and item.prompt.remark:
        return item.prompt.remark
    if item.obstacle:
        return say(item.lang, "bench.key-none", cause=item.obstacle.text(item.lang))
    if boxed := question.boxed(solution):
        return replace(boxed, numbers=tuple(map(like_a_reading, boxed.numbers)))
    if isinstance(question, Column):
        return Table(((question.node, question.written(solution)[:MOST_ROWS]),))
    if isinstance(question, Plot):
        return Image(lambda: picture_asked(question).draw(solution, item.lang))
    if isinstance(question, Choice):
        right, options = question.right(solution), item.prompt.options
        return Option(letter(options, right) if question.lists_options else "", options[right])
    answer = question.answer(solution, item.words)
    return Code(answer) if question.kind == "function" else answer


def _reasoning(item: Item) -> list[str]:
    question, solution, lang = item.question, item.part.solution, item.lang
    lines = [*question.reasoning(solution, lang), *_option_notes(item)]
    if isinstance(question, Choice) and (tied := question.tied(solution)):
        options = item.prompt.options
        names = [f"**{letter(options, key)})**" if question.lists_options else key for key in options if key in tied]
        lines.append(say(lang, "bench.key-tie", first=", ".join(names[:-1]), last=names[-1]))
    return lines


def _option_notes(item: Item) -> list[str]:
    options, notes = item.prompt.options, item.question.option_notes(item.part.solution, item.lang)
    return [f"**{letter(options, key)})** {notes[key]}" for key in options if key in notes]
