"""The two ways to get a fresh process for a run: a confined fork, or a new Python."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import threading
from typing import IO, Protocol

from .workspace import Workspace

STARTUP_SECONDS = 180


class Process(Protocol):
    pid: int
    orders: IO[bytes]
    reports: IO[bytes]

    def kill(self) -> None:
        """End the process. Any thread may call this, more than once, until `wait` is called."""

    def wait(self) -> int:
        """The exit code, or minus the signal, of a process that has been killed."""


class Launcher(Protocol):
    workspace: Workspace

    def launch(self) -> Process: ...

    def close(self) -> None: ...


class ForkServer:
    """A Python that has the libraries loaded, and forks one confined process at a time."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._control, theirs = socket.socketpair()
        self._control.settimeout(STARTUP_SECONDS)
        with theirs:
            self._server = workspace.start("serve", theirs.fileno(), subprocess.DEVNULL)

    def launch(self) -> Process:
        return _Forked(self._control)

    def close(self) -> None:
        self._control.close()
        self._server.kill()
        self._server.wait()


class _Forked:
    def __init__(self, control: socket.socket) -> None:
        self._control = control
        self._killed = threading.Lock()
        (their_orders, orders), (reports, their_reports) = os.pipe(), os.pipe()
        try:
            socket.send_fds(control, [b"f"], [their_orders, their_reports])
            self.pid = self._receive()
        except OSError:
            os.close(orders)
            os.close(reports)
            raise
        finally:
            os.close(their_orders)
            os.close(their_reports)
        self.orders: IO[bytes] = os.fdopen(orders, "wb")
        self.reports: IO[bytes] = os.fdopen(reports, "rb")

    def kill(self) -> None:
        if self._killed.acquire(blocking=False):
            with contextlib.suppress(OSError):  # A dead server has taken its child with it.
                self._control.sendall(b"k")

    def wait(self) -> int:
        return self._receive()

    def _receive(self) -> int:
        if len(data := self._control.recv(4)) < 4:
            raise ConnectionError("the fork server has ended")
        return int.from_bytes(data, signed=True)


class Spawner:
    """Starts Python anew for each run, with no confinement. It needs nothing that Windows or macOS lacks."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace

    def launch(self) -> Process:
        return _Spawned(self.workspace.start("once", subprocess.PIPE, subprocess.PIPE))

    def close(self) -> None:
        pass


class _Spawned:
    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdin and process.stdout
        self._process = process
        self.pid, self.orders, self.reports = process.pid, process.stdin, process.stdout

    def kill(self) -> None:
        with contextlib.suppress(OSError):
            if sys.platform == "win32":
                self._process.kill()
            else:
                os.killpg(self.pid, signal.SIGKILL)

    def wait(self) -> int:
        return self._process.wait()
