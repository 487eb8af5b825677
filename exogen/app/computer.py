"""Where things are on the teacher's computer, which each system has its own way of saying."""

import os
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path


def documents() -> Path:
    return _user_folder("Documents", 0x05)


def desktop() -> Path:
    return _user_folder("Desktop", 0x10)


def configuration() -> Path:
    """EXOGEN_CONFIG sets it."""
    if chosen := os.environ.get("EXOGEN_CONFIG"):
        return Path(chosen)
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home(), "exogen")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "exogen"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "exogen")


def show_folder(folder: Path) -> None:
    """In the system's file manager."""
    if sys.platform == "win32":
        os.startfile(folder, "explore")
    else:
        program = "open" if sys.platform == "darwin" else "xdg-open"
        subprocess.Popen([program, folder.absolute()], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def _user_folder(name: str, windows_id: int) -> Path:
    """OneDrive moves these folders, and Linux translates their names. Without one, the home folder."""
    home, folder = Path.home(), Path.home() / name
    if sys.platform == "win32":
        import ctypes

        found = ctypes.create_unicode_buffer(1024)
        if ctypes.windll.shell32.SHGetFolderPathW(None, windows_id, None, 0, found) == 0:
            folder = Path(found.value)
    else:
        with suppress(OSError, ValueError):
            listed = (home / ".config" / "user-dirs.dirs").read_text(encoding="utf-8")
            if line := re.search(rf'^XDG_{name.upper()}_DIR="(.*)"', listed, re.MULTILINE):
                folder = Path(line[1].replace("$HOME", str(home)))
    return folder if folder.is_dir() else home
