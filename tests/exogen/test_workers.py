import operator
import os
import time

import pytest

from exogen import workers
from exogen.errors import ExogenError


@pytest.fixture(autouse=True)
def eager_pool(monkeypatch):
    monkeypatch.setenv("EXOGEN_JOBS", "2")
    monkeypatch.setattr(workers, "_WORTH_A_POOL", 0)


def test_work_is_shared_and_comes_back_in_order():
    tasks = [(time.sleep, 0.06)] * 4 + [(os.getpid,), *((abs, -n) for n in range(30))]
    with workers.Workers() as pool:
        results = list(pool.map(operator.call, tasks))
    assert results[4] != os.getpid()
    assert results[5:] == list(range(30))


def test_a_worker_that_dies_is_told_plainly():
    with workers.Workers() as pool, pytest.raises(ExogenError, match="worker process was stopped"):
        list(pool.map(operator.call, [(time.sleep, 0.06)] * 4 + [(os._exit, 1)]))
