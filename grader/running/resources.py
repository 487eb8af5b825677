"""The limits that the operating system holds a student's process to."""

import contextlib
import ctypes
import math
import mmap
import os
import struct
import sys
import threading
import time
from pathlib import Path

from . import scratch
from .protocol import Order

OUT_OF_MEMORY = 113  # The exit code of a process that has too little memory left to say so.
_OPEN_FILES = 64

if sys.platform == "win32":

    def limit(order: Order) -> None:
        """Join a job object, which caps memory and ends with this process whatever it has started."""
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        process_memory, kill_on_close, extended_limits = 0x100, 0x2000, 9
        memory = min(order["memory_bytes"] + 256 * 2**20, sys.maxsize)
        basic = struct.pack("qqINNINII0q", 0, 0, process_memory | kill_on_close, 0, 0, 0, 0, 0, 0)
        limits = basic + struct.pack("6Q4N", 0, 0, 0, 0, 0, 0, memory, 0, 0, 0)
        if kernel.SetInformationJobObject(job, extended_limits, limits, len(limits)):
            kernel.AssignProcessToJobObject(job, ctypes.c_void_p(-1))
        # A job object may be refused, or accepted and not enforced.
        threading.Thread(target=watch_memory, args=(order["memory_bytes"],), daemon=True).start()

    def _peak_bytes() -> int:
        """PeakWorkingSetSize, from PROCESS_MEMORY_COUNTERS."""
        counters = ctypes.create_string_buffer(struct.calcsize("II8N"))
        ctypes.windll.kernel32.K32GetProcessMemoryInfo(ctypes.c_void_p(-1), counters, len(counters))
        return int(struct.unpack_from("IIN", counters)[2])

else:

    def limit(order: Order) -> None:
        """Cap memory, files and processor time. What Python and its libraries already take is not counted."""
        import resource

        caps = {
            resource.RLIMIT_CORE: 0,
            resource.RLIMIT_FSIZE: scratch.MAX_FILE_BYTES,
            resource.RLIMIT_NOFILE: _OPEN_FILES,
            # This ends a loop even if the grader is suspended. Threads may use every core.
            resource.RLIMIT_CPU: math.ceil(min(order["notebook_seconds"], 1e6) + 5) * (os.cpu_count() or 1),
        }
        if sys.platform == "linux":
            pages = int(Path("/proc/self/statm").read_bytes().split()[0])
            caps[resource.RLIMIT_AS] = pages * mmap.PAGESIZE + order["memory_bytes"]
            # When the whole computer runs short, this process should go first.
            with contextlib.suppress(OSError):
                Path("/proc/self/oom_score_adj").write_bytes(b"1000")
        else:
            threading.Thread(target=watch_memory, args=(order["memory_bytes"],), daemon=True).start()
        for name, cap in caps.items():
            hard = resource.getrlimit(name)[1]
            lowest = cap if hard == resource.RLIM_INFINITY else min(cap, hard)
            resource.setrlimit(name, (lowest, lowest))

    def _peak_bytes() -> int:
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def watch_memory(allowed: int) -> None:
    """End the process once it has grown too much, where the system may not: macOS does not enforce RLIMIT_AS."""
    start = _peak_bytes()
    while _peak_bytes() - start <= allowed:
        time.sleep(0.02)
    os._exit(OUT_OF_MEMORY)


def wait_until_closed(pipe: int) -> None:
    """Return once the other end is gone."""
    if sys.platform == "win32":
        import _winapi
        import msvcrt

        # While a read waits on the standard input, loading NumPy's or SciPy's libraries hangs (NumPy issue 24290).
        with contextlib.suppress(OSError):
            while True:
                _winapi.PeekNamedPipe(msvcrt.get_osfhandle(pipe))
                time.sleep(0.1)
    else:
        os.read(pipe, 1)
