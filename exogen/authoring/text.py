"""Reading fr.md or en.md into its title, passages and questions."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from urllib.parse import unquote

import jinja2

from exogen.errors import ExogenError
from exogen.files import read_text

_JINJA = jinja2.Environment(undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
_FENCE = re.compile(r":::+\s*(\S*)\s*(\S*)\s*")
_OPTION = re.compile(r"[-*] \[([\w-]+)\] +(.*)")
_FACTS = ("summary", "level", "duration")


@dataclass
class Excerpt:
    """A stretch of Jinja2 Markdown, and where it stands."""

    file: Path
    line: int
    lines: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "\n".join(self.lines)

    def line_with(self, words: str) -> int:
        return self.line + next((i for i, line in enumerate(self.lines) if words in line), 0)

    def picture(self, name: str) -> Path:
        """The file that `![...](name)` stands for."""
        path = self.file.parent / unquote(name)
        if not path.is_file() or path.suffix.lower() not in (".svg", ".png", ".jpg", ".jpeg"):
            raise ExogenError.at(self.file, "exercise.picture-missing", self.line_with(name), name=name)
        return path

    @cached_property
    def template(self) -> jinja2.Template:
        try:
            return _JINJA.from_string(self.text)
        except jinja2.TemplateSyntaxError as error:
            line = self.line + error.lineno - 1
            raise ExogenError.at(self.file, "exercise.template-syntax", line, error=str(error.message)) from error


@dataclass
class QuestionText:
    name: str
    prompt: Excerpt
    options: dict[str, Excerpt] = field(default_factory=dict)
    remark: Excerpt | None = None
    docstring: Excerpt | None = None


@dataclass
class ExerciseText:
    file: Path
    title: str = ""
    facts: dict[str, str] = field(default_factory=dict)  # summary, level, duration
    blocks: list[Excerpt | QuestionText] = field(default_factory=list)
    mistakes: dict[str, Excerpt] = field(default_factory=dict)  # a title line, then the advice

    @property
    def questions(self) -> dict[str, QuestionText]:
        return {block.name: block for block in self.blocks if isinstance(block, QuestionText)}

    @property
    def excerpts(self) -> list[Excerpt]:
        """Its passages, prompts, remarks and words for mistakes."""
        found = list(self.mistakes.values())
        for block in self.blocks:
            found += [block] if isinstance(block, Excerpt) else filter(None, (block.prompt, block.remark))
        return found


def read_exercise_text(file: Path) -> ExerciseText:
    text = ExerciseText(file)
    lines = list(enumerate(read_text(file).split("\n"), 1))
    current: Excerpt | None = None
    opened: tuple[int, QuestionText | None] | None = None
    for number, line in _after_heading(text, lines):
        fence = _FENCE.fullmatch(line.strip())
        question = opened and opened[1]
        if fence is None:
            option = _OPTION.fullmatch(line.strip())
            if option and question and current is question.prompt:
                question.options[option[1]] = Excerpt(file, number, [option[2]])
            elif current is not None:
                current.lines.append(line)
            elif line.strip():
                text.blocks.append(current := Excerpt(file, number, [line]))
            continue
        word, name = fence.groups()
        current = Excerpt(file, number + 1)
        if word in ("question", "mistake") and opened:
            raise _unclosed(file, opened[0])
        if word == "question" and name:
            if name in text.questions:
                raise ExogenError.at(file, "exercise.question-twice", line=number, name=name)
            text.blocks.append(question := QuestionText(name, current))
            opened = number, question
        elif word == "mistake" and name:
            text.mistakes[name], opened = current, (number, None)
        elif word in ("remark", "docstring") and question:
            setattr(question, word, current)
        elif not word and opened:
            current = opened = None
        else:
            raise ExogenError.at(file, "exercise.unknown-fence", number, text=line.strip())
    if opened:
        raise _unclosed(file, opened[0])
    return text


def _after_heading(text: ExerciseText, lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Take the facts between two lines of dashes, if any, then the title."""
    in_facts = False
    for index, (number, line) in enumerate(lines):
        if line.strip() == "---":
            in_facts = not in_facts
        elif in_facts and line.strip():
            key, _, value = (part.strip() for part in line.partition(":"))
            if key not in _FACTS or (key == "duration" and not value.isdecimal()):
                raise ExogenError.at(text.file, "exercise.unknown-fact", number, text=line.strip())
            text.facts[key] = value
        elif line.startswith("# "):
            text.title = line[2:].strip()
            return lines[index + 1 :]
        elif line.strip():
            break
    raise ExogenError.at(text.file, "exercise.no-title", line=number)


def _unclosed(file: Path, line: int) -> ExogenError:
    return ExogenError.at(file, "exercise.unclosed", line=line)
