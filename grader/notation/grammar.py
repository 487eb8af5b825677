"""Loading the grammars that lie beside this file."""

from importlib.resources import files
from typing import Any

from lark import Lark, Transformer


def load(name: str, builder: Transformer[Any, Any], start: str) -> Lark:
    """An LALR parser: linear in time and free of recursion, whatever it is given."""
    source = (files("grader.notation") / f"{name}.lark").read_text(encoding="utf-8")
    return Lark(source, parser="lalr", transformer=builder, start=start)
