"""Time the application in Chromium, on Linux: `python -m tests.benchmarks.app`. docs/app.md gives the method."""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import exogen
from tests.browser import chromium
from tests.classroom.teacher import filled

FIRST_PAGE, DECISION = 2.0, 0.3  # the most that is wanted, in seconds
EXERCISE = "acid-base-titration"
# From the key to the frame that follows the next answer's arrival.
PRESS = """key => new Promise((resolve) => {
  const start = performance.now();
  new MutationObserver((_, observer) => {
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000)));
  }).observe(document.documentElement, { childList: true });
  document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
})"""


def marked_class(folder, students):
    """Each student leaves one answer of their own for the teacher, so that no two are grouped."""
    exogen.init(folder, exercises=[EXERCISE], count=students, lang="en", secret="benchmark")
    exogen.generate(folder, pdf=False)
    exogen.keys(folder, pdf=False)
    (returned := folder / "returned").mkdir()
    for id_, key in json.loads((folder / "keys" / "answers.json").read_bytes())["students"].items():
        answers = {question["id"]: question["answer"] for question in key["questions"]}
        answers[key["questions"][1]["id"]] = f"see my paper, {id_} ???"
        notebook = (folder / "handouts" / f"{id_}.ipynb").read_text(encoding="utf-8")
        (returned / f"{id_}.ipynb").write_text(filled(notebook, answers), encoding="utf-8")
    exogen.grade(folder, [returned], run="never")


def cpu(process):
    """Seconds so far. Unlike the others, this figure means something on a busy machine."""
    ticks = Path(f"/proc/{process.pid}/stat").read_text(encoding="utf-8").rpartition(")")[2].split()[11:13]
    return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")


@contextmanager
def started(page, folder):
    """Gives the process, the time of the command, and the seconds until its first page has loaded."""
    command, start = [sys.executable, "-m", "exogen", "app", folder, "--no-browser"], time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            page.goto(re.search(rb"http://\S+", process.stdout.readline())[0].decode())
            yield process, start, time.perf_counter() - start
            page.get_by_role("button", name="Quit").click()
            process.wait(300)
        finally:
            process.kill()


def measure(page, folder, students):
    """Returns whether both targets are met."""
    home, assignment, review = [], [], []
    for _ in range(3):
        with started(page, folder.parent) as (process, _, seconds):
            start_cpu = cpu(process)
            home.append(seconds)
        with started(page, folder) as (_, start, seconds):
            assignment.append(seconds)
            page.wait_for_selector("#decision")
            review.append(time.perf_counter() - start)
    with started(page, folder) as (process, *_):
        page.get_by_text(f"{students} answers to mark").wait_for()
        before = cpu(process)
        decisions = sorted(page.evaluate(PRESS, "fhz"[rank % 3]) for rank in range(students))
        decision_cpu = (cpu(process) - before) / students
        assert page.locator("#all-done").count() == 1
    assert len(exogen.history(folder)) == students

    for label, times in (("home page", home), ("first page of the class", assignment), ("its review screen", review)):
        print(f"{label:<28}{statistics.median(times):6.2f} s, median of {len(times)}; {max(times):.2f} s at most")
    most = decisions[int(0.95 * len(decisions))]
    print(f"{'a decision':<28}{statistics.median(decisions):6.2f} s, median of {students}; ", end="")
    print(f"95 % within {most:.2f} s; {decisions[-1]:.2f} s at most")
    print(f"the server's CPU: {start_cpu:.2f} s for the home page, {decision_cpu:.3f} s for a decision")
    return max(map(statistics.median, (home, assignment))) <= FIRST_PAGE and most <= DECISION


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    students = parser.parse_args().students
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(EXOGEN_LANG="en", EXOGEN_CONFIG=scratch)
        # An installed exogen has its bytecode.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        marked_class(folder := Path(scratch, "class"), students)
        with contextmanager(chromium)() as browser:
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.set_default_timeout(300_000)
            met = measure(page, folder, students)
    print(f"first page within {FIRST_PAGE} s, and 95 % of decisions within {DECISION} s: {'yes' if met else 'no'}")
    sys.exit(not met)


if __name__ == "__main__":
    main()
