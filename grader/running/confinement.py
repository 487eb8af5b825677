"""Whether a process can be confined here, and confining it."""

import ctypes
import errno
import os
import signal
import struct
import sys

from . import landlock, libc, seccomp

_SET_PARENT_DEATH_SIGNAL, _SET_NO_NEW_PRIVILEGES = 1, 38
_CAPABILITIES_VERSION = 0x20080522
_READ_ANY_FILE = 1 << 2


def confinement_problem() -> str | None:
    """None if students' code can be confined on this computer, or else a clause that says why not."""
    if os.environ.get("EXOGEN_NO_CONFINEMENT") == "1":
        return "confinement is turned off by EXOGEN_NO_CONFINEMENT"
    if sys.platform != "linux":
        return "confinement needs Linux"
    if os.uname().machine not in seccomp.MACHINES or sys.maxsize < 2**32:
        return "confinement needs a 64-bit Python on x86_64 or aarch64"
    try:
        landlock.version()
    except OSError as error:
        if error.errno == errno.EOPNOTSUPP:
            return "Landlock is turned off in this Linux kernel"
        return "this Linux kernel or container does not offer Landlock, which came with Linux 5.13"
    if not seccomp.is_available():
        return "this Linux kernel or container does not offer seccomp filters"
    return None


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
