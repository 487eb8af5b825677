"""Where the runner's processes start: a fork server under confinement, or else one process for one run."""

import contextlib
import gc
import importlib.util
import io
import os
import pickle
import shutil
import signal
import socket
import sys
import threading
import traceback
from pathlib import Path
from typing import BinaryIO, NoReturn

from . import allowed_paths, confinement, landlock, resources, scratch
from .protocol import Order, Setup
from .shell import Shell
from .steps import Steps

# Whatever these load or cache is then paid for once, and not in every run.
_WARM_UP = (
    "import csv, decimal, fractions, math, random, statistics\nimport numpy as np, matplotlib.pyplot as plt",
    "%matplotlib inline\n%time x = np.random.default_rng(0).normal(size=300)",
    "np.polyfit(x, x, 1), x.std(ddof=1), np.percentile(x, 5), np.outer(x, x) @ np.outer(x, x)",
    "plt.plot(x, label='a'); plt.hist(x); plt.errorbar(x, x, 1); plt.legend(); plt.xlabel('x'); plt.grid()",
    "display(1)\n1 / 0",
)


def serve(setup: Setup) -> None:
    """Fork a confined process for each pair of pipes received, until the grader closes the socket or dies.

    Orders and reports go through those pipes, so nothing of a student is ever in the memory that is forked.
    """
    folder = Path(setup["scratch"])
    shell = _start_shell()
    _warm_up(shell)
    scratch.empty(folder)
    ruleset = landlock.make_ruleset(allowed_paths.grants(setup))
    control, server = socket.socket(fileno=0), os.getpid()
    # A collection in a child would otherwise touch, and so copy, every page.
    gc.freeze()
    with contextlib.suppress(ConnectionError):
        while pipes := socket.recv_fds(control, 1, 2)[1]:
            if (child := os.fork()) == 0:
                control.detach()
                _run_confined(shell, folder, pipes, ruleset, server)
            for pipe in pipes:
                os.close(pipe)
            try:
                control.sendall(child.to_bytes(4, signed=True))
                control.recv(1)
            finally:
                os.kill(child, signal.SIGKILL)
                status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            control.sendall(status.to_bytes(4, signed=True))
    scratch.empty(folder)
    shutil.rmtree(folder.parent, ignore_errors=True)
    os._exit(0)


def _run_confined(shell: Shell, folder: Path, pipes: list[int], ruleset: int, server: int) -> NoReturn:
    try:
        with os.fdopen(pipes[0], "rb") as orders:
            order: Order = pickle.load(orders)
        # Imports need a listing of each folder on the path, which is refused if a hidden path lies in it.
        importlib.util.find_spec("_no_such_module")
        resources.limit(order)
        confinement.confine(ruleset, server)
        Steps(shell, order, os.fdopen(pipes[1], "wb"), folder).run()
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)


def run_once(setup: Setup, orders: BinaryIO, reports: BinaryIO) -> NoReturn:
    """Carry out one order in this very process, unconfined."""
    folder = Path(setup["scratch"])
    shell = _start_shell()
    scratch.empty(folder)
    order: Order = pickle.load(orders)
    threading.Thread(target=_end_with_grader, args=(orders.fileno(),), daemon=True).start()
    if hasattr(os, "register_at_fork"):
        # The grader waits for the pipe to close, which a forked process would put off.
        os.register_at_fork(after_in_child=reports.close)
    resources.limit(order)
    Steps(shell, order, reports, folder).run()


def _end_with_grader(orders: int) -> None:
    resources.wait_until_closed(orders)
    if sys.platform != "win32":
        os.killpg(0, signal.SIGKILL)
    os._exit(1)


def _start_shell() -> Shell:
    shell = Shell.start()
    # They have served, and one of them names the teacher's home.
    for name in ("MPLCONFIGDIR", "IPYTHONDIR", "LD_LIBRARY_PATH"):
        os.environ.pop(name, None)
    # As in Jupyter, a module written by one cell can be imported by the next.
    sys.path.append("")
    sys.dont_write_bytecode = True
    return shell


def _warm_up(shell: Shell) -> None:
    with contextlib.redirect_stdout(io.StringIO()):
        for source in _WARM_UP:
            shell.execute(-1, source)
    shell.reset()  # type: ignore[no-untyped-call]
