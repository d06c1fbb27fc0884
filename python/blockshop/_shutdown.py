"""Ends the runs of daemon threads before Python shuts down, which would abort the process under them."""

import atexit
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_changed = threading.Condition()
_runs = 0
_exiting = False


@contextmanager
def watch_for_exit() -> Iterator[Callable[[], bool]]:
    """Surrounds a run, and tells it when to stop. A thread so stopped ends quietly."""
    global _runs
    if threading.current_thread() is threading.main_thread():
        yield lambda: False
        return
    with _changed:
        if _exiting:
            raise SystemExit
        _runs += 1
    try:
        yield lambda: _exiting
    finally:
        with _changed:
            _runs -= 1
            _changed.notify_all()
    if _exiting:
        raise SystemExit


@atexit.register
def _end_runs() -> None:
    global _exiting
    with _changed:
        _exiting = True
        _changed.wait_for(lambda: _runs <= 0, timeout=5)  # A user's callback may never return.


def _forget_runs() -> None:
    global _changed, _runs
    _changed, _runs = threading.Condition(), 0


os.register_at_fork(after_in_child=_forget_runs)
