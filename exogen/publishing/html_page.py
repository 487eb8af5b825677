"""What every page for students has: its templates, its words, and a statement laid out for them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from importlib.resources import files
from typing import Any

import jinja2
from markupsafe import Markup

from exogen.assignment.sheet import Item, Sheet
from exogen.authoring.part import Part
from exogen.authoring.statement import Passage, Table
from exogen.graph.values import Math
from exogen.messages import say
from exogen.publishing import instructions
from exogen.publishing.html_markup import Html
from exogen.publishing.worksheet import listed_options


@dataclass(frozen=True)
class Asked:
    """A question, converted."""

    item: Item
    points: str
    prompt: Markup
    options: dict[str, Markup]  # by letter
    hint: Markup


def blocks(sheet: Sheet, part: Part, html: Html) -> list[Markup | Asked]:
    """The passages and the questions of one exercise, in order."""
    found: list[Markup | Asked] = []
    items = sheet.items_of(part)
    for block in part.statement(sheet.lang).blocks:
        if isinstance(block, Passage):
            found.append(html.passage(block))
        elif item := items.get(block.question.name):
            options = {letter: html.passage(label, inline=True) for letter, label in listed_options(item).items()}
            hint = html.markdown(item.question.hint(part.solution, sheet.lang), inline=True)
            points = instructions.points_label(item.points, sheet.lang)
            found.append(Asked(item, points, html.passage(block.body), options, hint))
    return found


def other_data(part: Part, html: Html) -> list[Markup]:
    """What a notebook has in its variables, and the statement does not write out: the points of a graph, say."""
    written = part.statement(html.lang).written
    nodes = [node for node in part.variables(html.lang) if node not in written and node not in part.own]
    values = [Math(f"{n.symbol.latex} = §0§", (part.solution.written(n),)) for n in nodes if not n.is_series]
    by_length: dict[int, list[Any]] = {}
    for node in nodes:
        if node.is_series:
            column = part.solution.column(node)
            by_length.setdefault(len(column), []).append((node, column))
    return [*map(html.math, values), *(html.table(Table(tuple(series))) for series in by_length.values())]


def title(part: Part, html: Html) -> Markup:
    return html.markdown(part.statement(html.lang).title.replace(". ", r"\. "), inline=True)


def render(template: str, lang: str, **values: Any) -> str:
    """A file of templates/web/. It has `lang`, `say(key)` and `asset(file)`, and escapes all that is not Markup."""
    words: Callable[..., str] = partial(say, lang)
    return _templates().get_template(template).render(lang=lang, say=words, **values)


@cache
def _source(name: str) -> str:
    return (files("exogen.templates") / "web" / name).read_text(encoding="utf-8")


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_source),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["asset"] = lambda name: Markup(_source(name))
    return environment
