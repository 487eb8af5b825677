"""The command line. Each command imports what it needs when it is called, so that --help is quick."""

import os
import sys
import traceback

from exogen.errors import ExogenError, explain
from exogen.notices import Notice
from exogen.start_up import tune_process

_INTERRUPTED = 130  # Ctrl-C


def main() -> None:
    tune_process()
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
