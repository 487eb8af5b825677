"""Many jobs: their order, the need for trust, and what is left when something dies."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from exogen.assignment.limits import Limits
from exogen.errors import ExogenError
from grader.running import Call, Job, Outcome, confinement_problem, run_jobs

# Says which processes it runs in, then loops inside C, where no Python handler can reach it.
STUCK = "import os\nopen('new', 'w').write(f'{os.getpid()} {os.getppid()}')\nos.rename('new', 'pids')\n"
LOOP_IN_C, SLEEP = "sum(range(10**11))", "import time; time.sleep(99)"


def eventually(find):
    for _ in range(1200):
        if found := find():
            return found
        time.sleep(0.05)
    raise AssertionError("waited in vain")


def pids_in(folder):
    return [int(pid) for pid in eventually(lambda: list(folder.glob("*/scratch/pids")))[0].read_bytes().split()]


def is_gone(pid):
    try:
        return b"State:\tZ" in Path(f"/proc/{pid}/status").read_bytes()
    except OSError:
        return True


def test_results_do_not_depend_on_the_workers(run):
    jobs = [Job((f"import random; answer('{i}', random.random())",), seed=i) for i in range(6)] + [Job(())]
    outcomes = run(*jobs, workers=1)
    assert outcomes == run(*jobs, workers=2)
    assert [outcome.answers[0].question for outcome in outcomes[:-1]] == list("012345")
    assert outcomes[-1] == Outcome((), {}, ())


def test_nothing_runs_unconfined_without_trust(tmp_path, monkeypatch):
    monkeypatch.setenv("EXOGEN_NO_CONFINEMENT", "1")
    jobs = [Job((f"open({str(tmp_path / 'ran')!r}, 'w')",))]
    assert "EXOGEN_NO_CONFINEMENT" in confinement_problem()
    with pytest.raises(ExogenError, match="--trust"):
        run_jobs(jobs, Limits())
    assert not (tmp_path / "ran").exists()
    list(run_jobs(jobs, Limits(), trust=True))
    assert (tmp_path / "ran").exists()


def test_python_that_cannot_start_is_not_the_students_fault(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    outcomes = list(run_jobs([Job(("1",), (Call("f", ()),))] * 3, Limits(), trust=True))
    assert [bool(outcome.broken) for outcome in outcomes] == [True] * 3
    assert outcomes[0].returns[0].failure.kind == outcomes[0].failures[0].kind == "not-run"


def test_dead_server_breaks_one_job_and_closing_ends_the_rest(confinement, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    sound, stuck = Job(("answer('q', 1)",)), Job((STUCK + LOOP_IN_C,))
    outcomes = run_jobs([sound, stuck, sound, stuck], Limits(), workers=1)
    assert next(outcomes).answers
    child, server = pids_in(tmp_path)
    os.kill(server, signal.SIGKILL)
    assert next(outcomes).broken
    eventually(lambda: is_gone(child))
    assert next(outcomes).answers
    pids = pids_in(tmp_path)
    outcomes.close()
    assert all(map(is_gone, pids))
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize(("unconfined", "wait"), [("0", LOOP_IN_C), ("1", SLEEP)])
def test_no_process_outlives_a_killed_grader(confinement, tmp_path, unconfined, wait):
    code = (
        "import sys; from exogen.assignment.limits import Limits; from grader.running import Job, run_jobs\n"
        "list(run_jobs([Job((sys.argv[1],))], Limits(), trust=True))"
    )
    environment = os.environ | {"TMPDIR": str(tmp_path), "EXOGEN_NO_CONFINEMENT": unconfined}
    with subprocess.Popen([sys.executable, "-c", code, STUCK + wait], env=environment) as process:
        try:
            pids = pids_in(tmp_path)
            assert not any(map(is_gone, pids))
        finally:
            process.kill()
    eventually(lambda: all(map(is_gone, pids)))
    assert unconfined == "1" or not any(tmp_path.iterdir())


def test_importing_the_runner_loads_no_heavy_library():
    code = "import sys, grader.running; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], encoding="utf-8").split()
    assert not {"numpy", "IPython", "matplotlib", "pydantic"} & set(loaded)
