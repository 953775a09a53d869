import os

import pytest

from dyncover.streams.files import atomic_writer


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "cover.txt"
    path.write_text("old")

    def fail_halfway():
        with atomic_writer(path) as stream:
            stream.write("new")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fail_halfway()
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["cover.txt"])  # noqa: PTH208
