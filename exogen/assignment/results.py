"""The content of results/results.json. Its sentences are in the assignment's language."""

from typing import Literal

from pydantic import BaseModel, Field

Status = Literal["correct", "partial", "wrong", "blank", "unreadable", "review"]
RunMode = Literal["auto", "never", "always"]  # when students' code is run to mark them


class Mark(BaseModel):
    """One student's mark for one question."""

    given: str
    points: float
    max_points: float
    status: Status
    reasons: list[str] = []
    feedback: list[str] = []
    expected: str = ""
    # Set from review.csv. Points given by the teacher add the reason "teacher".
    comment: str = ""

    @property
    def pending(self) -> bool:
        """Whether the mark awaits the teacher."""
        return self.status in ("unreadable", "review")

    @property
    def awaited(self) -> bool:
        """Whether the final mark awaits it too: not if the question is worth nothing."""
        return self.pending and self.max_points > 0


class Flag(BaseModel):
    """Something for the teacher to look at. It never changes a mark by itself."""

    code: str
    detail: str


class ReadingInfo(BaseModel):
    """One of a student's own readings."""

    origin: Literal["typed", "saved", "paper", "corrected", "simulated"] | None  # None if none was given
    given: str  # as it was written, shortened
    unit: str  # the model's
    count: int
    values: list[float]  # in that unit; the first 200 of a longer series; none if it cannot be used
    digest: str  # the same for the same values
    problem: str = ""  # why it cannot be used
    doubt: str = ""  # why the student may have worked from other values


class Figures(BaseModel):
    """What the teacher compares. Each is a `data:` address, for the `src` of an `<img>` and for nothing else."""

    given: list[str]  # the student's, as PNG or JPEG
    expected: str  # the key's; empty where the student's readings give none


class StudentResult(BaseModel):
    status: Literal["graded", "missing", "unreadable"]
    name: str
    points: float
    max_points: float
    # The points scaled to `Results.out_of`, less the late penalty. None when nothing was graded.
    mark: float | None = None
    provisional: bool = False
    late: bool = False
    penalty: float = 0  # taken off the mark
    file: str = ""
    sheet: str = ""  # the code of the sheet that the work was marked against
    comment: str = ""
    flags: list[Flag] = []
    dismissed: list[Flag] = []  # flags that the teacher has set aside
    questions: dict[str, Mark] = {}
    # By question, for the report. They are too large for results.json.
    figures: dict[str, Figures] = Field(default={}, exclude=True)
    # By id, in an assignment on the students' own readings.
    readings: dict[str, ReadingInfo] = {}


class Unmatched(BaseModel):
    """A file that was not graded, and why."""

    file: str
    reason: str


class QuestionInfo(BaseModel):
    id: str
    number: str  # as printed on the sheet: "2.3"
    exercise: str  # its title
    prompt: str  # plain text
    points: float


class MistakeInfo(BaseModel):
    title: str
    advice: str


class TeamResult(BaseModel):
    names: list[str]
    value: float
    u: float  # standard; 0 for none
    left_out: Literal["wild", "simulated", "repeated"] | None = None  # of the pooled result


class Pooled(BaseModel):
    value: float  # the mean
    u: float  # s/√N
    s: float
    count: int
    mean_of_all: float  # with the wild results too


class ClassResult(BaseModel):
    """One quantity, as it follows from each team's own readings."""

    id: str  # "pendulum.g"
    exercise: str  # its title
    symbol: str
    unit: str
    # Where teams have different references, every number is a gap to the team's own, in percent.
    is_relative: bool = False
    reference: float | None = None
    reference_u: float = 0
    teams: list[TeamResult] = []  # from the lowest value
    pooled: Pooled | None = None


class Results(BaseModel):
    format: Literal[1] = 1
    title: str
    language: Literal["fr", "en"]
    out_of: float
    questions: list[QuestionInfo]
    # The known mistakes that occur among the `reasons`, by code.
    mistakes: dict[str, MistakeInfo] = {}
    students: dict[str, StudentResult]
    # Files that need the teacher: unreadable, refused, or of no known student.
    unmatched: list[Unmatched] = []
    # Files left aside for a reason that needs no action: an earlier version, a platform's own files.
    ignored: list[Unmatched] = []
    # In an assignment on the students' own readings.
    measured: list[ClassResult] = []
