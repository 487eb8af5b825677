"""Running students' notebooks, confined.

In the grader: `pool` shares out the jobs, `supervisor` sees one through, `launchers` starts its process,
`watchdog` stops it, and `reports` checks what it says.

In the students' processes, which load this folder under another name so as to import nothing else of the
project: `server`, `steps`, `shell`, `answers`, `definitions`, `seeding`, `resources`, and the confinement.
"""

from .availability import confinement_problem
from .pool import run_jobs
from .records import Answered, Call, Failure, Job, Outcome, Returned

__all__ = ["Answered", "Call", "Failure", "Job", "Outcome", "Returned", "confinement_problem", "run_jobs"]
