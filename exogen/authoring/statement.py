"""An exercise's text, filled in for one student."""

import difflib
import re
import traceback
from collections.abc import Callable, Set
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import jinja2
import numpy as np

from exogen.authoring.model import Model
from exogen.authoring.option_order import Lettering
from exogen.authoring.plain_text import plain_text
from exogen.authoring.text import Excerpt, ExerciseText, QuestionText
from exogen.errors import ExogenError
from exogen.graph.errors import ModelError
from exogen.graph.node import Node, Role
from exogen.graph.solution import Solution
from exogen.graph.steps import Expression
from exogen.graph.values import Value, slot
from exogen.messages import say
from exogen.metrology.rounding import to_decimal
from exogen.metrology.units import ONE
from exogen.metrology.writing import Written
from exogen.notices import Notice, cause_and_remedy
from exogen.questions.base import Question, Words
from exogen.questions.choice import Choice
from exogen.uncertainty.handle import Handle


@dataclass(frozen=True)
class Blank(Written):
    """Stands for a number that is not known, such as a reading that the student has yet to take."""

    node: Node | None = None

    def figures(self, lang: str) -> list[str]:
        return ["………"]


@dataclass(frozen=True)
class Table:
    series: tuple[tuple[Node, list[Decimal]], ...]  # a series that is still to be taken has no numbers
    length: int = 0  # the room to leave for those


@dataclass(frozen=True)
class Image:
    svg: Callable[[], str]  # drawn only if a document needs it


Filling = Written | Table | Image


@dataclass(frozen=True)
class Passage:
    """Markdown in which `slot(i)` stands for `fillings[i]`: the same for a whole class, so converted once."""

    markdown: str
    fillings: tuple[Filling, ...] = ()
    source: Excerpt | None = None

    def plain(self, lang: str, numbers: bool = True) -> str:
        """Without `numbers`, it holds for every student."""

        def fill(match: re.Match[str]) -> str:
            filling = self.fillings[int(match[1])]
            return (filling.text(lang) if numbers else "…") if isinstance(filling, Written) else ""

        return re.sub(r"§(\d+)§", fill, plain_text(self.markdown, lang)).strip()


@dataclass(frozen=True)
class Prompt:
    question: Question
    body: Passage
    options: dict[str, Passage]
    docstring: str
    # Only a key needs the remark, and one that depends on the answer may cost a Monte-Carlo run.
    fill_remark: Callable[[], Passage | None]

    @cached_property
    def remark(self) -> Passage | None:
        return self.fill_remark()

    def words(self, lang: str) -> Words:
        options = {key: label.plain(lang) for key, label in self.options.items()}
        return Words(lang, options, self.remark.plain(lang) if self.remark else "")


@dataclass
class Statement:
    title: str
    blocks: list[Passage | Prompt] = field(default_factory=list)
    # What it shows outside the remarks: in words or tables, and in figures.
    written: set[Node] = field(default_factory=set)
    pictured: set[Node] = field(default_factory=set)
    ranks: dict[Node, int] = field(default_factory=dict)  # of the written ones, as they first come

    @property
    def printed(self) -> set[Node]:
        return self.written | self.pictured

    @property
    def prompts(self) -> dict[str, Prompt]:
        return {block.question.name: block for block in self.blocks if isinstance(block, Prompt)}


def fill_in(
    text: ExerciseText, model: Model, solution: Solution, lang: str, lettering: Lettering, lacking: Set[Node]
) -> Statement:
    """The readings that are `lacking` are left blank, with all that follows from them."""
    filler = _Filler(text, model, solution, lang, lettering, lacking)
    blocks = filler.statement.blocks
    for block in text.blocks:
        blocks.append(filler.passage(block) if isinstance(block, Excerpt) else filler.prompt(block))
    if unshown := [node for node in model.own_readings if node not in filler.statement.written]:
        first_question = next(rank for rank, block in enumerate(blocks) if isinstance(block, Prompt))
        blocks.insert(first_question, filler.room_for(unshown))
    return filler.statement


def mistake_text(
    text: ExerciseText, model: Model, solution: Solution, lang: str, code: str, lacking: Set[Node]
) -> tuple[str, str] | None:
    """The exercise's own words for a mistake: its title, and the advice."""
    if code not in text.mistakes:
        return None
    passage = _Filler(text, model, solution, lang, Lettering(), lacking).passage(text.mistakes[code], for_key=True)
    title, _, advice = passage.markdown.partition("\n")
    return Passage(title, passage.fillings).plain(lang).rstrip("."), Passage(advice, passage.fillings).plain(lang)


class _Filler:
    def __init__(
        self, text: ExerciseText, model: Model, solution: Solution, lang: str, lettering: Lettering, lacking: Set[Node]
    ) -> None:
        self.lacking = lacking
        self.text, self.model, self.solution, self.lang, self.lettering = text, model, solution, lang, lettering
        self.statement = Statement(text.title)
        self.fillings: list[Filling] = []
        self.for_key = False
        self.names: dict[str, Any] = {
            "table": self.table,
            "threshold": _Late(lambda: self.fill(Written(to_decimal(model.graph.convention.threshold)))),
            "own_readings": bool(model.own_readings),
            **model.variants,
            **{name: _Shown(node, self) for name, node in model.graph.named.items() if name.isidentifier()},
            **{name: _Late(lambda name=name: self.figure(name)) for name in model.drawings},  # type: ignore[misc]
        }

    def prompt(self, source: QuestionText) -> Prompt:
        question = self.model.questions[source.name]
        options = {key: self.passage(label) for key, label in source.options.items()}
        for key in question.keys(self.solution):
            if key not in options:
                label = question.default_label(key, self.lang)
                if label is None:
                    where = source.prompt
                    raise ExogenError.at(
                        where.file, "exercise.option-unlisted", where.line, name=source.name, option=key
                    )
                options[key] = Passage(label)
        if options:
            labels = {key: label.plain(self.lang) for key, label in options.items()}
            options = {key: options[key] for key in self.lettering.order(self.text, self.model, source, labels)}
        docstring = self.passage(source.docstring).plain(self.lang) if source.docstring else ""
        return Prompt(question, self.passage(source.prompt), options, docstring, lambda: self.remark(source))

    def remark(self, source: QuestionText) -> Passage | None:
        """That of a choice may test `answer`, the key of the right option. It may then have nothing to say."""
        if source.remark is None:
            return None
        question = self.model.questions[source.name]
        known = {}
        if isinstance(question, Choice):
            known["answer"] = question.right(self.solution) if all(map(self.is_known, question.nodes)) else ""
        passage = self.passage(source.remark, for_key=True, **known)
        return passage if passage.markdown else None

    def passage(self, source: Excerpt, for_key: bool = False, **known: str) -> Passage:
        self.fillings, self.for_key = [], for_key
        template = source.template
        try:
            text = template.render(known | self.names).strip()
            self._check_formulas(text)
            return Passage(text, tuple(self.fillings), source)
        except _NotKnown:
            return Passage("", (), source)
        except (jinja2.TemplateError, ModelError, TypeError, ArithmeticError) as error:
            frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == "<template>"]
            line = source.line + (frames[-1].lineno or 1) - 1 if frames else source.line
            raise ExogenError(source.file, *self._explain(error), line) from error

    def _check_formulas(self, text: str) -> None:
        outside_code = re.sub(r"```.*?```|`[^`]*`", "", text, flags=re.DOTALL)
        for formula in re.findall(r"\$\$.+?\$\$|(?<!\\)\$[^$]+\$", outside_code, flags=re.DOTALL):
            # A table stands between empty lines, and a lone $ in two paragraphs is no formula.
            tight = "\n\n" not in re.sub(r"\n\n§\d+§\n\n", "", formula)
            if tight and any(isinstance(self.fillings[int(i)], Table) for i in re.findall(r"§(\d+)§", formula)):
                raise ModelError.of("series-in-formula")

    def fill(self, filling: Filling) -> str:
        self.fillings.append(filling)
        return slot(len(self.fillings) - 1)

    def is_known(self, node: Node) -> bool:
        """Whether the student's own readings, if it follows from some, give it a value."""
        if not node.follows_own:
            return True
        try:
            return self.lacking.isdisjoint(node.reads) and bool(np.all(np.isfinite(self.solution.value(node))))
        except (ArithmeticError, ValueError, IndexError):
            return False

    def written(self, node: Node) -> Written:
        """The count of an own series is the advised one, but in a remark: a key repeats the hand-out's words."""
        self.reveal(node)
        if node.role is Role.COUNT and not self.for_key:
            return (self.solution.simulated or self.solution).written(node)
        if self.is_known(node):
            return self.solution.written(node)
        return Blank(Decimal(0), None, node.unit, node)

    def value(self, node: Node) -> Value:
        if node.follows_own and not self.for_key:
            raise ModelError.of("tests-own", name=node.name)
        if not self.is_known(node):
            raise _NotKnown
        return self.solution.value(node)

    def room_for(self, nodes: list[Node]) -> Passage:
        """For the own readings that the text does not show."""
        self.fillings, self.for_key = [], False
        singles = [f"${node.symbol.latex} = {self.fill(self.written(node))}$" for node in nodes if not node.is_series]
        tables = [self.table(_Shown(node, self)) for node in nodes if node.is_series]
        title = say(self.lang, "bench.your-readings")
        return Passage(f"**{title}** {' · '.join(singles)}{''.join(tables)}".strip(), tuple(self.fillings))

    def table(self, *columns: "_Shown") -> str:
        if not columns or not all(isinstance(column, _Shown) and column._node.is_series for column in columns):
            for column in columns:
                bool(column)  # an unknown name says so itself
            raise ModelError.of("table-series")
        nodes = [self.reveal(column._node) for column in columns]
        rows = tuple((node, self.solution.column(node) if self.is_known(node) else []) for node in nodes)
        if len({len(numbers) for node, numbers in rows if not node.follows_own}) > 1:
            raise ModelError.of("table-lengths")
        if all(not numbers and node.own and node.own.from_file for node, numbers in rows):
            names = (
                f"${node.symbol.latex}$" + (f" (${node.unit.latex}$)" if node.unit.factors else "") for node in nodes
            )
            return f"\n\n*{say(self.lang, 'bench.from-file', names=', '.join(names))}*\n\n"
        blank = [np.size(self.solution.value(node)) for node, numbers in rows if node.leaf and not numbers]
        return f"\n\n{self.fill(Table(rows, max(blank, default=0)))}\n\n"

    def figure(self, name: str) -> str:
        drawing = self.model.drawings[name]
        if any(node.follows_own for node in drawing.nodes):
            return ""  # the student has the real instrument
        if not self.for_key:
            on_its_scale = ("step", "graduation", "full_scale")
            shown = (node.stated[name] for node in drawing.nodes for name in on_its_scale if name in node.stated)
            self.statement.pictured.update(drawing.nodes, shown)
        return self.fill(Image(lambda: drawing.svg(self.solution, self.lang)))

    def reveal(self, node: Node) -> Node:
        """A statement shows readings only, so that it cannot give an answer away."""
        if node.hidden:
            raise ModelError.of("prints-true-value", name=node.name)
        if not self.for_key:
            if node.is_drawn:
                raise ModelError.of("prints-drawn", name=node.name)
            if not (node.leaf or (node.exact and not node.asked and node.inputs[0].leaf)):
                raise ModelError.of("prints-answer", name=node.name)
            self.statement.written.add(node)
            self.statement.ranks.setdefault(node, len(self.statement.ranks))
        return node

    def _explain(self, error: Exception) -> tuple[str, str]:
        if isinstance(error, ModelError):
            return error.cause, error.remedy
        unknown = re.fullmatch(r"'(\w+)' is undefined", str(error))
        if not unknown:
            return cause_and_remedy("exercise.template-fault", error=str(error))
        close = difflib.get_close_matches(unknown[1], self.names, 1)
        hint = (
            Notice("exercise.did-you-mean", name=close[0])
            if close
            else Notice("exercise.model-has", names=", ".join(self.names))
        )
        return cause_and_remedy("exercise.nothing-named", name=unknown[1], hint=hint)


class _NotKnown(Exception):
    """A remark tests a value that the student's readings do not give, so it is left out."""


@dataclass
class _Late:
    text: Callable[[], str]

    def __str__(self) -> str:
        return self.text()


class _Shown:
    """What `{{ V }}` stands for."""

    def __init__(self, node: Node, filler: _Filler) -> None:
        self._node, self._filler = node, filler

    def __str__(self) -> str:
        filler = self._filler
        if self._node.is_series:
            return filler.table(self)
        return filler.fill(filler.written(self._node))

    def __getitem__(self, key: int | str) -> Any:
        return getattr(self, key) if isinstance(key, str) else _Shown(Handle(self._node)[key].node, self._filler)

    def __getattr__(self, name: str) -> Any:
        node, filler = self._node, self._filler
        if name.startswith(("_", "jinja_")):
            raise AttributeError(name)
        if name in node.stated:
            return _Shown(node.stated[name], filler)
        if name in ("u", "relative_u", "mean", "s", "sigma", "n"):
            return _Shown(getattr(Handle(node), name).node, filler)
        if name == "symbol":
            return node.symbol.latex
        if name == "unit":
            return str(node.unit)
        if name == "formula" and isinstance(node.step, Expression):
            return node.step.latex
        if name == "number":
            return filler.fill(replace(filler.written(node), unit=ONE))
        if name == "value" and not node.hidden:
            return filler.value(node)
        known = ", ".join([*node.stated, "symbol", "unit", "number", "value"])
        raise ModelError.of("no-attribute", name=node.name, attribute=name, known=known)
