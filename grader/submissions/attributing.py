"""Which of the files handed in counts for each sheet.

`versions.py` chooses among a student's notebooks.
Answers given on paper add to the notebook's, and replace those to the same questions.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import reduce

from pydantic import BaseModel

from exogen.assignment.codes import is_code
from exogen.assignment.folder import Assignment, sheet_id
from exogen.assignment.frozen import load
from exogen.assignment.names import name_key
from exogen.assignment.results import Flag, RunMode
from exogen.assignment.sheet import Sheet
from exogen.errors import ExogenError
from exogen.graph.symbols import python_name
from exogen.messages import Explained, Message, say
from exogen.own_readings.taken import Taken
from grader.submissions.matching import Matcher
from grader.submissions.models import Refused, Submission
from grader.submissions.paper_answers import PaperAnswers
from grader.submissions.paper_readings import paper_readings
from grader.submissions.placing import place_answers
from grader.submissions.reading_calls import assigned_reading, merged
from grader.submissions.store import Entry, body_file
from grader.submissions.versions import Texts, Versions, compare, joined, texts_of


class Attribution(BaseModel):
    """What the teacher has said of a file."""

    student: str = ""
    sheet: str = ""  # the sheet to mark it against, if not the student's
    ignore: bool = False
    note: str = ""  # a comment on a file that is nobody's


@dataclass
class Work:
    """What one student or team has handed in."""

    owner: str
    sheet: str  # the one to mark against
    notebook: Entry | None = None
    others: list[Entry] = field(default_factory=list)  # notebooks with other exercises, the latest first
    papers: list[Entry] = field(default_factory=list)
    flags: list[Flag] = field(default_factory=list)
    about: dict[str, Entry] = field(default_factory=dict)  # the file that a flag is about, by its detail

    def flag(self, code: str, detail: str, entry: Entry) -> None:
        self.flags.append(Flag(code=code, detail=detail))
        self.about[detail] = entry

    @property
    def notebooks(self) -> list[Entry]:
        return [self.notebook, *self.others] if self.notebook else []

    @property
    def entries(self) -> list[Entry]:
        return [*self.notebooks, *self.papers]

    @property
    def run(self) -> RunMode:
        """Its notebooks run as one, so none does if one of them may not."""
        modes = [entry.run for entry in self.notebooks]
        return "never" if "never" in modes or not modes else modes[0]

    def read(self, assignment: Assignment, sheet: Sheet, strays: bool = True) -> tuple[Submission, list[str]]:
        """All its answers, and the names that it gives answers under and that are no question's."""
        whole, unknown = self.read_notebooks(assignment, sheet, strays)
        on_paper = self.read_papers(assignment, sheet)
        on_paper.write_over(whole)
        return whole, unknown + on_paper.unknown

    def read_notebooks(self, assignment: Assignment, sheet: Sheet, strays: bool = True) -> tuple[Submission, list[str]]:
        bodies = (_body(entry, self.owner, assignment) for entry in reversed(self.notebooks))
        placed = [place_answers(body, sheet, strays) for body in bodies]
        whole = joined([notebook for notebook, _ in placed]) if placed else Submission(file="", digest="")
        return whole, [name for _, names in placed for name in names]

    def readings(self, assignment: Assignment, sheet: Sheet) -> dict[str, Taken]:
        """Its own readings as they were written, by id. Those on paper replace a notebook's."""
        bodies = [_body(entry, self.owner, assignment) for entry in reversed(self.notebooks)]
        taken = reduce(merged, (body.readings for body in bodies), dict[str, Taken]())
        code = [cell for body in bodies for cell in body.cells]
        variables = Counter(python_name(node.name) for part in sheet.parts for node in part.model.data)
        for id_, own in sheet.own_readings.items():
            variable = python_name(own.node.name)
            # A name that two exercises use may be the other's.
            if id_ not in taken and variables[variable] == 1 and (found := assigned_reading(code, variable)):
                taken[id_] = found
        return taken | paper_readings((_body(entry, self.owner, assignment) for entry in self.papers), sheet)

    def read_papers(self, assignment: Assignment, sheet: Sheet) -> PaperAnswers:
        return PaperAnswers.gather(((entry, _body(entry, self.owner, assignment)) for entry in self.papers), sheet)


def _body(entry: Entry, owner: str, assignment: Assignment) -> Submission:
    file = body_file(assignment.private, entry.head.digest)
    try:
        return load(Submission, file)
    except ExogenError as error:
        names = ", ".join(assignment.holders(owner))
        raise ExogenError.at(file.parent, "submissions.lost", names=names, name=entry.head.file) from error


@dataclass
class Sorted:
    works: dict[str, Work] = field(default_factory=dict)  # by the owner's sheet
    unreadable: dict[str, Entry] = field(default_factory=dict)  # where nothing else was handed in
    unmatched: list[tuple[Entry, str]] = field(default_factory=list)
    ignored: list[tuple[Entry, str]] = field(default_factory=list)
    owners: dict[str, str] = field(default_factory=dict)  # by reference, earlier versions included


def class_matcher(assignment: Assignment) -> Matcher:
    codes = {student.id: assignment.codes.get(sheet_id(student), "") for student in assignment.students}
    return Matcher(assignment.students, codes, {sheet.code: sheet.students for sheet in assignment.former.values()})


def sort_entries(assignment: Assignment, entries: list[Entry], said: Mapping[str, Attribution]) -> Sorted:
    """`said` is by reference."""
    lang, matcher, found = assignment.settings.language, class_matcher(assignment), Sorted()
    sheets = {student.id: sheet_id(student) for student in assignment.students}
    owners = {code: owner for owner, code in assignment.all_codes.items()}
    papers = [e for e in entries if e.head.student and not said.get(e.reference, Attribution()).ignore]
    tables = {e.head.file: e.seen for e in sorted(papers, key=lambda e: e.seen)}
    by_owner: dict[str, list[Entry]] = defaultdict(list)
    refusals: list[tuple[Entry, str, str]] = []
    for entry in entries:
        received, attribution = entry.received, said.get(entry.reference, Attribution())
        refusal = _reason(received.why, lang) if isinstance(received, Refused) else ""
        if attribution.ignore or entry.harmless:
            found.ignored.append((entry, refusal if entry.harmless else say(lang, "review.set-aside")))
            continue
        ours = entry.head.student or entry.head.code in owners or _has_our_questions(entry, assignment)
        foreign = "submissions.other_worksheet" if is_code(entry.head.code) else "review.other-notebook"
        refusal = refusal or ("" if ours else Message.of(lang, foreign, code=entry.head.code))
        try:
            if attribution.student and attribution.student not in sheets:
                raise Explained("review.left", {"student": attribution.student})
            owner = sheets.get(attribution.student) or sheets[matcher.match(received).students[0]]
        except Explained as why:
            if entry.seen < tables.get(entry.head.file, 0):
                found.ignored.append((entry, say(lang, "review.superseded", file=entry.head.file)))
            else:
                found.unmatched.append((entry, refusal or _reason(why, lang)))
            continue
        if refusal or owner not in assignment.codes:
            refusals.append((entry, owner, refusal or Message.of(lang, "review.no-sheet")))
        else:
            by_owner[owner].append(entry)
            found.owners[entry.reference] = owner

    for owner, own in by_owner.items():
        work = found.works[owner] = _choose(owner, own, found, assignment, said)
        other = said.get(work.entries[0].reference, Attribution()).sheet
        if other in assignment.all_codes:
            work.sheet = other
        else:
            _settle_sheet(work, owners, assignment)
        for entry in work.papers:
            if entry.seen < tables[entry.head.file]:
                detail = say(lang, "review.earlier-table", file=entry.head.file)
                work.flag("earlier-table", detail, entry)
    for entry, owner, reason in refusals:
        later = next((e for e in by_owner.get(owner, []) if e.batch > entry.batch), None)
        if later:
            found.ignored.append((entry, say(lang, "review.superseded", file=later.head.file)))
        else:
            found.unmatched.append((entry, reason))
        if owner not in found.works:
            found.unreadable[owner] = entry
    return found


def _reason(why: Explained, lang: str) -> str:
    return Message.of(lang, why.key, **why.values)


def _has_our_questions(entry: Entry, assignment: Assignment) -> bool:
    """Written from the printed sheet, a notebook has no code, and only the numbers of the questions."""
    return not set(entry.exercises).isdisjoint(assignment.exercises) or (entry.numbered and not entry.head.code)


def _choose(
    owner: str, own: list[Entry], found: Sorted, assignment: Assignment, said: Mapping[str, Attribution]
) -> Work:
    lang, work = assignment.settings.language, Work(owner, owner)
    # A table given again replaces its earlier self.
    papers = sorted((entry for entry in own if entry.head.student), key=_order_of_tables)
    work.papers = [e for e in papers if not any(o.head.file == e.head.file and o.seen > e.seen for o in papers)]
    notebooks = [entry for entry in own if not entry.head.student]
    if not notebooks:
        return work

    def two_senders(entry: Entry, last: Entry) -> list[str]:
        senders = [e.head.sender.name for e in (entry, last) if e.head.sender and e.reference not in said]
        return senders if len(set(map(name_key, senders))) > 1 and len(assignment.owners[owner]) == 1 else []

    def may_join(entry: Entry, last: Entry) -> bool:
        return not two_senders(entry, last) and len({entry.head.code, last.head.code} - {""}) <= 1

    versions = Versions(notebooks[0])
    if len(notebooks) > 1:
        sheet = assignment.sheet(owner)
        versions = compare(notebooks, lambda entry: _texts(entry, owner, assignment, sheet), may_join)
    last = work.notebook = versions.last
    work.others = versions.others
    for entry in reversed(versions.replaced):
        if (senders := two_senders(entry, last)) and entry.batch == last.batch:
            found.unmatched.append((entry, Message.of(lang, "review.other-sender", name=senders[0], other=senders[1])))
            del found.owners[entry.reference]
        else:
            found.ignored.append((entry, say(lang, "review.superseded", file=last.head.file)))
    # The rule may have chosen badly: the teacher is told when the choice matters and is not plain.
    if versions.rival:
        detail = say(lang, "review.versions", file=last.head.file, other=versions.rival.head.file)
        work.flag("resubmitted", detail, last)
    return work


def _order_of_tables(entry: Entry) -> tuple[int, datetime, int, str]:
    return entry.batch, entry.head.modified or datetime.min, entry.answered, entry.head.file


def _texts(entry: Entry, owner: str, assignment: Assignment, sheet: Sheet) -> Texts:
    """A lost file is named only if it is the one that counts."""
    try:
        return texts_of(place_answers(_body(entry, owner, assignment), sheet)[0], sheet)
    except ExogenError:
        return {}


def _settle_sheet(work: Work, owners: Mapping[str, str], assignment: Assignment) -> None:
    """A sheet that was the student's before a change of team is still theirs. Any other code is flagged."""
    lang, entry = assignment.settings.language, work.entries[0]
    members = {student.id for student in assignment.owners[work.sheet]}
    former = {sheet.code: id_ for id_, sheet in assignment.former.items() if members & sheet.students.keys()}
    work.sheet = former.get(entry.head.code, work.sheet)
    own = assignment.all_codes[work.sheet]
    others = [code for code in (entry.head.code, *entry.head.other_codes) if code and code != own]
    if known := [code for code in others if code in owners]:
        names = ", ".join(assignment.holders(owners[known[0]]))
        work.flag("other-sheet", say(lang, "review.other-sheet", names=names, code=known[0], own=own), entry)
    elif entry.head.code in others:
        # Its check character tells a real code from a mistyped one.
        key = "submissions.other_assignment" if is_code(entry.head.code) else "submissions.mistyped_code"
        work.flag("unknown-code", say(lang, key, code=entry.head.code, own=own), entry)
    elif former and not entry.head.code:
        work.flag("former-sheet", say(lang, "review.former-sheet", codes=", ".join(former), own=own), entry)
