import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest

from dyncover_proofs.campaigns.limits import OUT_OF_MEMORY, OUT_OF_TIME, Limits, Stopped


def stall():
    time.sleep(60)
    pytest.fail("nothing stopped it")


def swallow():
    with suppress(Stopped):
        stall()
    return "a result of half-done work"


def convert():
    try:
        stall()
    except Stopped:
        raise ValueError from None


class Slow:
    def __del__(self):
        stall()


class HalfBuilt:
    def __init__(self):
        self.part = stall()

    def __del__(self):
        del self.part


def finalise():
    Slow()
    stall()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("work", [stall, swallow, convert, finalise, HalfBuilt])
def test_work_is_stopped_whatever_it_makes_of_that(work):
    handler = signal.getsignal(signal.SIGALRM)
    with pytest.raises(Stopped, match=OUT_OF_TIME):
        Limits(seconds=0).within(work)
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)
    assert signal.getsignal(signal.SIGALRM) == handler


def test_work_within_the_limits_gives_its_result_or_its_error():
    limits = Limits(seconds=999, megabytes=99_999)
    assert limits.within(lambda: time.sleep(0.05) or 7) == 7
    with pytest.raises(ZeroDivisionError):
        limits.within(lambda: 1 / 0)


@pytest.mark.parametrize("place", ["here", "in a worker"])
def test_memory_counts_wherever_it_is_taken(place):
    limits, kept = Limits(megabytes=int(Limits()._resident()) + 60), []
    hog = "import time; kept = b'x' * 2**27; time.sleep(60)"

    def work():
        is_here = place == "here"
        kept.append(b"x" * 2**27 if is_here else subprocess.Popen([sys.executable, "-c", hog]))
        stall()

    with pytest.raises(Stopped, match=OUT_OF_MEMORY):
        limits.within(work)
    for process in kept if place != "here" else ():
        process.kill()
        process.wait()
