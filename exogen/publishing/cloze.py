"""Moodle's Cloze syntax: a text with answer fields, such as {3:NUMERICAL:=9.94:0.01#Right~*#No}."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from markupsafe import Markup

ANYTHING = "*"
UNSEEN = "\u2060"  # a word joiner: it parts two characters that Moodle would read together

# A number; a text, in its exact case; a drop-down list; radio buttons.
Kind = Literal["NUMERICAL", "SAC", "MC", "MCV"]

_LARGEST_SCALE = 210


@dataclass(frozen=True)
class Answer:
    text: str  # HTML, or what `between` gives
    credit: float  # from 0 to 1
    feedback: str = ""  # plain text


@dataclass(frozen=True)
class Field:
    kind: Kind
    points: float
    answers: Sequence[Answer]  # the first that matches counts


def between(low: Decimal, high: Decimal) -> str:
    """A centre and an absolute tolerance, which Moodle reads only with decimal points.

    >>> between(Decimal("0.068"), Decimal("0.070"))
    '0.069:0.00100000000001'
    """
    if low == high:
        return f"{low:f}:0"
    # Moodle compares floats, whose rounding must not shut either end out.
    margin = Decimal(1).scaleb(max(abs(low), abs(high)).adjusted() - 12)
    return f"{((low + high) / 2).normalize():f}:{((high - low) / 2 + margin).normalize():f}"


def cloze_text(pieces: Sequence[str | Field]) -> str:
    """From HTML and fields."""
    weights = iter(whole_weights([piece.points for piece in pieces if isinstance(piece, Field)]))
    return "".join(_field(piece, next(weights)) if isinstance(piece, Field) else _outside(piece) for piece in pieces)


def whole_weights(points: Sequence[float]) -> list[int]:
    """In the same proportions, exactly if small numbers allow it.

    >>> whole_weights([1, 8 / 7, 6 / 7])
    [7, 8, 6]
    """
    exact = (n for n in range(1, _LARGEST_SCALE) if all(abs(x * n - round(x * n)) < 1e-6 for x in points))
    scale = next(exact, _LARGEST_SCALE)
    return [max(1, round(x * scale)) for x in points]


def _field(field: Field, weight: int) -> str:
    return f"{{{weight}:{field.kind}:{'~'.join(map(_answer, field.answers))}}}"


def _answer(answer: Answer) -> str:
    credit = "=" if answer.credit == 1 else f"%{round(100 * answer.credit, 2):g}%" if answer.credit else ""
    feedback = "#" + _inside(without_math(Markup.escape(answer.feedback))) if answer.feedback else ""
    return credit + _inside(answer.text) + feedback


def without_math(html: str) -> str:
    """So that Moodle's MathJax sees no formula in a text."""
    return re.sub(r"\\(?=[(\[]|begin)|\$(?=\$)", lambda match: match[0] + UNSEEN, str(html))


def _outside(html: str) -> str:
    """A brace must start neither a field nor {#1}, which stands for a field once the text is imported."""
    return re.sub(r"\{(?=\d*:|#)", "&#123;", str(html))


def _inside(html: str) -> str:
    """A sign of the syntax is an entity. The import decodes entities, and no tag must come of that."""
    text = re.sub(r"[ \t\r\n]+", " ", str(html)).strip()
    text = re.sub("&#(?:x27|39);", "'", text).replace("&#34;", "&quot;")
    text = re.sub(r"(?:&lt;|&amp;)(?! )|\\(?=[{}~#]|$)", lambda match: match[0] + UNSEEN, text)
    return re.sub(r"[{}~#]|^[=%]", lambda match: f"&#{ord(match[0])};", text)
