"""Compiling an exercise's text by itself, so that a fault is told with its file and line."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import typst

from exogen.assignment.settings import line_of
from exogen.assignment.sheet import Sheet
from exogen.authoring.part import Part
from exogen.authoring.statement import Passage, Prompt
from exogen.errors import ExogenError
from exogen.files import read_text
from exogen.graph.node import Role
from exogen.graph.symbols import Symbol
from exogen.notices import Notice, words_of
from exogen.publishing import pdf
from exogen.publishing.typst_markup import Markup, formulas

_PREAMBLE = '#import "layout.typ": *\n'


@contextmanager
def locating_errors(sheet: Sheet) -> Iterator[None]:
    """When a document fails, find the exercise at fault: the teacher may have edited it since `init`."""
    try:
        yield
    except ExogenError:
        raise
    except Exception:
        for part in sheet.parts:
            proof(part, sheet.lang)
            with part.exercise.locating_errors():
                for question in part.model.questions.values():
                    question.is_fair(part.solution)
                    question.answer(part.solution, part.statement(sheet.lang).prompts[question.name].words(sheet.lang))
        raise


def proof(part: Part, lang: str) -> None:
    passages: list[Passage] = []
    for block in part.statement(lang).blocks:
        inner = [block.body, block.remark, *block.options.values()] if isinstance(block, Prompt) else [block]
        passages += filter(None, inner)
    with part.exercise.locating_errors():
        if _fault(passages, lang):
            _locate(part, passages, lang)
        for node in part.model.graph.named.values():
            own_symbol = node.name.isidentifier() and node.symbol.latex != Symbol.from_name(node.name).latex
            if own_symbol and (fault := _fault([Passage(f"${node.symbol.latex}$")], lang)):
                line = line_of(read_text(part.exercise.model_file), f'"{node.name}"')
                raise ExogenError.at(
                    part.exercise.model_file, "exercise.symbol-fault", line, name=node.name, fault=fault
                )


def unprinted(part: Part, lang: str) -> list[str]:
    """What a question needs, and the printed sheet does not show."""
    questions = part.model.questions.values()
    needed = {read for question in questions for node in question.nodes for read in node.reads if read.leaf}
    lacking = sorted(node.name for node in needed - part.statement(lang).printed if node.role is not Role.RESOLUTION)
    return [
        *(Notice("exercise.never-printed", lang=lang, name=name) for name in lacking),
        *(Notice("exercise.no-tolerance", name=node.name) for node in part.only_pictured(lang)),
    ]


def _locate(part: Part, passages: list[Passage], lang: str) -> None:
    for passage in passages:
        fault, source = _fault([passage], lang), passage.source
        if not fault:
            continue
        file = source.file if source else part.exercise.model_file
        for formula in formulas(passage.markdown):
            if own := _fault([Passage(f"${formula.strip()}$", passage.fillings)], lang):
                start = max(re.split(r"§\d+§|\n", formula), key=len)
                shown = re.sub(r"§\d+§", "…", formula.strip())
                line = source.line_with(start) if source else None
                raise ExogenError.at(file, "exercise.formula-fault", line, formula=shown, fault=own)
        raise ExogenError.at(file, "exercise.passage-fault", line=source.line if source else None, fault=fault)


def _fault(passages: list[Passage], lang: str) -> str:
    markup = Markup(lang)
    try:
        pdf.compile_pdf(_PREAMBLE + "\n\n".join(map(markup.passage, passages)), markup.files)
    except (typst.TypstError, ValueError) as error:
        if isinstance(words := words_of(error), Notice):
            return words
        line = words.splitlines()[0].removeprefix("Conversion failed: ")
        unknown = re.fullmatch(r"unknown variable: (.*)", line)
        return Notice("exercise.unknown-command", name=unknown[1]) if unknown else line
    return ""
