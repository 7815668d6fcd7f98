"""Ctrl-C and `kill`, as exceptions that unwind the stack so that drafts are removed."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn


class Terminated(BaseException):
    """What KeyboardInterrupt is to Ctrl-C."""


@contextmanager
def kill_as_exception() -> Iterator[None]:
    import signal

    def stop(number: int, frame: object) -> NoReturn:
        raise Terminated

    before = signal.signal(signal.SIGTERM, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def repeat_lost_signal(lost: Any) -> None:
    """For `sys.unraisablehook`. Python drops an exception raised in one of LLVM's callbacks."""
    if not isinstance(lost.exc_value, KeyboardInterrupt | Terminated):
        sys.__unraisablehook__(lost)
        return
    import signal
    import threading
    from _thread import interrupt_main

    number = signal.SIGTERM if isinstance(lost.exc_value, Terminated) else signal.SIGINT
    later = threading.Timer(0.02, interrupt_main, [number])  # once the callback has returned
    later.daemon = True
    later.start()
