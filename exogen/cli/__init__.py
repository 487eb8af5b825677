"""The command line. Each command imports what it needs when it is called, so that --help is quick."""

import os
import sys
import traceback

from exogen.errors import ExogenError

_INTERRUPTED = 130  # Ctrl-C


def main() -> None:
    # One thread is quicker on arrays this small, and leaves the other cores to the workers.
    for library in ("OPENBLAS", "OMP", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    from exogen.cli import console
    from exogen.cli.app import app

    console.tolerate_legacy_encodings()
    try:
        app(prog_name="exogen")
    except SystemExit as stop:
        if stop.code == _INTERRUPTED:
            console.show("Stopped. Nothing is lost: run the command again to finish.")
        raise
    except ExogenError as error:
        console.warn(getattr(error, "__notes__", ()))
        console.fail(str(error))
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        console.fail(f"{where}{error.strerror or error}. Check the path and your rights on it, then try again.")
    except Exception as error:
        if os.environ.get("EXOGEN_DEBUG"):
            traceback.print_exc()
        console.fail(
            f"exogen met a fault of its own ({type(error).__name__}: {error}). Your files are safe. "
            "Set EXOGEN_DEBUG=1 for the details, and report them."
        )
    else:
        return
    sys.exit(2)
