"""Marking a whole class: which notebooks are run, and which sheets need marking again."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from pydantic import BaseModel, TypeAdapter

from exogen.assignment.folder import Assignment, stamp
from exogen.assignment.results import Flag, Mark
from exogen.errors import ExogenError
from exogen.files import write_atomic
from exogen.messages import say
from exogen.publishing.proofing import blamed
from exogen.workers import Progress, Workers
from grader.marking.copying import Bounds, accepted_bounds
from grader.marking.runs import Runs, first_job, retry_jobs
from grader.marking.sheets import Marked, mark_sheet
from grader.running import Job, Outcome, confinement_problem, run_jobs
from grader.submissions.sorting import Work

_OUTCOME = TypeAdapter(Outcome)
# Notebooks held in memory at once while they run.
_RUN_TOGETHER = 500


class Record(BaseModel):
    """What is kept of one sheet from one `grade` to the next."""

    stamp: str = ""
    marked: Marked = Marked()
    bounds: Bounds = {}
    flags: list[Flag] = []


@dataclass
class ClassMarking:
    assignment: Assignment
    works: Mapping[str, Work]
    may_run: bool
    trust: bool
    hidden: Sequence[Path]
    progress: Progress
    # Filled in by `records`.
    ran: set[str] = field(default_factory=set)
    not_run: set[str] = field(default_factory=set)
    redone: list[str] = field(default_factory=list)

    def records(self) -> dict[str, Record]:
        """One for each sheet, handed in or not: anyone's numbers may have been copied."""
        assignment = self.assignment
        stamps = {owner: self._stamp(owner) for owner in assignment.codes}
        records = {owner: self._kept(owner) for owner in stamps}
        self.redone = [owner for owner in stamps if records[owner].stamp != stamps[owner]]
        runs: dict[str, Runs] = {}
        for start in range(0, len(self.redone), _RUN_TOGETHER):
            runs |= self._run([owner for owner in self.redone[start : start + _RUN_TOGETHER] if owner in self.works])
        tasks = [(assignment, owner, self.works.get(owner), runs.get(owner)) for owner in self.redone]
        with Workers() as workers:
            marked = self.progress("Marking", len(tasks), workers.map(_mark, tasks))
            for record, owner in zip(marked, self.redone, strict=True):
                records[owner] = record
                # Work that is still waiting for a run is looked at again next time.
                record.stamp = "" if owner in self.not_run else stamps[owner]
                write_atomic(self._file(owner), record.model_dump_json())
        return records

    def _stamp(self, owner: str) -> str:
        work = self.works.get(owner)
        entries = [f"{entry.head.digest} {entry.run}" for entry in work.entries] if work else []
        return self.assignment.sheet_stamp(work.sheet if work else owner, *entries)

    def _file(self, owner: str) -> Path:
        return self.assignment.cache / "marks" / f"{owner}.json"

    def _kept(self, owner: str) -> Record:
        try:
            return Record.model_validate_json(self._file(owner).read_bytes())
        except (OSError, ValueError):
            return Record()

    def _run(self, owners: list[str]) -> dict[str, Runs]:
        assignment, secret = self.assignment, self.assignment.frozen.secret
        runs, jobs, read = {}, {}, {}
        for owner in owners:
            work = self.works[owner]
            if work.notebook:
                sheet = assignment.sheet(work.sheet)
                submission, _ = work.read(assignment, sheet)
                runs[owner] = Runs(work.notebook.run)
                if job := first_job(sheet, submission, work.notebook.run, secret):
                    jobs[owner, ""], read[owner] = job, (sheet, submission)
        retries: dict[tuple[str, str], Job] = {}
        for (owner, _), outcome in self._outcomes(jobs, runs, "Running notebooks"):
            runs[owner].outcome = outcome
            retries |= {(owner, id_): job for id_, job in retry_jobs(*read[owner], outcome, secret).items()}
        for (owner, id_), outcome in self._outcomes(retries, runs, "Following functions through"):
            runs[owner].retries[id_] = outcome
        return runs

    def _outcomes(
        self, jobs: Mapping[tuple[str, str], Job], runs: Mapping[str, Runs], label: str
    ) -> Iterator[tuple[tuple[str, str], Outcome]]:
        """A run is kept, so that changing the points does not run the class's code again."""
        limits = self.assignment.settings.limits
        allowed = self.may_run and bool(jobs) and (self.trust or not confinement_problem())
        waiting = {}
        for key, job in jobs.items():
            file = self.assignment.private / "runs" / f"{_digest(job, limits.model_dump_json())}.json"
            outcome = None
            with suppress(OSError, ValueError):
                outcome = _OUTCOME.validate_json(file.read_bytes())
            if runs[key[0]].mode == "never":
                self.not_run.add(key[0])
            elif outcome:
                yield key, outcome
            elif allowed:
                waiting[key] = file
            else:
                self.not_run.add(key[0])
        if not waiting:
            return
        hidden = [self.assignment.folder, *self.hidden]
        outcomes = run_jobs([jobs[key] for key in waiting], limits, trust=self.trust, hidden=hidden)
        for outcome, (key, file) in zip(self.progress(label, len(waiting), outcomes), waiting.items(), strict=True):
            if outcome.broken:
                self.not_run.add(key[0])
            else:
                self.ran.add(key[0])
                write_atomic(file, _OUTCOME.dump_json(outcome))
            yield key, outcome


def _digest(job: Job, limits: str) -> str:
    calls = [(call.function, [np.asarray(x).tolist() for x in call.arguments]) for call in job.calls]
    return stamp(*job.cells, repr(calls), str(job.seed), limits)


def _mark(assignment: Assignment, owner: str, work: Work | None, runs: Runs | None) -> Record:
    sheet = assignment.sheet(work.sheet if work else owner)
    with blamed(sheet):
        record = Record(bounds=accepted_bounds(sheet))
    if work is None:
        return record
    submission, unknown = work.read(assignment, sheet)
    if unknown:
        detail = say(sheet.lang, "review.unknown-question", questions=", ".join(unknown))
        record.flags.append(Flag(code="unknown-question", detail=detail))
    try:
        record.marked = mark_sheet(sheet, submission, runs or Runs(), assignment.frozen.secret)
    except ExogenError:
        raise
    except Exception as error:
        # One student's work never stops the class, and never gets a guessed mark.
        detail = say(sheet.lang, "review.failed", error=f"{type(error).__name__}: {error}"[:200])
        record.flags.append(Flag(code="not-marked", detail=detail))
        record.marked.marks = {
            i.id: Mark(given="", points=0, max_points=i.points, status="review") for i in sheet.items
        }
    return record
