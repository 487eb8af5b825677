"""Whether a process can be confined on this computer."""

import errno
import os
import sys

from exogen.notices import Notice

from . import landlock, seccomp


def confinement_problem() -> Notice | None:
    """None if students' code can be confined on this computer, or else a clause that says why not."""
    if os.environ.get("EXOGEN_NO_CONFINEMENT") == "1":
        return Notice("running.turned-off")
    if sys.platform != "linux":
        return Notice("running.not-linux")
    if os.uname().machine not in seccomp.MACHINES or sys.maxsize < 2**32:
        return Notice("running.other-processor")
    try:
        landlock.version()
    except OSError as error:
        if error.errno == errno.EOPNOTSUPP:
            return Notice("running.landlock-off")
        return Notice("running.no-landlock")
    if not seccomp.is_available():
        return Notice("running.no-seccomp")
    return None
