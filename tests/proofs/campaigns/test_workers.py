import os
import time

import pytest

from dyncover_proofs.campaigns.workers import workers
from dyncover_spec.errors import InputError
from support import dawdle


def test_a_worker_that_dies_is_reported():
    with pytest.raises(InputError, match="a worker process died"), workers(2, None) as start:
        start(os._exit, 1)()


def test_a_task_that_nobody_waits_for_is_dropped(tmp_path):
    with workers(2, None) as start:
        start(dawdle, tmp_path)
        assert start(pow, 2, 5)() == 32
        while not (tmp_path / "started").exists():
            time.sleep(0.01)
    assert not (tmp_path / "finished").exists()
