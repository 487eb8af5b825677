"""Landlock: the files that a process may open."""

import os
import stat
import struct
from collections.abc import Iterable
from pathlib import Path

from . import libc

_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_ASK_VERSION = _PATH_BENEATH = 1

WRITE_FILE, READ_FILE, READ_DIR = 1 << 1, 1 << 2, 1 << 3
_REMOVE_DIR, _REMOVE_FILE, _MAKE_DIR, _MAKE_FILE = 1 << 4, 1 << 5, 1 << 7, 1 << 8
_REFER, _TRUNCATE = 1 << 13, 1 << 14
WORK = WRITE_FILE | READ_FILE | READ_DIR | _REMOVE_DIR | _REMOVE_FILE | _MAKE_DIR | _MAKE_FILE | _REFER | _TRUNCATE


def version() -> int:
    """The kernel's Landlock ABI; OSError if it has none."""
    return libc.call("syscall", _CREATE_RULESET, None, 0, _ASK_VERSION)


def make_ruleset(grants: Iterable[tuple[Path, int]]) -> int:
    """The descriptor of a ruleset that denies all but these rights, each on a path and what lies below."""
    # Version 1 knows 13 rights, 2 adds links between folders, 3 adds truncation. Seccomp covers the rest.
    known = (1 << min(12 + version(), 15)) - 1
    ruleset = libc.call("syscall", _CREATE_RULESET, struct.pack("Q", known), 8, 0)
    for path, rights in grants:
        try:
            target = os.open(path, os.O_PATH | os.O_NOFOLLOW)
        except OSError:
            continue
        try:
            mode = os.fstat(target).st_mode
            rights &= known if stat.S_ISDIR(mode) else READ_FILE | WRITE_FILE
            if rights and not stat.S_ISLNK(mode):
                libc.call("syscall", _ADD_RULE, ruleset, _PATH_BENEATH, struct.pack("=Qi", rights, target), 0)
        finally:
            os.close(target)
    return ruleset


def enforce(ruleset: int) -> None:
    """Bind this process to the ruleset for good."""
    libc.call("syscall", _RESTRICT_SELF, ruleset, 0)
    # Every later run uses this ruleset too, so the student must not be left a way to add to it.
    os.close(ruleset)
