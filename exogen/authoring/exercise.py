"""An exercise's folder, loaded and checked."""

import hashlib
import linecache
import re
import traceback
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from exogen.authoring.lab import Lab
from exogen.authoring.model import Model
from exogen.authoring.text import ExerciseText, read_exercise_text
from exogen.errors import ExogenError
from exogen.files import read_text
from exogen.graph.errors import ModelError
from exogen.messages import LANGUAGES
from exogen.metrology.conventions import PRESETS, Convention
from exogen.questions.choice import Choice

_SUFFIXES = (".py", ".md", ".svg", ".png", ".jpg", ".jpeg", ".csv", ".txt", ".json")


class Exercise:
    def __init__(self, folder: Path, convention: Convention = PRESETS["standard"]) -> None:
        self.folder, self.convention = folder, convention
        self.name = _name(folder)
        self.model_file = folder / "model.py"
        self.languages = [lang for lang in LANGUAGES if (folder / f"{lang}.md").is_file()]
        if not self.model_file.is_file() or not self.languages:
            lacks = "fr.md or en.md" if self.model_file.is_file() else "model.py"
            raise ExogenError(folder, f"this exercise has no {lacks}", "`exogen new FOLDER` writes one to start from.")
        self._models: dict[tuple[tuple[str, str], ...], Model] = {}
        self._texts: dict[str, ExerciseText] = {}

    def model(self, variants: Mapping[str, str] | None = None) -> Model:
        """The graph for these variants, built and differentiated once."""
        key = tuple(sorted((variants or {}).items()))
        if key not in self._models:
            lab = Lab(self.convention, variants or {})
            with self.locating_errors():
                self._namespace["build"](lab)
                lab._graph.close()
            model = lab._model
            if not model.questions:
                raise ExogenError(self.model_file, "the model asks nothing", 'Add lab.ask("name", Result(x)).')
            if key and list(model.questions) != list(self.model().questions):
                raise ExogenError(self.model_file, "its variants ask different questions", "Ask the same in each.")
            self._models[key] = self._models[tuple(sorted(model.variants.items()))] = model
        return self._models[key]

    def text(self, lang: str) -> ExerciseText:
        if lang not in self._texts:
            if lang not in self.languages:
                remedy = f"Write one, or use the language {self.languages[0]}."
                raise ExogenError(self.folder, f"this exercise has no {lang}.md", remedy)
            text = read_exercise_text(self.folder / f"{lang}.md")
            self._check_questions(text)
            self._texts[lang] = text
        return self._texts[lang]

    @cached_property
    def files(self) -> list[Path]:
        """Its model and texts, and the pictures and data that lie with them."""
        found = (file for file in self.folder.rglob("*") if file.is_file() and file.suffix.lower() in _SUFFIXES)
        return sorted(f for f in found if not any(part[0] in "._" for part in f.relative_to(self.folder).parts))

    @cached_property
    def digest(self) -> str:
        """Changes whenever one of its files does."""
        return hashlib.sha256(b"\0".join(file.read_bytes() for file in self.files)).hexdigest()

    @contextmanager
    def locating_errors(self) -> Iterator[None]:
        """Tell whatever the model raises as a fault of model.py, with its line."""
        try:
            yield
        except ExogenError:
            raise
        except SyntaxError as error:
            raise ExogenError(self.model_file, error.msg, "Mend the Python there.", error.lineno) from error
        except Exception as error:
            frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == str(self.model_file)]
            line = frames[-1].lineno if frames else None
            raise ExogenError(self.model_file, *_explain(error), line) from error

    @cached_property
    def _namespace(self) -> dict[str, Any]:
        source, name = read_text(self.model_file), str(self.model_file)
        # The key prints a function's source, which must be the text that was run, whatever its encoding.
        linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
        namespace: dict[str, Any] = {"__name__": "model", "__file__": name}
        exec(compile(source, name, "exec"), namespace)
        if not callable(namespace.get("build")):
            raise ModelError("the model has no build function", "Write its steps under: def build(lab):")
        return namespace

    def _check_questions(self, text: ExerciseText) -> None:
        asked, written = self.model().questions, text.questions
        for name, source in written.items():
            line = source.prompt.line - 1
            if name not in asked:
                remedy = f'It asks {", ".join(asked)}. Use one of those names, or add lab.ask("{name}", ...).'
                raise ExogenError(text.file, f"the model asks no question named {name}", remedy, line)
            if not source.prompt.text.strip():
                raise ExogenError(text.file, f"question {name} has no prompt", "Write it under this line.", line)
            if source.options and not isinstance(asked[name], Choice):
                raise ExogenError(text.file, f"question {name} is not a choice", "Take its options out.", line)
        for name, question in asked.items():
            if name not in written:
                remedy = f"Add to it a block that starts with ::: question {name} and ends with :::."
                raise ExogenError(
                    self.model_file,
                    f"question {name} has no prompt in {text.file.name}",
                    remedy,
                    question.line,
                )
        for name, expected in zip(written, asked, strict=True):
            if name != expected:
                cause, line = f"the model asks {expected} before {name}", written[name].prompt.line - 1
                raise ExogenError(text.file, cause, "Put the questions in the same order in both files.", line)


def _name(folder: Path) -> str:
    """It starts the id of each question, which notebooks carry: "Chute d'une bille" gives Chute-d-une-bille."""
    signs = unicodedata.normalize("NFKD", folder.resolve().name)
    name = re.sub(r"[^\w-]+", "-", "".join(sign for sign in signs if not unicodedata.combining(sign))).strip("-_")[:60]
    return name if any(sign.isalpha() for sign in name[:20]) else f"ex{name}"


def _explain(error: Exception) -> tuple[str, str]:
    if isinstance(error, ModelError):
        return error.cause, error.remedy
    if isinstance(error, NameError) and (error.name or "").startswith("arc"):
        return str(error), "Import asin, acos or atan from exogen."
    if "operand type(s) for ^" in str(error):
        return "^ is not a power in Python", "Write ** instead."
    if isinstance(error, NameError):
        return str(error), "Check its spelling, define it above, or import it from exogen."
    if "truth value of Relational" in str(error):
        return (
            "`if` cannot test a quantity",
            "Use lab.require(), a Choice() with conditions, or lab.variant().",
        )
    if "ufunc" in str(error) or "Cannot convert expression" in str(error):
        return "NumPy and math cannot work on a quantity", "Import sqrt, sin, exp and the like from exogen."
    return (
        f"{type(error).__name__}: {error}",
        "Mend the Python there; docs/authoring.md lists what lab offers.",
    )
