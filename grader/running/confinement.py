"""Confining a student's process."""

import ctypes
import os
import signal
import struct

from . import landlock, libc, seccomp

_SET_PARENT_DEATH_SIGNAL, _SET_NO_NEW_PRIVILEGES = 1, 38
_CAPABILITIES_VERSION = 0x20080522
_READ_ANY_FILE = 1 << 2


def confine(ruleset: int, parent: int) -> None:
    """Confine this process, which must have a single thread, and tie its life to its parent's."""
    _drop_capabilities()
    libc.call("prctl", _SET_PARENT_DEATH_SIGNAL, signal.SIGKILL, 0, 0, 0)
    if os.getppid() != parent:
        raise ProcessLookupError("the fork server has ended")
    libc.call("prctl", _SET_NO_NEW_PRIVILEGES, 1, 0, 0, 0)
    landlock.enforce(ruleset)
    seccomp.enforce()


def _drop_capabilities() -> None:
    """Root could raise its limits. It keeps the right to read another user's Python, within Landlock."""
    header = ctypes.create_string_buffer(struct.pack("Ii", _CAPABILITIES_VERSION, 0))
    held = ctypes.create_string_buffer(24)
    libc.call("capget", header, held)
    kept = struct.unpack_from("I", held)[0] & _READ_ANY_FILE
    libc.call("capset", header, struct.pack("6I", kept, kept, 0, 0, 0, 0))
