"""The order of a choice's options on one sheet, so that a letter cannot be passed round the class."""

import hashlib
import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from string import ascii_lowercase

from exogen.authoring.model import Model
from exogen.authoring.text import ExerciseText, QuestionText
from exogen.errors import ExogenError

_VERDICTS = {"yes", "no", "oui", "non", "true", "false", "vrai", "faux"}
_ORDINAL = (
    r"(?:premi(?:er|ère)|deuxième|seconde?|troisième|quatrième|cinquième|derni(?:er|ère)|1(?:er|re|ère)|\d(?:e|ème)"
    r"|first|third|fourth|fifth|last|former|latter|1st|2nd|3rd|\dth)s?"
)
_AN_OPTION = r"(?:réponse|proposition|option|choix|lettre|affirmation|case|answer|choice|letter|statement)s?"
# A label that speaks of the others, as "none of the above" does.
_ABOUT_OTHERS = re.compile(
    r"^(?:none|neither|both|either|all|(?:an)?other|something else|aucune?|ni|tou(?:s|tes)|les (?:deux|trois|quatre)"
    r"|(?:une? )?autre)\b|\b(?:the above|above$|of these|previous|ci-dess|précédent|de ces)"
)
_RANKED = re.compile(rf"\b{_ORDINAL}\b", re.IGNORECASE)
_NOT_PROSE = re.compile(r"\{\{.*?\}\}|\{%.*?%\}|!\[.*?\]\(.*?\)|\b[Tt]ype\s[AB]\b", re.DOTALL)
_MATH = re.compile(r"\$\$?(.+?)\$\$?", re.DOTALL)


@dataclass(frozen=True)
class Lettering:
    """A sheet that was handed out has its `stored` orders, by question. A new one has a `seed`."""

    seed: str | None = None
    stored: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def order(self, text: ExerciseText, model: Model, source: QuestionText, labels: Mapping[str, str]) -> list[str]:
        """The keys of `labels`, which are plain text, in the order of their letters."""
        # The options that were printed last may be struck out, since no other changes its letter.
        listed, stored = list(labels), list(self.stored.get(source.name, ()))[: len(labels)]
        if stored:
            if set(stored) != set(listed):
                raise ExogenError.at(text.file, "options.changed", source.prompt.line, name=source.name)
            if stored != listed and _cites_by_place(text, model, source, len(listed)):
                raise ExogenError.at(text.file, "options.cited", source.prompt.line, name=source.name)
            return stored
        if (
            self.seed is None
            or model.questions[source.name].keeps_order
            or _has_an_order(labels)
            or _cites_by_place(text, model, source, len(listed))
        ):
            return listed
        return _shuffled(labels, f"{self.seed}\0{source.name}")


def _shuffled(labels: Mapping[str, str], seed: str) -> list[str]:
    """An option such as "c" or "curve C" stands at the letter c, so that answering c has one meaning."""
    letters = ascii_lowercase[: len(labels)]
    pinned: dict[str, str] = {}
    # A label that is the letter alone has the first claim to it.
    for key, label in sorted(labels.items(), key=lambda option: len(option[1])):
        last_word = label.rstrip(". ").rpartition(" ")[2].lower()
        if len(last_word) == 1 and last_word in letters:
            pinned.setdefault(last_word, key)
    free = [key for key in labels if key not in pinned.values()]
    free.sort(key=lambda key: hashlib.sha256(f"{seed}\0{key}".encode()).digest())
    return [pinned[letter] if letter in pinned else free.pop() for letter in letters]


def _has_an_order(labels: Mapping[str, str]) -> bool:
    """Yes and no, ranks, rising or falling numbers, or a list that ends in "none of these"."""
    texts = [label.lower().strip(". ") for label in labels.values()]
    return (
        len(labels) > len(ascii_lowercase)
        or set(labels) <= _VERDICTS
        or len(_VERDICTS.intersection(texts)) >= 2
        or any(_ABOUT_OTHERS.search(text) for text in texts)
        or sum(bool(_RANKED.search(text)) for text in texts) >= 2
        or _is_a_scale(texts)
    )


def _cites_by_place(text: ExerciseText, model: Model, question: QuestionText, count: int) -> bool:
    """Whether the text may name one of the `count` options by its letter or its rank, which a shuffle would falsify.

    In doubt it does: a needless fixed order costs little.
    """
    own = "\n".join(excerpt.text for excerpt in (question.prompt, question.remark) if excerpt)
    labels = "\n".join(excerpt.text for excerpt in question.options.values())
    whole = "\n".join([labels, *(excerpt.text for excerpt in text.excerpts)])
    return _cites(whole, own, labels, count, frozenset(node.symbol.latex for node in model.graph.nodes.values()))


@lru_cache(maxsize=256)  # the answer is the same for a whole class
def _cites(whole: str, own: str, labels: str, count: int, symbols: frozenset[str]) -> bool:
    # Anywhere in the text: "b)", "answer b", "the second option".
    letter = f"[a-{ascii_lowercase[min(max(count, 1), 26) - 1]}]"
    outright = (
        rf"(?<![\w(°])(?:\({letter}|{letter})\)|\b{_AN_OPTION} +(?:n° ?)?\W{{0,3}}(?:{letter}|\d)(?![\w'’])"
        rf"|\b{_ORDINAL} +(?:\w+ +)?{_AN_OPTION}\b"
    )
    if re.search(outright, _prose(whole, symbols), re.IGNORECASE):
        return True
    # Beside the options a lone letter is enough, but for the word "a", and so is "the last is wrong".
    lone = rf"(?<![\w'’°-])(?!a +(?!(?:is|was|and|or|est|et|ou|ni|ne|n')\b)[\w$\\])(?:{letter})(?![\w'’-])"
    ranked = rf"\b(?:the|la|le|les) (?:(?:two|three|deux|trois) )?{_ORDINAL}\b"
    return bool(re.search(f"{lone}|{ranked}", _prose(own, symbols), re.IGNORECASE)) or bool(
        re.search(rf"\b{letter}(?:,| et| ou| and| or) {letter}\b", _prose(labels, symbols), re.IGNORECASE)
    )


def _prose(markdown: str, symbols: Container[str]) -> str:
    """On one line, without the template's code, nor any formula but a letter that is none of `symbols`."""

    def formula(match: re.Match[str]) -> str:
        bare = re.sub(r"\\[A-Za-z]+|[{} ]", "", match[1])
        return bare if re.fullmatch(r"\(?\w\)?", bare) and bare not in symbols else "_"

    return " ".join(_MATH.sub(formula, _NOT_PROSE.sub("_", markdown)).replace("*", "").split())


def _is_a_scale(labels: list[str]) -> bool:
    """The same words around a number that rises or falls: "target 1", "target 2"."""
    number = re.compile(r"\d+(?:[.,]\d+)?")
    if len({number.sub("", label).rstrip("s") for label in labels}) > 1:
        return False
    values = [[float(found.replace(",", ".")) for found in number.findall(label)] for label in labels]
    return values in (sorted(values), sorted(values, reverse=True))
