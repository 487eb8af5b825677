"""Starting and stopping the application."""

import socket
import sys
import threading
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from waitress import wasyncore
from waitress.server import create_server

from exogen.app.guards import LOOPBACK, Gate
from exogen.app.office import Office
from exogen.app.site import create_site
from exogen.app.uploads import LARGEST_UPLOAD
from exogen.errors import ExogenError

_print = partial(print, flush=True)


@dataclass(frozen=True)
class Running:
    address: str  # it holds the secret token
    gate: Gate
    office: Office


def serve(
    folder: str | Path | None = None,
    *,
    port: int = 0,
    browser: bool = True,
    ready: Callable[[str], object] = _print,
) -> None:
    """Serve the application until its Quit button or Ctrl-C. `ready` is given the address to open.

    `folder` is an assignment to open, or else the folder to keep assignments in. With no `port`, a free one is taken.
    """
    with running(folder, port=port) as app:
        ready(app.address)
        if browser:
            # Other users of the computer can read a browser's command line, so it gets an address that works once.
            ticket = app.gate.ticket(app.address.removeprefix(app.gate.address))
            threading.Thread(target=webbrowser.open, args=(ticket,), daemon=True).start()
        with suppress(KeyboardInterrupt):
            # Windows does not interrupt a wait that has no end.
            while not app.office.closing.wait(0.5):
                pass


@contextmanager
def running(folder: str | Path | None = None, *, port: int = 0) -> Iterator[Running]:
    with _listen(port) as listener, closing(Office(None if folder is None else Path(folder))) as office:
        yield from _answering(listener, office)


def _answering(listener: socket.socket, office: Office) -> Iterator[Running]:
    gate = Gate(listener.getsockname()[1])
    channels: dict[int, socket.socket] = {}
    server = create_server(
        gate.guarding(create_site(office, gate.form_token)),
        map=channels,
        sockets=[listener],
        threads=8,
        max_request_body_size=LARGEST_UPLOAD,
        ident="exogen",
    )
    stopped = threading.Event()

    def answer() -> None:
        while not stopped.is_set():
            wasyncore.loop(timeout=0.2, map=channels, count=1)

    thread = threading.Thread(target=answer, daemon=True)
    thread.start()
    try:
        yield Running(gate.address + (f"a/{office.first.id}/" if office.first else ""), gate, office)
    finally:
        office.stop()
        server.task_dispatcher.shutdown()
        stopped.set()
        thread.join()
        wasyncore.close_all(channels)


def _listen(port: int) -> socket.socket:
    listener = socket.socket()
    try:
        if sys.platform == "win32":
            # Or another user's program could take the port over.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        else:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((LOOPBACK, port))
        listener.listen()
    except (OSError, OverflowError) as error:
        listener.close()
        raise ExogenError.at(None, "app.port", port=port) from error
    return listener
