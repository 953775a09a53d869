"""When the command began. A time limit counts from then."""

import time

began = time.monotonic()  # for a process, as good as its start


def restart() -> None:
    """For a command that runs within another program."""
    global began
    began = time.monotonic()
