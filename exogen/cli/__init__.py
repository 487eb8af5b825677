"""The command line. Each command imports what it needs when it is called, so that --help is quick."""

import os
import sys
import traceback

from exogen.errors import ExogenError, explain
from exogen.notices import Notice

_INTERRUPTED = 130  # Ctrl-C


def main() -> None:
    # One thread is quicker on arrays this small, and leaves the other cores to the workers.
    for library in ("OPENBLAS", "OMP", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    from exogen.cli import console, usage
    from exogen.cli.app import app

    console.tolerate_legacy_encodings()
    try:
        status = app(prog_name="exogen", standalone_mode=False)
    except Exception as error:
        if usage.is_wrong_call(error):
            usage.refuse(error)
        else:
            if os.environ.get("EXOGEN_DEBUG") and not isinstance(error, ExogenError | OSError):
                traceback.print_exc()
            console.warn(getattr(error, "__notes__", ()))
            console.fail(explain(error))
        sys.exit(2)
    if status == _INTERRUPTED:
        console.show(Notice("terminal.stopped"))
    sys.exit(status or 0)
