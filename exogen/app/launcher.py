"""`exogen app --shortcut`: a file to double-click."""

import re
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from exogen.app.computer import desktop
from exogen.files import write_atomic


def shortcut(folder: str | Path | None = None, *, into: str | Path | None = None) -> Path:
    """Write a launcher of the application `into` a folder, by default the desktop. `folder` is given to `serve`."""
    # -P: a stray random.py on the desktop is not imported.
    command = [sys.executable, "-P", "-m", "exogen", "app", *([str(Path(folder).absolute())] if folder else [])]
    name, text = launcher(command, sys.platform)
    file = Path(into or desktop()) / name
    write_atomic(file, text)
    file.chmod(0o755)
    return file


def launcher(command: Sequence[str], platform: str) -> tuple[str, str]:
    """Its name and its content."""
    if platform == "win32":
        line = " ".join('"' + word.replace("%", "%%") + '"' for word in command)
        # The code page is set first, for a path such as C:\Users\Hélène. After an error, the window stays to be read.
        lines = ["@echo off", "chcp 65001 >nul", "title exogen", line, "if errorlevel 1 pause", ""]
        return "exogen.cmd", "\r\n".join(lines)
    if platform == "darwin":
        return "exogen.command", f"#!/bin/sh\nexec {shlex.join(command)}\n"
    # A desktop entry escapes twice: within the quotes of a word, then as any value of the file.
    words = ('"' + re.sub(r'(["`$\\])', r"\\\1", word) + '"' for word in command)
    line = " ".join(words).replace("\\", "\\\\").replace("%", "%%").replace("\n", "\\n")
    entry = ["[Desktop Entry]", "Type=Application", "Name=exogen", f"Exec={line}", "Icon=applications-science", ""]
    return "exogen.desktop", "\n".join(entry)
