"""IPython as in Jupyter, but with no screen, keyboard or system shell."""

import contextlib
import getpass
import itertools
import re
import sys
from collections.abc import Callable
from typing import Any, NoReturn

import matplotlib
import matplotlib.pyplot as plt
from IPython.core.compilerop import CachingCompiler
from IPython.core.inputtransformer2 import TransformerManager
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.text import SList
from traitlets.config import Config

_INSTALLERS = ("pip", "conda", "mamba", "micromamba", "uv")
_MAY_BE_IPYTHONS = re.compile(r"[%!?]|^\s*[,;/]")


def _ignore(*arguments: object, **keywords: object) -> None:
    pass


class _Compiler(CachingCompiler):
    """Names each cell's code after its place in the notebook, so that a traceback leads back to it."""

    current = ("", "")

    def get_code_name(self, raw_code: str, transformed_code: str, number: int) -> str:
        name, source = self.current
        # A cell magic compiles a part of the cell, whose line numbers are not the cell's.
        return name if raw_code == source else f"<part {hash(raw_code)}>"


class _Transformers(TransformerManager):
    def do_token_transforms(self, lines: list[str]) -> Any:
        """IPython's search for its own syntax takes longer than most cells take to run."""
        if not any(map(_MAY_BE_IPYTHONS.search, lines)):
            return lines
        return super().do_token_transforms(lines)  # type: ignore[no-untyped-call]


class Shell(InteractiveShell):
    """Runs cells, and keeps their errors instead of formatting them."""

    on_error: Callable[[BaseException], None] = staticmethod(_ignore)
    _shown: BaseException | None = None
    compile: _Compiler
    _origins: dict[str, tuple[int, int]]

    @classmethod
    def start(cls) -> "Shell":
        config = Config()
        config.HistoryManager.enabled = False
        config.InteractiveShell.display_page = True
        shell = cls.instance(config=config, compiler_class=_Compiler)
        shell._origins = {}
        shell.input_transformer_manager = _Transformers()  # type: ignore[no-untyped-call]
        # %cd keeps its history here, which would be a file outside the scratch folder.
        shell.db = {}
        for name in _INSTALLERS:
            shell.register_magic_function(_ignore, "line", name)
        getpass.getpass = input  # type: ignore[assignment]
        _draw_nothing()
        return shell

    def execute(self, cell: int, source: str) -> BaseException | None:
        """Run one cell, and return its error if it has one."""
        name = f"<cell {cell}>"
        # IPython drops blank lines at the top of a cell before it numbers the others.
        blanks = sum(1 for _ in itertools.takewhile(lambda line: not line.strip(), source.splitlines()))
        self._origins[name] = cell, blanks
        self.compile.current = name, source
        self._shown = None
        result = self.run_cell(source, store_history=True)  # type: ignore[no-untyped-call]
        plt.close("all")
        errors = (result.error_before_exec, result.error_in_exec, self._shown)
        return next((error for error in errors if error is not None), None)

    def locate(self, filename: str | None, line: int | None) -> tuple[int, int] | None:
        """The cell and line that a place in compiled code comes from, if it is the student's."""
        if filename not in self._origins or not line:
            return None
        cell, blanks = self._origins[filename]
        return cell, line + blanks

    def showtraceback(self, *arguments: Any, **keywords: Any) -> None:
        # Some magics show an error and then swallow it.
        if (error := sys.exception()) is not None:
            self._shown = error
            self.on_error(error)

    showsyntaxerror = showindentationerror = showtraceback

    def _format_exception_for_storage(self, *arguments: Any, **keywords: Any) -> dict[str, Any]:
        return {}

    def _tee(self, channel: str) -> Any:
        """IPython would keep a copy of all that is printed."""
        return contextlib.nullcontext()

    def ask_exit(self) -> NoReturn:
        raise SystemExit

    def system(self, cmd: str) -> None:
        pass

    def getoutput(self, cmd: str, split: bool = True, depth: int = 0) -> SList | str:
        return SList() if split else ""

    def enable_gui(self, gui: str | None = None) -> None:
        pass

    def enable_matplotlib(self, gui: str | None = None) -> tuple[str, str]:
        return "inline", "agg"


def _draw_nothing() -> None:
    """Figures are built, and closed when Jupyter would close them, but drawn only if they are saved."""

    def show(*arguments: object, **keywords: object) -> None:
        plt.close("all")

    plt.switch_backend("agg")
    plt.show = show
    plt.switch_backend = matplotlib.use = _ignore
