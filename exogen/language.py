"""The language of the terminal and of the application. An assignment has its own, for what students read."""

import os
import sys
from functools import cache
from pathlib import Path

from exogen.messages import LANGUAGES, Language

_WINDOWS_FRENCH = 0x0C  # in the low ten bits of a language identifier; the others give the country


def teacher_language() -> Language:
    """EXOGEN_LANG, or else the first of the system's languages that exogen speaks, or else English."""
    return _spoken([os.environ.get("EXOGEN_LANG", "")]) or _spoken(_system_languages()) or "en"


def _spoken(names: list[str]) -> Language | None:
    """Names such as fr, fr_FR.UTF-8 or en-GB."""
    codes = (name.strip().lower().replace("-", "_").partition(".")[0].partition("_")[0] for name in names)
    return next((lang for code in codes for lang in LANGUAGES if code == lang), None)


def _system_languages() -> list[str]:
    locale = os.environ.get("LC_ALL") or os.environ.get("LC_MESSAGES") or os.environ.get("LANG")
    if not locale:
        return _desktop_languages()
    # As in gettext, LANGUAGE comes first, but not under the C locale, which scripts set to get English.
    if locale.partition(".")[0] in ("C", "POSIX"):
        return []
    return [*os.environ.get("LANGUAGE", "").split(":"), locale]


@cache
def _desktop_languages() -> list[str]:
    """Windows sets no variable, nor does macOS for a program that is started by a double click."""
    if sys.platform == "win32":
        import ctypes

        return ["fr"] if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF == _WINDOWS_FRENCH else []
    if sys.platform == "darwin":
        import plistlib

        try:
            preferences = (Path.home() / "Library" / "Preferences" / ".GlobalPreferences.plist").read_bytes()
            return list(plistlib.loads(preferences)["AppleLanguages"])
        except (OSError, ValueError, KeyError):
            return []
    return []
