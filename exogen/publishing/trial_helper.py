"""Trying a student's function in their own notebook, and printing a record of what came out.

This text is pasted into the hand-outs, so it needs nothing but NumPy and Python 3.8. The grader imports it too,
and works out the model's record with the same code. Hand-outs outlive releases: what it computes must not change.
"""

from __future__ import annotations

import builtins
import contextlib
import dis
import hashlib
import inspect
import io
import json
import random
import re
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from numbers import Number
from types import CodeType
from typing import Any

import numpy as np

WHOLE_UP_TO = 6
_NUMERAL = re.compile(r"(?<![\w.^-])-?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?")


def numbers(value: Any) -> np.ndarray | None:
    """Every number that was returned, in order: a pair of arrays is as good as a table of two rows."""
    try:
        if isinstance(value, (list, tuple)) and any(isinstance(part, (list, tuple, np.ndarray)) for part in value):
            parts: list[Any] = [numbers(part) for part in value]
            return None if any(part is None for part in parts) else np.concatenate(parts)
        found = np.asarray(value).ravel()
        exact = found.dtype.kind == "O" and all(isinstance(item, Number) for item in found)
        return found.astype(float) if exact or found.dtype.kind in "fiu" else None
    except (TypeError, ValueError, OverflowError, RecursionError):
        return None


def printed_numbers(text: str) -> np.ndarray:
    """The numbers in a text, without the digits of a name or a unit, as in c_0 or mol.L-1."""
    return np.array([float(numeral) for numeral in _NUMERAL.findall(text)])


def sampled(count: int) -> list[int]:
    """The indices of the numbers that a summary quotes."""
    return list(range(count)) if count <= WHOLE_UP_TO else [0, 1, count // 2, count - 1]


def summary(values: np.ndarray) -> np.ndarray:
    """A few numbers are kept whole. Of more: four, the mean, and a weighted mean that notices their order."""
    if values.size <= WHOLE_UP_TO:
        return values
    weights = 1 + np.arange(values.size) ** 2 % 11
    return np.array([*values[sampled(values.size)], values.mean(), np.average(values, weights=weights)])


def fingerprint(source: str) -> str:
    """Of some code, whatever its comments, decorators, magics, blank lines and spaces within a line."""
    lines = [line.partition("#")[0] for line in source.splitlines()]
    code = [line for line in lines if line.strip() and not line.lstrip().startswith(("@", "%", "!", "get_ipython()"))]
    text = "\n".join(re.sub(r"(?<=\S)\s+", "", line) for line in code)
    return hashlib.sha256(text.strip().encode("utf-8", "replace")).hexdigest()[:8]


def sizes(function: Callable[..., Any], arguments: Sequence[Any], keywords: Mapping[str, Any]) -> tuple[str, list[Any]]:
    """The sizes of a call's arguments, as a key, and those arguments in the order of the parameters."""
    values = list(inspect.signature(function).bind(*arguments, **keywords).arguments.values())
    return " ".join(str(np.size(value)) for value in values), values


def stand_in(function: Callable[..., Any], shapes: Mapping[str, Any]) -> Callable[..., Any]:
    """For an earlier function: meaningless numbers of the right shape, which depend on every argument."""

    def call(*arguments: Any, **keywords: Any) -> Any:
        key, values = sizes(function, arguments, keywords)
        parts = []
        for rank, shape in enumerate(shapes[key]):
            size = int(np.prod(shape))
            mixed = sum((1 + 0.37 * i) * np.resize(np.asarray(x, float), size) for i, x in enumerate(values))
            parts.append((mixed * (1 + 0.1 * np.sin(1 + rank + np.arange(size)))).reshape(shape)[()])
        return parts[0] if len(parts) == 1 else tuple(parts)

    return call


class Trials:
    """The notebook's `try_function`."""

    def __init__(self, notebook: dict[str, Any], content: str) -> None:
        self._notebook, self._content = notebook, json.loads(content)
        self.written: set[str] = set()

    def __call__(self, name: str) -> None:
        words, function = self._content["words"], self._notebook.get(name)
        if name not in self._content["functions"] or not callable(function):
            print(words["missing"].replace("NAME", str(name)))
            return
        inputs = self._content["functions"][name]
        reached, read = self._reach(function)
        results = self._results(function, inputs, [])
        if results == [{}] * len(results):
            print(words["nothing"])
        else:
            self.written.add(name)
            self._tell(results[-1] if "error" in results[-1] else results[0], words)
        helpers = [helper for helper in inputs["shapes"][0] if callable(read.get(helper))]
        choices = [helpers, *([helper] for helper in helpers)] if helpers else []
        record = {
            "inputs": inputs["id"],
            **_fingerprints(reached),
            "variables": {
                variable: value if isinstance(value, (int, float)) else None
                for variable, value in read.items()
                if isinstance(value, (Number, str, list, tuple, dict, np.ndarray))
            },
            "results": results,
            "apart": {" ".join(chosen): self._results(function, inputs, chosen) for chosen in choices},
        }
        print(f"[trial {name}]", json.dumps({k: v for k, v in record.items() if v != {}}, separators=(",", ":")))

    def _tell(self, result: dict[str, Any], words: dict[str, str]) -> None:
        if "error" in result:
            print(words["error"], result["error"])
            print("   ", result["source"])
        elif "count" in result and not result.get("printed"):
            count, shown = result["count"], [f"{value:.6g}" for value in result["values"]]
            if count > WHOLE_UP_TO:
                shown = [*shown[:2], "…", shown[3]]
            print(words["one" if count == 1 else "many"].replace("COUNT", str(count)), "  ".join(shown))
        else:
            print(words["other" if result.get("other") else "nothing"])

    def _reach(self, function: Any) -> tuple[list[Any], dict[str, Any]]:
        """The notebook's functions that it runs, itself included, and the globals that they read."""
        reached = []
        read: dict[str, Any] = {}
        waiting = [function]
        while waiting:
            current = waiting.pop()
            current = inspect.unwrap(getattr(current, "pyfunc", current))
            if getattr(current, "__globals__", None) is not self._notebook:
                continue
            reached.append(current)
            for name in _globals_read(current.__code__):
                if name in self._notebook and name not in read:
                    read[name] = self._notebook[name]
                    waiting += [read[name]] if callable(read[name]) else []
        return reached, read

    def _results(self, function: Any, inputs: dict[str, Any], helpers: list[str]) -> list[dict[str, Any]]:
        """One for each case, up to the first error. Stand-ins take the place of the `helpers`."""
        results, own = [], {helper: self._notebook[helper] for helper in helpers}
        with _leaving_no_trace():
            for case, shapes in zip(inputs["cases"], inputs["shapes"]):  # noqa: B905
                arguments = [np.array(self._content["arrays"][x["array"]]) if type(x) is dict else x for x in case]
                try:
                    self._notebook.update({name: stand_in(own[name], shapes.get(name, {})) for name in helpers})
                    results.append(self._result(function, arguments))
                finally:
                    self._notebook.update(own)
                if "error" in results[-1]:
                    break
        return results

    def _result(self, function: Any, arguments: list[Any]) -> dict[str, Any]:
        try:
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                value = function(*arguments)
        except (Exception, SystemExit) as error:
            frames = traceback.walk_tb(error.__traceback__)
            files = {frame.f_code.co_filename for frame, _ in frames if frame.f_globals is self._notebook}
            lines = [frame.line for frame in traceback.extract_tb(error.__traceback__) if frame.filename in files]
            return {"error": f"{type(error).__name__}: {error}"[:200], "source": ((lines or [""])[-1] or "")[:200]}
        found = printed_numbers(printed.getvalue()) if value is None else numbers(value)
        if found is None:
            return {"other": True}
        result = {"count": found.size, "values": [float(f"{x:.9g}") for x in summary(found)]}
        if value is None:
            return {**result, "printed": True} if found.size else {}
        return result


def _fingerprints(functions: list[Any]) -> dict[str, list[str] | None]:
    """Of their own text and of their whole cells, by which the grader knows of a later edit."""
    try:
        code = {fingerprint(inspect.getsource(function)) for function in functions}
        cells = {fingerprint("".join(inspect.findsource(function)[0])) for function in functions}
    except Exception:
        return {"code": None}
    return {"code": sorted(code), "cells": sorted(cells)}


def _globals_read(code: CodeType) -> Iterator[str]:
    yield from (step.argval for step in dis.get_instructions(code) if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"))
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _globals_read(inner)


@contextlib.contextmanager
def _leaving_no_trace() -> Iterator[None]:
    """The function is called many times: it asks no question, shows no figure, and leaves a seed as it was set."""

    def no_input(*arguments: Any) -> str:
        raise EOFError("input()")

    with contextlib.ExitStack() as undo, np.printoptions(threshold=100_000, floatmode="unique"):
        undo.callback(random.setstate, random.getstate())
        undo.callback(np.random.set_state, np.random.get_state())
        undo.callback(setattr, builtins, "input", builtins.input)
        builtins.input = no_input
        plt: Any = sys.modules.get("matplotlib.pyplot")
        if hasattr(plt, "get_fignums"):
            figures = set(plt.get_fignums())
            undo.callback(lambda: [plt.close(figure) for figure in set(plt.get_fignums()) - figures])
            undo.callback(setattr, plt, "show", plt.show)
            plt.show = lambda *arguments, **keywords: None
        yield
