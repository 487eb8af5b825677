"""One work's answers on paper, from all the tables that hold some."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from exogen.assignment.sheet import Sheet
from grader.submissions.models import Answer, Submission
from grader.submissions.store import Entry


@dataclass
class Typed:
    """What one table says of one question."""

    entry: Entry
    texts: list[str] = field(default_factory=list)  # all different
    altered: bool = False  # by the spreadsheet

    @property
    def text(self) -> str:
        return " | ".join(self.texts)

    def add(self, text: str) -> None:
        if text and not any(same_answer(text, other) for other in self.texts):
            self.texts.append(text)


@dataclass(frozen=True)
class PaperAnswers:
    by_question: dict[str, list[Typed]]  # by id, a table each, the latest last
    unknown: list[str]  # the names that are no question's

    @classmethod
    def gather(cls, papers: Iterable[tuple[Entry, Submission]], sheet: Sheet) -> "PaperAnswers":
        """A table may name one student, or one question, in several ways; and partners share their answers."""
        tables: dict[str, dict[str, Typed]] = defaultdict(dict)
        unknown = []
        for entry, paper in papers:
            for name in {**paper.answers, **paper.garbled}:
                if sheet.find_reading(name):
                    continue
                item = sheet.find(name)
                if item is None:
                    unknown.append(name)
                    continue
                typed = tables[item.id].setdefault(entry.head.file, Typed(entry))
                typed.altered |= name in paper.garbled
                for text in (*(answer.text for answer in paper.answers.get(name, [])), paper.garbled.get(name, "")):
                    typed.add(text)
        filled = {id_: [typed for typed in own.values() if typed.texts] for id_, own in tables.items()}
        return cls({id_: own for id_, own in filled.items() if own}, unknown)

    def write_over(self, whole: Submission) -> None:
        """The latest table replaces the notebook's answer. Between two rows of one table there is no choosing."""
        for id_, (*_, typed) in self.by_question.items():
            whole.answers[id_] = [Answer(text=typed.text, origin="paper", cell=len(whole.cells) + 1)]
            whole.contested.pop(id_, None)
            whole.garbled.pop(id_, None)
            if typed.altered or len(typed.texts) > 1:
                whole.garbled[id_] = typed.text


def same_answer(one: str, other: str) -> bool:
    return "".join(one.split()) == "".join(other.split())
