"""What marking needs to know of a question's place on its sheet."""

from collections.abc import Collection
from typing import Protocol

from exogen.questions.base import Question, Words


class Asked(Protocol):
    """A question as one student was asked it. A sheet's `Item` is one."""

    @property
    def question(self) -> Question: ...

    @property
    def number(self) -> str:
        """As printed: "2.7"."""

    @property
    def lang(self) -> str: ...

    @property
    def wording(self) -> str:
        """The question itself, as plain text."""

    @property
    def words(self) -> Words:
        """The labels of its options."""

    @property
    def exercise_questions(self) -> Collection[Question]:
        """Every question of its exercise, itself included."""

    def describe_mistake(self, code: str) -> tuple[str, str]:
        """What the student did, and what to do instead."""
