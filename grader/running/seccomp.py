"""Seccomp: a filter that refuses every system call but those that computing needs."""

import ctypes
import errno
import os
import struct
from typing import NamedTuple

from . import libc
from .syscalls import ALLOWED, CHECKED

# For each machine: its column in the tables of system calls, and the kernel's code for it.
MACHINES = {"x86_64": (0, 0xC000003E), "aarch64": (1, 0xC00000B7)}

_SET_SECCOMP, _FILTER_MODE = 22, 2
_LOAD, _AND, _IF_EQUAL, _IF_AT_LEAST, _RETURN = 0x20, 0x54, 0x15, 0x35, 0x06
_NUMBER_AT, _MACHINE_AT, _ARGUMENTS_AT = 0, 4, 16
_ALLOW, _FAIL = 0x7FFF0000, 0x00050000
_CLONE3 = 435
_CLONE_THREAD = 0x10000


class _Check(NamedTuple):
    """A call passes if this argument, masked, has one of these values."""

    argument: int
    values: tuple[int, ...]
    mask: int = 0xFFFFFFFF


def _checks(pid: int) -> dict[str, _Check]:
    # Before version 3, Landlock lets a file opened for reading be truncated.
    modes = (os.O_RDONLY, os.O_WRONLY, os.O_RDWR, os.O_WRONLY | os.O_TRUNC, os.O_RDWR | os.O_TRUNC)
    return {
        "open": _Check(1, modes, os.O_ACCMODE | os.O_TRUNC),
        "openat": _Check(2, modes, os.O_ACCMODE | os.O_TRUNC),
        "clone": _Check(0, (_CLONE_THREAD,), _CLONE_THREAD),
        "kill": _Check(0, (pid,)),
        "tgkill": _Check(0, (pid,)),
        "prlimit64": _Check(0, (0,)),
        # TCGETS, TIOCGWINSZ, FIONBIO, FIONCLEX and FIOCLEX.
        "ioctl": _Check(1, (0x5401, 0x5413, 0x5421, 0x5450, 0x5451)),
        # Copying a descriptor, and its flags. No locks, and no F_SETOWN, which aims signals at a process.
        "fcntl": _Check(1, (0, 1, 2, 3, 4, 1030)),
        # asyncio needs a pair of streams. Unlike datagram sockets, those can reach only each other.
        "socketpair": _Check(1, (1,), 0xF),
    }


def _instruction(code: int, value: int, skip_if_true: int = 0, skip_if_false: int = 0) -> bytes:
    return struct.pack("HBBI", code, skip_if_true, skip_if_false, value)


def program(machine: str, pid: int) -> bytes:
    """The filter, as classic BPF."""
    column, machine_code = MACHINES[machine]
    allow, refuse = _instruction(_RETURN, _ALLOW), _instruction(_RETURN, _FAIL | errno.EPERM)
    code = [
        _instruction(_LOAD, _MACHINE_AT),
        _instruction(_IF_EQUAL, machine_code, 1, 0),
        refuse,
        _instruction(_LOAD, _NUMBER_AT),
    ]
    for numbers in ALLOWED.values():
        if (number := numbers[column]) is not None:
            code += [_instruction(_IF_EQUAL, number, 0, 1), allow]
    for name, check in _checks(pid).items():
        if (number := CHECKED[name][column]) is not None:
            body = [_instruction(_LOAD, _ARGUMENTS_AT + 8 * check.argument), _instruction(_AND, check.mask)]
            for value in check.values:
                body += [_instruction(_IF_EQUAL, value, 0, 1), allow]
            code += [_instruction(_IF_EQUAL, number, 0, len(body) + 1), *body, refuse]
    # Told that a recent call does not exist, the C library falls back on an older one that can be checked.
    code += [_instruction(_IF_AT_LEAST, _CLONE3, 0, 1), _instruction(_RETURN, _FAIL | errno.ENOSYS), refuse]
    return b"".join(code)


def is_available() -> bool:
    """Offer the kernel no filter at all: only one that takes filters complains of the address."""
    try:
        libc.call("prctl", _SET_SECCOMP, _FILTER_MODE, None, 0, 0)
    except OSError as error:
        return error.errno == errno.EFAULT
    return False


def enforce() -> None:
    """Bind this process to the filter for good."""
    code = program(os.uname().machine, os.getpid())
    buffer = ctypes.create_string_buffer(code)
    libc.call("prctl", _SET_SECCOMP, _FILTER_MODE, struct.pack("HP", len(code) // 8, ctypes.addressof(buffer)), 0, 0)
