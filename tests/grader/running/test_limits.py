"""A cell that oversteps costs its own answers, and nothing else."""

import subprocess
import sys

import pytest

from grader.running import Answered, Call, Job, Returned, scratch

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="written for the limits of Linux")

SMALL = {"cell_seconds": 1, "memory_mb": 64, "output_mb": 0.01}
# Code that would end well with more room.
GREEDY = {
    "slow": ("time.sleep(1.2)", "timeout"),
    "large": ("a = bytearray(100 * 2**20)", "memory"),
    "array": ("import numpy; a = numpy.ones(15_000_000)", "memory"),
    "wordy": ("print('x' * 20_000)", "output"),
    "many answers": ("for i in range(5000): answer('q', i)", "output"),
}
FATAL = {
    "loop": ("while True: pass", "timeout"),
    "loop in C": ("sum(range(10**15))", "timeout"),
    "stubborn loop": ("while True:\n    try: time.sleep(9)\n    except BaseException: pass", "timeout"),
    "alarm off": ("signal.alarm(0); time.sleep(99)", "timeout"),
    "hog": ("a = []\nwhile True: a.append([0] * 100)", "memory"),
    "endless print": ("while True: print('x' * 99)", "output"),
    "sys.exit": ("sys.exit(1)", "exit"),
    "os._exit": ("os._exit(0)", "exit"),
    "crash": ("import ctypes; ctypes.string_at(0)", "exit"),
    "closed pipes": ("os.closerange(3, 64)", "exit"),
    "stray bytes": (
        "for fd in range(3, 64):\n    try: os.write(fd, b'x\\n')\n    except OSError: pass",
        "exit",
    ),
    "many files": ("for i in range(1100): open(str(i), 'w').close()", "output"),
    "large files": ("for i in range(3): open(str(i), 'w').truncate(30 * 2**20)", "output"),
    "files, then a wait": (
        "for i in range(3): open(str(i), 'w').truncate(30 * 2**20)\ntime.sleep(99)",
        "output",
    ),
    "threads": (
        "threading.stack_size(2**16)\n"
        "for i in range(200): threading.Thread(target=time.sleep, args=(99,)).start()\ntime.sleep(99)",
        "memory",
    ),
}
CASES = GREEDY | FATAL


def around(code):
    return [
        "import os, random, signal, sys, threading, time\nx = random.random()\nanswer('before', x)",
        f"answer('during', 1)\n{code}",
        "answer('after', x)",
    ]


def check(outcome, kind):
    assert {cell: failure.kind for cell, failure in outcome.failures.items()} == {1: kind}
    x = outcome.answers[0].text
    assert outcome.answers == (Answered(0, "before", x), Answered(2, "after", x))


@pytest.fixture(scope="module")
def outcomes(run, confinement):
    return dict(zip(CASES, run(*(around(code) for code, _ in CASES.values()), **SMALL), strict=True))


@pytest.mark.parametrize("case", CASES)
def test_cell_costs_only_itself(outcomes, case):
    check(outcomes[case], CASES[case][1])


def test_loop_is_traced_to_its_line(outcomes):
    assert outcomes["loop"].failures[1].source == "while True: pass"


def test_greedy_cells_pass_under_the_usual_limits(run):
    (outcome,) = run(around("\n".join(code for code, _ in GREEDY.values())))
    assert not outcome.failures


def test_files_and_threads_are_free_in_plain_python(tmp_path):
    acts = [CASES[name][0] for name in ("many files", "large files", "threads")]
    code = "\n".join(["import os, threading, time", *acts]).removesuffix("time.sleep(99)") + "os._exit(0)"
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)


def test_limits_hold_without_confinement(run):
    cases = [CASES[name] for name in ("loop in C", "large", "os._exit", "endless print")]
    outcomes = run(*(around(code) for code, _ in cases), confined=False, **SMALL)
    for outcome, (_, kind) in zip(outcomes, cases, strict=True):
        check(outcome, kind)


def test_state_after_a_failed_cell(run):
    flood, killed, answers, large_file = run(
        ["x = 1", "print('x' * 20_000)\nx = 2", "answer('q', x)"],
        ["x = 1\nopen('f', 'a').write('a')", "x = 2\nimport os; os._exit(0)", "answer('q', (x, *open('f')))"],
        ["answer('q', 'x' * 6000)", "answer('q', 'x' * 6000)", "answer('q', 1)"],
        ["open('f', 'w').truncate(33 * 2**20)"],
        **SMALL,
    )
    assert flood.answers == (Answered(2, "q", "2"),)
    assert killed.answers == (Answered(2, "q", "(1, 'a')"),)
    assert [answer.cell for answer in answers.answers] == [0, 2]
    assert answers.failures[1].kind == "output"
    assert "File too large" in large_file.failures[0].message


def test_notebook_runs_out_of_time(run):
    job = Job(("answer('q', 1)", "while True: pass", "answer('q', 2)"), (Call("f", ()),))
    (outcome,) = run(job, notebook_seconds=1)
    assert outcome.answers == (Answered(0, "q", "1"),)
    assert {cell: failure.kind for cell, failure in outcome.failures.items()} == {1: "not-run", 2: "not-run"}
    assert outcome.returns[0].failure.kind == "not-run"


def test_function_that_hangs_leaves_time_for_the_others(run):
    calls = (*[Call("hang", ())] * 9, Call("sound", ()))
    job = Job(("def hang():\n    while True: pass\ndef sound(): return 1",), calls)
    (outcome,) = run(job, cell_seconds=0.5, notebook_seconds=2)
    assert (outcome.returns[0].failure.kind, outcome.returns[0].failure.line) == ("timeout", 2)
    assert outcome.returns[-2].failure.kind == "timeout"
    assert outcome.returns[-1] == Returned(1)


def test_memory_watcher_for_systems_without_a_cap():
    code = (
        "import threading, time; from grader.running import resources\n"
        "threading.Thread(target=resources.watch_memory, args=(2**20,), daemon=True).start()\n"
        "a = []\nfor i in range(300): a.append(b'x' * 2**22); time.sleep(0.005)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 113


def test_any_scratch_folder_can_be_emptied(tmp_path):
    folder, outside = tmp_path / "scratch", tmp_path / "outside"
    for path in (folder, outside, outside / "kept"):
        path.mkdir()
    (folder / "link").symlink_to(outside)
    (folder / "locked").mkdir(0)
    nest = "import os\nfor i in range(1500): os.mkdir('moved-0'); os.chdir('moved-0')"
    subprocess.run([sys.executable, "-c", nest], cwd=folder, check=True)
    assert scratch.is_overfull(folder)
    scratch.empty(folder)
    assert not any(folder.iterdir())
    assert (outside / "kept").exists()
