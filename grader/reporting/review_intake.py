"""Taking review tables in: review.csv, its copies in results/, and those given to `grade`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from exogen.assignment.folder import Assignment
from exogen.assignment.own_files import OwnFiles, content_digest, keep_copy
from exogen.errors import ExogenError, quoted
from exogen.files import is_clutter, read_bytes
from exogen.notices import Notice, clauses
from grader.reporting.decision_words import DecisionWords
from grader.reporting.decisions import Decisions, Edit, Recorded, is_empty
from grader.reporting.reminders import few
from grader.reporting.review_reader import Context, RowReader
from grader.reporting.review_rows import Cells, ReviewTable
from grader.reporting.review_version import is_foreign, revision_of
from grader.submissions.table_kinds import is_table, table_kind

REVIEW = "review.csv"
_OTHER_USES = ("grades.", "pronote.", "moodle-", "canvas-", "own-columns-")


def tables_beside_review(assignment: Assignment) -> list[Path]:
    """The files of results/ that may be review.csv saved as a workbook, or copied by a sync tool."""
    return [
        file
        for file in sorted(assignment.results.glob("*"))
        if file.is_file() and is_table(file.name) and not is_clutter(file.name)
        if file.name != REVIEW and not file.name.startswith(_OTHER_USES)
    ]


@dataclass
class Intake:
    context: Context
    decisions: Decisions
    words: DecisionWords
    warnings: list[str] = field(default_factory=list)
    left_unread: bool = False

    def take_all(self, review: bytes, given: Sequence[Path]) -> None:
        """`review` is the content of review.csv. It comes first: of all the tables, it is the likeliest to be new."""
        assignment = self.context.assignment
        self._take_review(review, assignment.results / REVIEW)
        named = {file.resolve() for file in given}
        for file in tables_beside_review(assignment):
            if file.resolve() not in named:
                self._take_copy(file)
        for file in given:
            if file.resolve() != (assignment.results / REVIEW).resolve():
                self._take_other(read_bytes(file), file)

    def _take_review(self, data: bytes, file: Path) -> None:
        """It is about to be written again. Whatever was saved there is kept, in case it was in the wrong cell."""
        table = ReviewTable.read(data, file)
        untouched = OwnFiles(self.context.assignment.private).is_latest(file, data)
        held = self._take(table, untouched=untouched)
        if data and not untouched:
            copy = keep_copy(file, data)
            if held:
                self.warnings.append(Notice("review.kept", file=file.name, copy=copy))
        if own := table.own_columns() + table.other_sheets:
            copy = keep_copy(file, data, "own-columns")
            self.warnings.append(Notice("review.own-columns", file=file.name, columns=", ".join(own), copy=copy.name))

    def _take_copy(self, file: Path) -> None:
        """Nobody has asked for it, so it is read only if its rows say how old they are, and only once."""
        data, assignment = read_bytes(file), self.context.assignment
        if content_digest(data) in self.decisions.tables:
            return
        try:
            is_review = table_kind(data, str(file)) == "review"
        except ExogenError:
            is_review = False
        if is_review and self._is_dated(ReviewTable.read(data, file)):
            self._take_other(data, file)
        elif is_review or "review" in file.name.casefold():
            self.left_unread, folder = True, quoted(assignment.folder)
            self.warnings.append(Notice("review.copy-not-read", file=file.name, folder=folder, path=quoted(file)))

    def _is_dated(self, table: ReviewTable) -> bool:
        if "version" not in table.columns:
            return False
        return not any(is_foreign(row[table.columns["version"]], self.context.assignment) for row in table.table)

    def _take_other(self, data: bytes, file: Path) -> None:
        table, before = ReviewTable.read(data, file), len(self.decisions.history)
        self._take(table)
        self.warnings.append(Notice("review.taken", file=file.name, count=len(self.decisions.history) - before))
        if own := table.own_columns():
            self.warnings.append(Notice("review.columns-not-read", file=file.name, columns=", ".join(own)))
        if content_digest(data) not in self.decisions.tables:
            self.decisions.tables.append(content_digest(data))

    def _take(self, table: ReviewTable, *, untouched: bool = False) -> bool:
        """Returns whether some of its cells were held back."""
        held = False
        for seen, rows in self._by_revision(table):
            reader = RowReader(self.context, table, self.decisions, seen)
            edits = reader.edits(rows)
            if seen is not None and table.file.name != REVIEW:
                edits = self._continued(edits, table.file.name)
            recorded = self.decisions.record(edits, table.file.name)
            for edit in reader.too_old:
                (recorded.outdated if is_empty(edit.value, edit.part) else recorded.conflicts).append(edit)
            if untouched:
                # It is no news that it lacks what has been decided elsewhere since it was written.
                recorded = replace(recorded, outdated=[])
            self.warnings += self._tell(recorded, table.file.name, dated=seen is not None)
            held |= bool(recorded.outdated or recorded.conflicts)
        return held

    def _by_revision(self, table: ReviewTable) -> list[tuple[int | None, list[tuple[int, Cells]]]]:
        """Newest first. A row that the teacher has added is as old as the newest of the others."""
        assignment, revisions = self.context.assignment, dict[str, int | None]()
        rows = list(table.rows())
        for line, cells in rows:
            if is_foreign(cells["version"], assignment):
                raise ExogenError.at(table.file, "review.other-assignment", line)
            if cells["version"] not in revisions:
                revisions[cells["version"]] = revision_of(cells["version"], assignment, self.decisions)
        newest = max((revision for revision in revisions.values() if revision is not None), default=None)
        groups: dict[int | None, list[tuple[int, Cells]]] = defaultdict(list)
        for line, cells in rows:
            own = revisions[cells["version"]]
            groups[newest if own is None else own].append((line, cells))
        return sorted(groups.items(), key=lambda group: group[0] or 0, reverse=True)

    def _continued(self, edits: list[Edit], name: str) -> list[Edit]:
        """A workbook is never written again, so the teacher who goes on in it has seen what came from it.

        A value that it has held before is still suspect: that is how an earlier save of it looks.
        """
        past = defaultdict(list)
        for change in self.decisions.history:
            past[change.subject, change.part].append(change)
        continued = []
        for edit in edits:
            unseen = [change for change in past[edit.subject, edit.part] if change.revision > (edit.seen or 0)]
            all_its_own = bool(unseen) and all(change.source == name for change in unseen)
            continued.append(replace(edit, seen=None) if all_its_own else edit)
        return continued

    def _tell(self, recorded: Recorded, file: str, *, dated: bool) -> Iterator[str]:
        words, decisions, folder = self.words, self.decisions, quoted(self.context.assignment.folder)
        replaced = [change for change in recorded.changes if not is_empty(change.before, change.part)]
        for change in replaced:
            undone = is_empty(change.after, change.part)
            # Another mark typed over one that the table showed is no surprise.
            if undone or not dated:
                key = "review.undone" if undone else "review.replaced"
                was = words.standing(change.subject, change.before, change.part)
                yield Notice(key, file=file, was=was, folder=folder, revision=change.revision)
        if recorded.outdated:
            standing = [words.standing(e.subject, decisions.said(e.subject), e.part) for e in recorded.outdated]
            yield Notice("review.outdated", file=file, decisions=few(standing, clauses))
        for edit in recorded.conflicts:
            typed, stands = (words.value(said, edit.part) for said in (edit.value, decisions.said(edit.subject)))
            yield Notice("review.conflict", file=file, subject=words.subject(edit.subject), typed=typed, stands=stands)
