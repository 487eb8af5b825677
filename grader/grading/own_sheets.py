"""The sheet that a work is marked and corrected on. At the bench, it has the student's own readings."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from exogen.assignment.folder import Assignment, stamp
from exogen.assignment.results import ReadingInfo
from exogen.assignment.sheet import Sheet
from exogen.own_readings.taken import Taken, from_text
from grader.submissions.attributing import Work

SIMULATED = "simulated"
_LISTED = 200


@dataclass(frozen=True)
class OwnSheet:
    """All that one student's or team's sheet comes from. It is light, so that a worker process can be given it."""

    owner: str
    work: Work | None = None
    # The teacher's, by the id of a reading or the name of an exercise: values as text, or SIMULATED.
    corrections: Mapping[str, str] = field(default_factory=dict)

    def sheet(self, assignment: Assignment) -> Sheet:
        """Its `own_readings` are the student's, with their problems, and each item has its `obstacle`."""
        blank = assignment.sheet(self.work.sheet if self.work else self.owner, shown_as=self.owner)
        if not blank.own_readings:
            return blank
        taken = self.work.readings(assignment, blank) if self.work else {}
        corrected = {id_: from_text(text, "corrected") for id_, text in self.corrections.items() if text != SIMULATED}
        return blank.with_readings(taken | self._simulated(blank, taken) | corrected)

    def hand_out(self, assignment: Assignment) -> Sheet:
        """Blank, but for the simulated readings that the teacher has given."""
        blank = assignment.sheet(self.owner)
        return blank.with_readings(simulated) if (simulated := self._simulated(blank, {})) else blank

    @property
    def simulated_exercises(self) -> list[str]:
        """All the readings of an exercise are simulated together: they must come from one experiment."""
        return sorted({id_.partition(".")[0] for id_, text in self.corrections.items() if text == SIMULATED})

    def key_stamp(self, assignment: Assignment) -> str:
        """Changes with what `sheet` returns. For homework, that owes nothing to the files handed in."""
        if assignment.frozen.own_readings:
            return self.stamp(assignment)
        return assignment.sheet_stamp(self.work.sheet if self.work else self.owner)

    def stamp(self, assignment: Assignment) -> str:
        """Changes with anything that its marks come from."""
        entries = [f"{entry.head.digest} {entry.run}" for entry in self.work.entries] if self.work else []
        done = self.work.sheet if self.work else self.owner
        return assignment.sheet_stamp(done, *entries, repr(sorted(self.corrections.items())))

    def _simulated(self, blank: Sheet, taken: Mapping[str, Taken]) -> dict[str, Taken]:
        ids = (id_ for id_ in blank.own_readings if id_.partition(".")[0] in self.simulated_exercises)
        nothing = Taken(origin="simulated")
        return {id_: taken.get(id_, nothing).model_copy(update={"origin": "simulated"}) for id_ in ids}


def reading_infos(sheet: Sheet) -> dict[str, ReadingInfo]:
    """For results.json."""
    return {
        id_: ReadingInfo(
            origin=own.origin,
            given=own.given,
            unit=str(own.node.unit),
            count=len(own.numbers),
            values=[float(number) for number in own.numbers[:_LISTED]],
            digest=stamp(*(f"{float(number):.9g}" for number in own.numbers))[:12] if own.numbers else "",
            problem=own.problem.text(sheet.lang) if own.problem else "",
            doubt=own.doubt.text(sheet.lang) if own.doubt else "",
        )
        for id_, own in sheet.own_readings.items()
    }
