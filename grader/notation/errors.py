"""The one refusal of this package."""

from exogen.messages import Explained


class Unreadable(Explained):
    """A text with no fair reading. It goes to the teacher: it is not a wrong answer."""


def unreadable(name: str, **quoted: str) -> Unreadable:
    """The refusal `notation.<name>`, with the student's words cut to a length that suits a sentence."""
    values: dict[str, object] = {field: text if len(text) <= 40 else text[:39] + "…" for field, text in quoted.items()}
    return Unreadable(f"notation.{name}", values)
