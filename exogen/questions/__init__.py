"""The kinds of question, one a file. Each says what it expects and how that is worked out."""

import inspect
import pkgutil
from functools import cache
from importlib import import_module

from exogen.questions.base import Question


@cache
def question_kinds() -> dict[str, type[Question]]:
    """Every kind of this folder, by name: `from exogen import NewKind` needs no list to be kept."""
    modules = [import_module(module.name) for module in pkgutil.iter_modules(__path__, f"{__name__}.")]
    classes = (member for module in modules for _, member in inspect.getmembers(module, inspect.isclass))
    kinds = (kind for kind in classes if issubclass(kind, Question) and not inspect.isabstract(kind))
    return {kind.__name__: kind for kind in kinds if not kind.__name__.startswith("_")}
