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


# Three of these show that a pool is worth starting, and the next task is the first that a helper gets.
SLOW = [(time.sleep, 0.06)] * 3


def test_work_is_shared_and_comes_back_in_order():
    with workers.Workers() as pool:
        results = list(pool.map(operator.call, [*SLOW, *[(os.getpid,)] * 30, *((abs, -n) for n in range(500))]))
    assert results[3] != os.getpid()
    assert os.getpid() in results[4:33]
    assert results[33:] == list(range(500))


def test_a_block_within_another_has_the_same_helpers():
    with workers.Workers() as outer:
        outer.start_ahead("json")
        helpers = []
        for _ in range(2):
            with workers.Workers() as inner:
                helpers.append(next(inner.map(os.getpid, [(), ()])))
    assert helpers[0] == helpers[1] != os.getpid()


def test_the_first_error_is_told_though_a_later_one_comes_sooner():
    with workers.Workers() as pool, pytest.raises(ValueError, match="first"):
        list(pool.map(operator.call, [*SLOW, (int, "first"), *[(int, "later")] * 9]))


def test_a_worker_that_dies_is_told_plainly():
    with workers.Workers() as pool, pytest.raises(ExogenError, match="worker process was stopped"):
        list(pool.map(operator.call, [*SLOW, (os._exit, 1), (abs, 1)]))
