"""What pydantic and tomllib say of a setting, as notices. Their English is kept, and the French is ours."""

import re
from collections.abc import Mapping
from typing import Any

from exogen.notices import Notice, words_of

# By the start of pydantic's name for the error. The first that fits is taken.
_RULES = {
    "literal_error": "literal",
    "greater_than_equal": "least",
    "greater_than": "greater",
    "less_than_equal": "most",
    "less_than": "less",
    "finite_number": "number",
    "float": "number",
    "int": "integer",
    "string": "text",
    "bool": "bool",
    "list": "list",
    "dict": "table",
    "model": "table",
    "dataclass": "table",
    "date": "date",
    "missing": "missing",
    "too_short": "empty",
}


def broken_rule(problem: Mapping[str, Any], english: str) -> str:
    details = problem.get("ctx", {})
    if problem["type"] == "value_error":  # from a validator of our own
        return words_of(details["error"])
    rule = next((rule for start, rule in _RULES.items() if problem["type"].startswith(start)), None)
    choices = re.findall(r"'[^']*'|\d+", details.get("expected", ""))
    return Notice(f"settings.rule-{rule}", english=english, choices=choices, **details) if rule else english


def toml_fault(error: Exception) -> str:
    if place := re.search(r"line (\d+), column (\d+)", str(error)):
        return Notice("settings.toml-place", english=str(error), line=place[1], column=place[2])
    return Notice("settings.toml-end", english=str(error))
