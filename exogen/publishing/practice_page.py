"""A practice page: many draws of some exercises in one file, with their answer tables and worked solutions."""

import base64
import hashlib
import json
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import zip_longest
from typing import TypeVar

from markupsafe import Markup

from exogen.assignment.sheet import Sheet
from exogen.authoring.statement import Passage
from exogen.messages import catalogue, say
from exogen.metrology.units import Unit
from exogen.publishing import html_page, instructions
from exogen.publishing.answer_table import Entry, UnitWord
from exogen.publishing.html_markup import Html
from exogen.publishing.html_solution import solved
from exogen.publishing.practice_table import entry_data, words_data
from exogen.publishing.working import WorkedSolution
from exogen.questions.column import Column
from exogen.questions.formula import Formula
from exogen.questions.function import Function
from exogen.questions.numeric import POWER_OF_TEN

T = TypeVar("T")

# A phone unpacks so many draws at a time.
_DRAWS_IN_A_PACK = 25
_FEEDBACK_SHOWN = ("value-", "uncertainty-", "unit-", "digits-", "column-", "not-base-units")


@dataclass(frozen=True)
class Draw:
    """One sheet, converted."""

    title: str  # plain text
    blocks: list[str]  # HTML, in which each picture stands by its name
    entries: list[str]  # JSON
    pictures: dict[str, str]  # the address of each, by name
    units: list[Unit]  # those that its questions ask for
    unjudged: list[str]  # the numbers of the questions that only show their solution


class _PracticeHtml(Html):
    """Keeps the pictures apart, as most draws share theirs."""

    def __init__(self, lang: str) -> None:
        super().__init__(lang)
        self.pictures: dict[str, str] = {}

    def source(self, content: bytes, suffix: str) -> str:
        name = f"picture:{hashlib.sha256(content).hexdigest()[:16]}"
        self.pictures[name] = escape(super().source(content, suffix))
        return name


def converted(sheet: Sheet, table: Sequence[Entry]) -> Draw:
    (part,), lang = sheet.parts, sheet.lang
    html, worked = _PracticeHtml(lang), WorkedSolution(lang)
    entries = {entry.item: entry_data(entry) for entry in table}
    blocks = html_page.blocks(sheet, part, html)
    rules = instructions.how_to_write(sheet).removesuffix(say(lang, "worksheet.rule-own"))

    def piece(name: str, **values: object) -> str:
        return html_page.render("practice_pieces.html.j2", lang, piece=name, **values).strip()

    pieces = [piece("heading", title=html_page.title(part, html), rules=html.markdown(rules))]
    data = html_page.other_data(part, html)
    for block in blocks:
        if not isinstance(block, html_page.Asked):
            pieces.append(str(block))
            continue
        if data:
            pieces.append(piece("data", data=data))
            data = []
        kind, solution = entries[block.item]["kind"], solved(block.item, worked, html)
        pieces.append(piece("question", asked=block, kind=kind, hint=_hint(block, kind, html), solution=solution))
    return Draw(
        Passage(part.statement(lang).title).plain(lang),
        pieces,
        [_json(entry) for entry in entries.values()],
        html.pictures,
        [entry.numbers.unit for entry in table if entry.numbers] + [e.base_units for e in table if e.base_units],
        [item.number for item, entry in entries.items() if entry["kind"] is None],
    )


def practice_page(exercises: Mapping[str, Sequence[Draw]], unit_words: Mapping[str, UnitWord], lang: str) -> str:
    """`exercises` holds the draws of each, by its name."""
    packed = [
        {
            "name": name,
            "title": draws[0].title,
            "count": len(draws),
            "packs": [_pack(draws[i : i + _DRAWS_IN_A_PACK]) for i in range(0, len(draws), _DRAWS_IN_A_PACK)],
        }
        for name, draws in exercises.items()
    ]
    feedback, mistakes = catalogue("feedback", lang), catalogue("mistakes", lang)
    what = mistakes[POWER_OF_TEN][:1].lower() + mistakes[POWER_OF_TEN][1:]
    words = {
        **{name: text for name, text in feedback.items() if name.startswith(_FEEDBACK_SHOWN)},
        POWER_OF_TEN: say(lang, "feedback.mistake-unsure", what=what, advice=mistakes[f"{POWER_OF_TEN}-advice"]),
        **catalogue("practice", lang),
    }
    for_script = {
        "id": hashlib.sha256(_json(packed).encode()).hexdigest()[:16],
        "drawsInAPack": _DRAWS_IN_A_PACK,
        "words": words,
        "unitWords": _deflated(_json(words_data(unit_words))),
        "exercises": packed,
    }
    return html_page.render("practice.html.j2", lang, exercises=packed, for_script=for_script)


def _hint(asked: html_page.Asked, kind: str | None, html: Html) -> Markup:
    """The usual ones may speak of a notebook, or of how to type a formula."""
    question, solution = asked.item.question, asked.item.part.solution
    if isinstance(question, Column):
        hint = f"{question.printed_hint(solution, html.lang)} {say(html.lang, 'practice.hint-column')}"
        return html.markdown(hint, inline=True)
    if kind:
        return asked.hint
    if isinstance(question, Function):
        return html.markdown(say(html.lang, "practice.cannot-function", line=question.def_line), inline=True)
    if isinstance(question, Formula):
        symbols = ", ".join(f"${node.symbol.latex}$" for node in question.offered)
        return html.markdown(say(html.lang, "practice.cannot-formula", symbols=symbols), inline=True)
    return html.markdown(say(html.lang, "practice.cannot-other"), inline=True)


def _pack(draws: Sequence[Draw]) -> str:
    """The same piece of each draw stands beside its likes, where deflate finds how little they differ."""
    pictures = _side_by_side([*draw.pictures.items()] for draw in draws)
    texts = [*_side_by_side(draw.blocks for draw in draws), *_side_by_side(draw.entries for draw in draws)]
    ranks = {text: rank for rank, text in enumerate(dict.fromkeys(texts))}
    made_of = [
        {"blocks": [ranks[t] for t in draw.blocks], "entries": [ranks[t] for t in draw.entries]} for draw in draws
    ]
    return _deflated(_json({"pictures": dict(pictures), "texts": list(ranks), "draws": made_of}))


def _side_by_side(lists: Iterable[Sequence[T]]) -> list[T]:
    return [one for alike in zip_longest(*lists) for one in alike if one is not None]


def _json(data: object) -> str:
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"), allow_nan=False)


def _deflated(text: str) -> str:
    return base64.b64encode(zlib.compress(text.encode("utf-8", "replace"), 9)).decode()
