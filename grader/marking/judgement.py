"""What a rule of marking concludes."""

from dataclasses import dataclass, field
from typing import Literal

from exogen.messages import say
from grader.marking.asked import Asked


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

    def tell(self, message: str, reason: str = "", /, **values: object) -> "Judgement":
        """Add a sentence of feedback, and its reason."""
        self.feedback.append(say(self.lang, f"feedback.{message}", **values))
        if reason and reason not in self.reasons:
            self.reasons.append(reason)
        return self

    def name_mistakes(self, item: Asked, found: list[tuple[str, str]], *, otherwise: bool = False) -> "Judgement":
        """Each is a code and the symbol that it concerns. Two wrong methods may give the same number.

        `otherwise` says that a likelier explanation has just been given.
        """
        for rank, (code, about) in enumerate(found):
            if code not in self.reasons:
                title, advice = item.describe_mistake(code)
                title = title[:1].lower() + title[1:] if title[1:2].islower() or title[1:2] in "’ " else title
                what = f"{title} ({about})" if about and code in _NAMING else title
                self.tell("mistake-or" if rank or otherwise else "mistake", code, what=what, advice=advice)
        return self


# The mistakes whose feedback is of no use without the symbol concerned.
_NAMING = ("source-left-out", "z-one-uncertainty", "forgot-sqrt-3", "full-width", "halved-width")
