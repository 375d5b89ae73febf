import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from math import inf

import pytest

from verify.deadline import OutOfTime, seconds_left, time_limit


def spin(seconds=0.01):
    with time_limit(seconds):
        while True:
            with suppress(Exception):
                sum(range(100))


def test_code_that_swallows_errors_is_stopped_all_the_same():
    with pytest.raises(OutOfTime):
        spin()
    assert seconds_left() == inf


def test_any_thread_can_have_a_limit():
    with ThreadPoolExecutor(1) as pool:
        assert isinstance(pool.submit(spin).exception(), OutOfTime)


def test_the_nearest_limit_holds():
    with pytest.raises(OutOfTime), time_limit(0.01):
        spin(1000)
    with time_limit(1000):
        with pytest.raises(OutOfTime):
            spin()
        assert 900 < seconds_left() < 1000


def test_nothing_is_raised_once_the_block_is_left():
    with time_limit(0.2):
        pass
    time.sleep(0.25)
    assert seconds_left() == inf


def test_an_import_is_allowed_to_finish(tmp_path, monkeypatch):
    (tmp_path / "slow_library.py").write_text("import time\nfor _ in range(20):\n    time.sleep(0.01)\nwhole = True\n")
    monkeypatch.syspath_prepend(tmp_path)
    with suppress(OutOfTime), time_limit(0.1):
        import_module("slow_library")
    assert sys.modules.pop("slow_library").whole
