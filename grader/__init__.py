"""Reading and marking what students hand in."""

import logging
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from grader.notation import Unreadable, read_quantity

__all__ = ["Unreadable", "read_quantity"]

# Tracebacks go to whoever asks for them, and never to the terminal by default.
logging.getLogger(__name__).addHandler(logging.NullHandler())


def __getattr__(name: str) -> Any:
    # Late, so that the parts that need no grammar do not load one.
    if name in __all__:
        return getattr(import_module("grader.notation"), name)
    raise AttributeError(f"module 'grader' has no attribute {name!r}")
