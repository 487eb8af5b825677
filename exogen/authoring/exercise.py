"""An exercise's folder, loaded and checked."""

import linecache
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from exogen.authoring.exercise_folder import ExerciseFolder
from exogen.authoring.lab import Lab
from exogen.authoring.model import Model
from exogen.authoring.text import ExerciseText, read_exercise_text
from exogen.authoring.upgrades import upgraded
from exogen.errors import ExogenError
from exogen.files import read_text
from exogen.graph import roundings
from exogen.graph.errors import MODEL_MODULE, ModelError
from exogen.metrology.conventions import PRESETS, Convention
from exogen.notices import cause_and_remedy

# What Python says of the usual slips in a model, and the notice that explains each.
_PYTHON_ERRORS = {
    "operand type(s) for ^": "caret",
    "truth value of Relational": "if-on-quantity",
    "object is not iterable": "loop-on-series",
    "ufunc": "numpy-on-quantity",
    "Cannot convert expression": "numpy-on-quantity",
}


class Exercise(ExerciseFolder):
    def __init__(self, folder: Path, convention: Convention = PRESETS["standard"], own_readings: bool = False) -> None:
        super().__init__(folder)
        self.convention, self.own_readings = convention, own_readings
        self._models: dict[tuple[tuple[str, str], ...], Model] = {}
        self._texts: dict[str, ExerciseText] = {}

    def model(self, variants: Mapping[str, str] | None = None) -> Model:
        """The graph for these variants, built and differentiated once."""
        key = tuple(sorted((variants or {}).items()))
        if key not in self._models:
            lab = Lab(self.convention, variants or {}, self.own_readings)
            with self.locating_errors():
                self._namespace["build"](lab)
                roundings.close(lab._graph)
            model = lab._model
            model.read_off_real_instruments()
            if not model.questions:
                raise ExogenError.at(self.model_file, "exercise.asks-nothing")
            if key and list(model.questions) != list(self.model().questions):
                raise ExogenError.at(self.model_file, "exercise.variants-differ")
            self._models[key] = self._models[tuple(sorted(model.variants.items()))] = model
        return self._models[key]

    def text(self, lang: str) -> ExerciseText:
        if lang not in self._texts:
            if lang not in self.languages:
                raise ExogenError.at(self.folder, "exercise.no-language", lang=lang, other=self.languages[0])
            text = read_exercise_text(self.folder / f"{lang}.md")
            self._check_questions(text)
            self._texts[lang] = text
        return self._texts[lang]

    @contextmanager
    def locating_errors(self) -> Iterator[None]:
        """Tell whatever the model raises as a fault of model.py, with its line."""
        try:
            yield
        except ExogenError:
            raise
        except SyntaxError as error:
            raise ExogenError.at(self.model_file, "exercise.syntax", error.lineno, error=error.msg) from error
        except Exception as error:
            frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == str(self.model_file)]
            line = frames[-1].lineno if frames else error.line if isinstance(error, ModelError) else None
            raise ExogenError(self.model_file, *_explain(error), line) from error

    @cached_property
    def _namespace(self) -> dict[str, Any]:
        source, name = upgraded(read_text(self.model_file)), str(self.model_file)
        # The key prints a function's source, which must be the text that was run, whatever its encoding.
        linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
        namespace: dict[str, Any] = {"__name__": MODEL_MODULE, "__file__": name}
        exec(compile(source, name, "exec"), namespace)
        if not callable(namespace.get("build")):
            raise ModelError.of("no-build")
        return namespace

    def _check_questions(self, text: ExerciseText) -> None:
        asked, written = self.model().questions, text.questions
        for name, source in written.items():
            line = source.prompt.line - 1
            if name not in asked:
                raise ExogenError.at(text.file, "exercise.not-asked", line, name=name, asked=", ".join(asked))
            if not source.prompt.text.strip():
                raise ExogenError.at(text.file, "exercise.no-prompt", line=line, name=name)
            if source.options and not asked[name].takes_options:
                raise ExogenError.at(text.file, "exercise.not-a-choice", line=line, name=name)
        for name, question in asked.items():
            if name not in written:
                raise ExogenError.at(
                    self.model_file, "exercise.not-written", question.line, name=name, text=text.file.name
                )
        for name, expected in zip(written, asked, strict=True):
            if name != expected:
                line = written[name].prompt.line - 1
                raise ExogenError.at(text.file, "exercise.order", line, expected=expected, name=name)


def _explain(error: Exception) -> tuple[str, str]:
    if isinstance(error, ModelError):
        return error.cause, error.remedy
    text = str(error)
    if isinstance(error, NameError):
        key = "numpy-name" if (error.name or "").startswith("arc") else "unknown-name"
    else:
        key = next((key for sign, key in _PYTHON_ERRORS.items() if sign in text), "python")
    return cause_and_remedy(f"exercise.{key}", error=text, kind=type(error).__name__)
