"""Marking a whole class: which notebooks are run, and which sheets need marking again."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np
from pydantic import BaseModel

from exogen.assignment.folder import Assignment, stamp
from exogen.assignment.results import Flag, Mark, ReadingInfo
from exogen.assignment.sheet import Sheet
from exogen.errors import ExogenError
from exogen.files import write_atomic
from exogen.messages import say
from exogen.notices import Notice
from exogen.publishing.proofing import locating_errors
from exogen.publishing.trials import kept_trials
from exogen.workers import Progress, Workers
from grader.bench.data import BenchData, bench_data
from grader.grading.copying import Bounds, accepted_bounds
from grader.grading.failures import beside_saved_outputs, lacks_library
from grader.grading.log import LOG_NAME, collecting_log, save_log
from grader.grading.mark_sheet import Marked, mark_sheet
from grader.grading.own_sheets import OwnSheet, reading_infos
from grader.grading.runs import Retry, Runs, WrittenFunctions, needs_run
from grader.grading.select_answer import worth_running_again
from grader.running import Job, Outcome, confinement_problem, run_jobs
from grader.submissions.attributing import Work

_RUN_LIMITS = {"cell_seconds", "notebook_seconds", "memory_mb", "output_mb"}
# Notebooks held in memory at once while they run.
_RUN_TOGETHER = 500

# Each run is known by its retry, and the first by None. One that was asked for and not made has no outcome.
_Run = tuple[str, Retry | None]
_Outcomes = dict[Retry | None, Outcome | None]

_log = logging.getLogger(__name__)


class Record(BaseModel):
    """What is kept of one sheet from one `grade` to the next."""

    stamp: str = ""
    marked: Marked = Marked()
    bounds: Bounds = {}
    flags: list[Flag] = []
    log: list[str] = []
    readings: dict[str, ReadingInfo] = {}
    bench: BenchData = BenchData()
    # Marked from what the notebook saved, for want of a run, which will still be made once it is possible.
    unrun: bool = False

    @property
    def waits(self) -> bool:
        """Whether some answer is in review for want of a run."""
        return any("not-run" in mark.reasons for mark in self.marked.marks.values())


class KeptRun(BaseModel):
    """A run is kept, so that changing the points does not run the class's code again."""

    limits: dict[str, float]
    outcome: Outcome

    def may_go_further(self, limits: dict[str, float]) -> bool:
        """Whether it was stopped by a limit that has changed since, or by a library that may now be installed."""
        outcome = self.outcome
        failures = [*outcome.failures.values(), *(one.failure for one in outcome.returns if one.failure)]
        limited = any(failure.kind in ("timeout", "memory", "output", "not-run") for failure in failures)
        return (limited and limits != self.limits) or any(map(lacks_library, failures))


@dataclass
class ClassMarking:
    assignment: Assignment
    sheets: Mapping[str, OwnSheet]  # by owner
    may_run: bool
    trust: bool
    hidden: Sequence[Path]
    progress: Progress
    # Filled in by `records`.
    ran: set[str] = field(default_factory=set)
    not_run: set[str] = field(default_factory=set)
    redone: list[str] = field(default_factory=list)
    left_open: list[str] = field(default_factory=list)  # those that the same call would mark again
    _unsettled: set[str] = field(default_factory=set)

    def records(self) -> dict[str, Record]:
        """One for each sheet, handed in or not: anyone's numbers may have been copied."""
        assignment = self.assignment
        stamps = {owner: own.stamp(assignment) for owner, own in self.sheets.items()}
        records = {owner: kept_record(assignment, owner) for owner in stamps}
        self.redone = self._outdated(records, stamps)
        with Workers() as workers:
            for start in range(0, len(self.redone), _RUN_TOGETHER):
                for owner, record in self._marked(self.redone[start : start + _RUN_TOGETHER], workers):
                    records[owner] = record
                    # Work that is still waiting for a run is looked at again next time.
                    record.stamp = "" if record.waits else stamps[owner]
                    record.unrun = owner in self._unsettled
                    if not record.waits:
                        self.not_run.discard(owner)
                    write_atomic(_record_file(assignment, owner), record.model_dump_json())
        self.left_open = self._outdated(records, stamps)
        logged = [(assignment.codes[owner], entry) for owner, record in records.items() for entry in record.log]
        save_log(assignment.private / LOG_NAME, logged)
        return records

    def _outdated(self, records: Mapping[str, Record], stamps: Mapping[str, str]) -> list[str]:
        return [o for o, kept in records.items() if kept.stamp != stamps[o] or (kept.unrun and self._can_run)]

    @cached_property
    def _can_run(self) -> bool:
        return self.may_run and (self.trust or not confinement_problem())

    @cached_property
    def works(self) -> dict[str, Work]:
        return {owner: own.work for owner, own in self.sheets.items() if own.work}

    def _marked(self, owners: list[str], workers: Workers) -> Iterator[tuple[str, Record]]:
        """A sheet is marked at once, or after a run of its notebook, or after more runs for its functions."""
        outcomes: dict[str, _Outcomes] = {owner: {} for owner in owners}
        label = Notice("progress.running")
        while owners:
            tasks = [(self.assignment, self.sheets[owner], outcomes[owner]) for owner in owners]
            made = self.progress(Notice("progress.marking"), len(tasks), workers.map(_mark_or_ask, tasks))
            jobs: dict[_Run, Job] = {}
            for found, owner in zip(made, owners, strict=True):
                if isinstance(found, Record):
                    yield owner, found
                else:
                    jobs |= {(owner, retry): job for retry, job in found.items()}
                    outcomes[owner] |= dict.fromkeys(found)
            for (owner, retry), outcome in self._outcomes(jobs, label):
                outcomes[owner][retry] = outcome
            owners, label = list(dict.fromkeys(owner for owner, _ in jobs)), Notice("progress.following")

    def _outcomes(self, jobs: Mapping[_Run, Job], label: str) -> Iterator[tuple[_Run, Outcome]]:
        """Of the jobs that were run before, or may be now."""
        limits = self.assignment.settings.limits
        run_limits = limits.model_dump(include=_RUN_LIMITS)
        waiting = {}
        for key, job in jobs.items():
            owner, file = key[0], self.assignment.private / "runs" / f"{_digest(job)}.json"
            kept = _kept_run(file)
            stale = kept is None or kept.may_go_further(run_limits)
            if self.works[owner].run != "never" and stale and self._can_run:
                waiting[key] = file
                continue
            if self.works[owner].run != "never" and kept:
                yield key, kept.outcome
            else:
                self.not_run.add(owner)
            if stale:
                self._unsettled.add(owner)
        if not waiting:
            return
        hidden = [self.assignment.folder, *self.hidden]
        outcomes = run_jobs([jobs[key] for key in waiting], limits, trust=self.trust, hidden=hidden)
        for outcome, (key, file) in zip(self.progress(label, len(waiting), outcomes), waiting.items(), strict=True):
            if outcome.broken:
                self.not_run.add(key[0])
                self._unsettled.add(key[0])
            else:
                self.ran.add(key[0])
                write_atomic(file, KeptRun(limits=run_limits, outcome=outcome).model_dump_json())
            yield key, outcome


def kept_record(assignment: Assignment, owner: str) -> Record:
    try:
        return Record.model_validate_json(_record_file(assignment, owner).read_bytes())
    except (OSError, ValueError):
        return Record()


def _record_file(assignment: Assignment, owner: str) -> Path:
    return assignment.cache / "marks" / f"{owner}.json"


def _kept_run(file: Path) -> KeptRun | None:
    try:
        return KeptRun.model_validate_json(file.read_bytes())
    except (OSError, ValueError):
        return None


def _digest(job: Job) -> str:
    calls = [(call.function, [np.asarray(x).tolist() for x in call.arguments]) for call in job.calls]
    return stamp(*job.cells, repr(calls), str(job.seed))


def _mark_or_ask(assignment: Assignment, own: OwnSheet, outcomes: _Outcomes) -> Record | Mapping[Retry | None, Job]:
    """The sheet's record, or else the runs that must come first."""
    sheet, work = own.sheet(assignment), own.work
    if work is None:
        return _unmarked(sheet)
    if not work.notebook:
        return _mark(assignment, sheet, work, Runs())
    submission, _ = work.read(assignment, sheet, strays=False)
    written, runs = WrittenFunctions(sheet, submission, assignment.frozen.secret), Runs(work.run)
    if not outcomes and needs_run(written, sheet, submission, work.run):
        return {None: written.first_job()}
    if first := outcomes.get(None):
        runs.outcome = beside_saved_outputs(first, submission)
        for retry, outcome in outcomes.items():
            if retry:
                runs.retries[retry] = outcome if retry.mended else outcome and beside_saved_outputs(outcome, submission)
        if not runs.retries and (jobs := written.retry_jobs(runs.outcome)):
            return dict(jobs.items())
    record = _mark(assignment, sheet, work, runs)
    if not outcomes and submission.cells and worth_running_again(sheet, submission, record.marked.marks):
        return {None: written.first_job()}
    return record


def _unmarked(sheet: Sheet) -> Record:
    with locating_errors(sheet):
        record = Record(bounds=accepted_bounds(sheet), readings=reading_infos(sheet))
    with collecting_log(record.log):
        try:
            record.bench = bench_data(sheet)
        except (ArithmeticError, ValueError):
            # The marks owe nothing to it.
            _log.exception("the readings could not be held against the class's")
    return record


def _mark(assignment: Assignment, sheet: Sheet, work: Work, runs: Runs) -> Record:
    record = _unmarked(sheet)
    submission, unknown = work.read(assignment, sheet)
    if unknown:
        detail = say(sheet.lang, "review.unknown-question", questions=", ".join(unknown))
        record.flags.append(Flag(code="unknown-question", detail=detail))
    runs = replace(runs, trial_inputs=kept_trials(assignment))
    try:
        with collecting_log(record.log):
            record.marked = mark_sheet(sheet, submission, runs, assignment.frozen.secret)
    except ExogenError:
        raise
    except Exception as error:
        # One student's work never stops the class, and never gets a guessed mark.
        with collecting_log(record.log):
            _log.exception("the sheet could not be marked")
        detail = say(sheet.lang, "review.failed", error=f"{type(error).__name__}: {error}"[:200])
        record.flags.append(Flag(code="not-marked", detail=detail))
        record.marked.marks = {
            i.id: Mark(given="", points=0, max_points=i.points, status="review") for i in sheet.items
        }
    return record
