"""What a rule of marking concludes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from exogen.graph.node import Node
from exogen.messages import say
from exogen.metrology.prefixes import spelt_out
from exogen.metrology.units import Unit
from grader.marking.asked import Asked

UNSURE = "unsure"
# The mistakes whose feedback is of no use without the symbol concerned.
_NAMING = ("source-left-out", "z-one-uncertainty", "forgot-sqrt-3", "full-width", "halved-width")
_OF_UNITS = ("power-of-ten", "conversion-forgotten")


@dataclass
class Judgement:
    lang: str
    credit: float = 0  # from 0 to 1
    # Set where the credit alone does not tell.
    status: Literal["blank", "unreadable", "review"] | None = None
    reasons: list[str] = field(default_factory=list)
    feedback: list[str] = field(default_factory=list)
    # For the search of copies: the value and the uncertainty, in the key's unit, where they are not right.
    unexplained: tuple[float | None, float | None] = (None, None)
    # The quantities on which the answer is wrong.
    amiss: tuple[Node, ...] = ()
    # The codes of the mistakes that the feedback names, and where their sentences stand in it.
    mistakes: list[str] = field(default_factory=list)
    _diagnosis_at: int | None = None

    @property
    def is_pending(self) -> bool:
        """Whether the mark awaits the teacher."""
        return self.status in ("unreadable", "review")

    @property
    def diagnosis(self) -> tuple[str, ...]:
        """The sentences of the feedback that name the mistakes."""
        start = self._diagnosis_at or 0
        return tuple(self.feedback[start : start + len(self.mistakes)])

    def tell(self, message: str, reason: str = "", /, **values: object) -> "Judgement":
        """Add a sentence of feedback, and its reason."""
        self.feedback.append(say(self.lang, f"feedback.{message}", **values))
        if reason and reason not in self.reasons:
            self.reasons.append(reason)
        return self

    def name_mistakes(
        self, item: Asked, found: Sequence[tuple[str, str]], *, sure: bool = True, otherwise: bool = False
    ) -> "Judgement":
        """Each is a code and the symbol that it concerns. They replace those named before.

        Unless `sure`, they are worded as things to check. `otherwise` says that a likelier cause has been given.
        """
        sentences = []
        for rank, (code, about) in enumerate(found):
            title, advice = item.describe_mistake(code)
            if code in _OF_UNITS and (equalities := spelt_out(_units_met(item))):
                advice += " " + say(self.lang, "feedback.prefixes", equalities=", ".join(equalities))
            title = title[:1].lower() + title[1:] if title[1:2].islower() or title[1:2] in "’ " else title
            what = f"{title} ({about})" if about and code in _NAMING else title
            message = "mistake" if sure else "mistake-or" if rank or otherwise else "mistake-unsure"
            sentences.append(say(self.lang, f"feedback.{message}", what=what, advice=advice))
        if self._diagnosis_at is None:
            self._diagnosis_at = len(self.feedback)
        self.feedback[self._diagnosis_at : self._diagnosis_at + len(self.mistakes)] = sentences
        others = [reason for reason in self.reasons if reason not in (*self.mistakes, UNSURE)]
        self.mistakes = [code for code, _ in found]
        self.reasons = [*others, *self.mistakes]
        if found and not sure:
            self.reasons.append(UNSURE)
        return self


def _units_met(item: Asked) -> list[Unit]:
    """Those of the data that the answer comes from, and its own."""
    asked = item.question.nodes
    return [step.unit for node in asked for step in node.lineage if step.leaf or step in asked]
