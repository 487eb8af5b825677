"""Linux system calls that Python does not wrap."""

import ctypes
import functools
import os


@functools.cache
def _library() -> ctypes.CDLL:
    return ctypes.CDLL(None, use_errno=True)


def call(function: str, *arguments: int | bytes | ctypes.Array[ctypes.c_char] | None) -> int:
    """Call a function of the C library, and raise OSError if it fails."""
    # Variadic functions read whole registers, so a C int would leave the upper half to chance.
    widened = [ctypes.c_long(item) if isinstance(item, int) else item for item in arguments]
    result: int = getattr(_library(), function)(*widened)
    if result < 0:
        code = ctypes.get_errno()
        raise OSError(code, f"{function}: {os.strerror(code)}")
    return result
