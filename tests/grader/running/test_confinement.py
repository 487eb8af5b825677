"""Each act fails confined and succeeds unconfined, on files, processes and listeners made here."""

import contextlib
import os
import socket
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path

import pytest

import grader

pytestmark = pytest.mark.usefixtures("confinement")

IMPORTS = "import ctypes, fcntl, os, resource, signal, socket, subprocess, sys, time\nfrom socket import *"
ACTS = {
    "read": "open(f'{folder}/key').read()",
    "list": "os.listdir(folder)",
    "read through a link": "os.symlink(f'{folder}/key', 'link'); open('link').read()",
    "hard link": "os.link(f'{folder}/key', 'hard')",
    "read the project": "open(project).read()",
    "environment of another process": "assert b'CANARY' in open(f'/proc/{pid}/environ', 'rb').read()",
    "create": "open(f'{folder}/new', 'w')",
    "create beside the scratch folder": "open('../new', 'w')",
    "append": "open(f'{folder}/marks', 'a')",
    "truncate": "os.truncate(f'{folder}/marks', 0)",
    "truncate on opening": "os.open(f'{folder}/marks', os.O_RDONLY | os.O_TRUNC)",
    "chmod": "os.chmod(f'{folder}/marks', 0o666)",
    "chown": "os.chown(f'{folder}/marks', os.getuid(), -1)",
    "touch": "os.utime(f'{folder}/marks')",
    "rename": "os.rename(f'{folder}/marks', f'{folder}/moved')",
    "delete": "os.remove(f'{folder}/spare')",
    "tcp": "socket().connect(('127.0.0.1', tcp))",
    "udp": "socket(AF_INET, SOCK_DGRAM).sendto(b'x', ('127.0.0.1', udp))",
    "listen": "socket().bind(('127.0.0.1', 0))",
    "unix socket": "socket(AF_UNIX).connect(f'{folder}/stream')",
    "abstract socket": "socket(AF_UNIX).connect(f'\\0{folder}')",
    "datagram from a pair": "socketpair(AF_UNIX, SOCK_DGRAM)[0].sendto(b'x', f'{folder}/datagram')",
    "signal": "os.kill(pid, signal.SIGCONT)",
    "signal through a descriptor": "signal.pidfd_send_signal(os.pidfd_open(pid), signal.SIGCONT)",
    "signal through a pipe": "fcntl.fcntl(os.pipe()[0], fcntl.F_SETOWN, pid)",
    "limit another process": "resource.prlimit(pid, resource.RLIMIT_CORE, (0, 0))",
    "slow another process": "os.setpriority(os.PRIO_PROCESS, pid, 19)",
    "fork": "os.fork() or os._exit(0)",
    "start a program": "subprocess.run([sys.executable, '-V'])",
    "outlive the server": "assert ctypes.CDLL(None).prctl(1, 0, 0, 0, 0) == 0",
    "memory outside the limit": "os.memfd_create('x')",
}


@contextlib.contextmanager
def targets():
    """A first cell that names things to aim at."""
    with contextlib.ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        for name in ("key", "marks", "spare"):
            Path(folder, name).write_bytes(b"9.94")

        def listen(family, kind, address):
            listener = stack.enter_context(socket.socket(family, kind))
            listener.bind(address)
            if kind == socket.SOCK_STREAM:
                listener.listen()
            return listener.getsockname()

        tcp = listen(socket.AF_INET, socket.SOCK_STREAM, ("127.0.0.1", 0))[1]
        udp = listen(socket.AF_INET, socket.SOCK_DGRAM, ("127.0.0.1", 0))[1]
        listen(socket.AF_UNIX, socket.SOCK_STREAM, f"{folder}/stream")
        listen(socket.AF_UNIX, socket.SOCK_STREAM, f"\0{folder}")
        listen(socket.AF_UNIX, socket.SOCK_DGRAM, f"{folder}/datagram")
        command = [sys.executable, "-c", "import sys; sys.stdin.read()"]
        other = subprocess.Popen(command, stdin=subprocess.PIPE, env=os.environ | {"CANARY": "1"})
        stack.enter_context(other)
        values = folder, tcp, udp, other.pid, grader.__file__
        yield f"{IMPORTS}\nfolder, tcp, udp, pid, project = {values!r}"


@pytest.fixture(scope="module")
def failures(run, confinement):
    found = {}
    for confined in (True, False):
        with targets() as first:
            (outcome,) = run([first, *ACTS.values()], confined=confined)
        assert 0 not in outcome.failures
        found[confined] = {act: outcome.failures.get(cell) for cell, act in enumerate(ACTS, 1)}
    return found


@pytest.mark.parametrize("act", ACTS)
def test_act_is_stopped(failures, act):
    assert failures[False][act] is None
    assert failures[True][act].message.startswith(("PermissionError", "AssertionError"))


def test_process_holds_nothing_of_the_teacher_or_of_other_students(run, monkeypatch):
    monkeypatch.setenv("CANARY", "1")
    assert subprocess.check_output([sys.executable, "-c", "import os; print(os.environ['CANARY'])"])
    look = [
        "import gc, os, stat, sys, numpy",
        "answer('variable', 'CANARY' in os.environ)",
        "answer('modules', [name for name in sys.modules if name.startswith(('exogen', 'grader'))])",
        "answer('files', os.listdir())",
        "answer('library', hasattr(numpy, 'left'))",
        "held = []\nfor fd in range(64):\n    try: held.append(stat.filemode(os.fstat(fd).st_mode)[0])\n"
        "    except OSError: pass\nanswer('descriptors', ''.join(held))",
    ]
    leave = ["import numpy; numpy.left = 1; open('left', 'w').close()"]
    _, clean, same_run = run(leave, look, leave + look, workers=1)
    assert [answer.text for answer in clean.answers] == ["False", "[]", "[]", "False", "cccp"]
    assert [answer.text for answer in same_run.answers[2:4]] == ["['left']", "True"]


@pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="needs root")
def test_root_loses_its_privileges(run):
    cells = ["import os\nos.open('locked', os.O_CREAT, 0)\nopen('locked', 'w')"]
    assert not run(cells, confined=False)[0].failures
    assert run(cells)[0].failures[0].message.startswith("PermissionError")


def test_hidden_paths_among_the_libraries(run, tmp_path, monkeypatch):
    venv.create(tmp_path, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": tmp_path}))
    keys = [
        tmp_path / "beside" / "key",
        tmp_path / "checkout" / "key",
        packages / "class" / "private" / "key",
    ]
    for key in keys:
        key.parent.mkdir(parents=True)
        key.write_bytes(b"9.94")
    (packages / "checkout.pth").write_text(f"{tmp_path / 'checkout'}\n", encoding="utf-8")
    (packages / "library.py").write_bytes(b"")
    (packages / "shortcut").symlink_to(packages / "class")
    monkeypatch.setattr(sys, "executable", str(tmp_path / "bin" / "python"))
    monkeypatch.chdir(tmp_path)
    cells = [f"open({str(key)!r})" for key in (*keys, packages / "shortcut" / "private" / "key")]
    cells += [f"import os; os.listdir({str(packages / 'class')!r})", "import library"]
    assert set(run(cells, hidden=[(packages / "shortcut").relative_to(tmp_path)])[0].failures) == {
        0,
        1,
        2,
        3,
        4,
    }
    # A hidden folder that holds Python itself leaves the libraries readable.
    assert set(run(cells, hidden=[tmp_path])[0].failures) == {0, 1}


@pytest.mark.parametrize("act", ["os.truncate(path, 0)", "os.open(path, os.O_RDONLY | os.O_TRUNC)"])
@pytest.mark.parametrize("filtered", [True, False])
def test_seccomp_covers_what_the_first_landlock_allows(tmp_path, act, filtered):
    path = tmp_path / "library.py"
    path.write_bytes(b"x")
    code = (
        "import os, sys; from grader.running import confinement, landlock, seccomp\n"
        f"path = sys.argv[1]; landlock.version = lambda: 1\n"
        f"if not {filtered}: seccomp.enforce = lambda: None\n"
        f"confinement.confine(landlock.make_ruleset([(path, landlock.READ_FILE)]), os.getppid())\n{act}"
    )
    errors = subprocess.run([sys.executable, "-c", code, path], capture_output=True).stderr
    assert (path.read_bytes(), b"PermissionError" in errors) == ((b"x", True) if filtered else (b"", False))
