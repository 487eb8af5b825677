"""What a model can get wrong."""

import inspect
from typing import Self

from exogen.notices import cause_and_remedy

MODEL_MODULE = "model"  # the `__name__` under which a model runs


class ModelError(Exception):
    """A fault in a model. Whoever loads the model adds the file and the line."""

    def __init__(self, cause: str, remedy: str, line: int | None = None) -> None:
        super().__init__(cause, remedy, line)
        self.cause, self.remedy, self.line = cause, remedy, line

    @classmethod
    def of(cls, key: str, /, line: int | None = None, **values: object) -> Self:
        """The error that templates/notices/model.en.toml words under this key."""
        return cls(*cause_and_remedy(f"model.{key}", **values), line)


def model_line() -> int | None:
    """The line of model.py that is running, for a fault that shows only once readings are drawn."""
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__") != MODEL_MODULE:
        frame = frame.f_back
    return frame.f_lineno if frame else None
