"""Marks going out.

Each module here whose name has no leading underscore is a platform, and has one function,
`export(book: Gradebook) -> Exported`.
"""

import pkgutil
from dataclasses import replace
from importlib import import_module

from exogen.errors import ExogenError
from grader.gradebooks._book import Exported, Gradebook, class_warnings

__all__ = ["Exported", "Gradebook", "export_marks", "platforms"]


def platforms() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_"))


def export_marks(platform: str, book: Gradebook) -> Exported:
    """Write the files that the platform imports, in `book.out`."""
    if platform not in platforms():
        raise ExogenError.at(None, "gradebooks.unknown", name=platform, names=", ".join(platforms()))
    exported: Exported = import_module(f"{__name__}.{platform}").export(book)
    return replace(exported, warnings=exported.warnings + class_warnings(book))
