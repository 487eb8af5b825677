import pytest

from exogen.assignment.limits import Limits
from grader.running import Job, confinement_problem, run_jobs


@pytest.fixture(scope="session")
def run():
    """Run jobs, or lists of cells, confined where that can be done unless `confined` is false."""

    def run(*jobs, confined=True, hidden=(), workers=None, **limits):
        jobs = [job if isinstance(job, Job) else Job(tuple(job)) for job in jobs]
        with pytest.MonkeyPatch.context() as patch:
            if not confined:
                patch.setenv("EXOGEN_NO_CONFINEMENT", "1")
            outcomes = list(run_jobs(jobs, Limits(**limits), trust=True, hidden=hidden, workers=workers))
        assert [outcome.broken for outcome in outcomes] == [""] * len(jobs)
        return outcomes

    return run


@pytest.fixture(scope="session")
def confinement():
    if problem := confinement_problem():
        pytest.skip(problem)
