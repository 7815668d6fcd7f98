"""What the benchmarks share: timing side by side, and results held against their targets."""

import os
import platform
import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from time import perf_counter
from typing import NoReturn

Trial = Callable[[], float]  # does the work once, and returns the seconds that it took


def timed(work: Callable[[], object]) -> Trial:
    """A trial that times `work` by the wall clock."""

    def trial() -> float:
        started = perf_counter()
        work()
        return perf_counter() - started

    return trial


def mean_of(calls: int, work: Callable[[], object]) -> Trial:
    trial = timed(lambda: [work() for _ in range(calls)])
    return lambda: trial() / calls


def best_of(rounds: int, trials: Mapping[str, Trial]) -> dict[str, float]:
    """Each trial's shortest time. They take turns, so that a busy spell slows them all alike."""
    times = [{name: trial() for name, trial in trials.items()} for _ in range(rounds)]
    return {name: min(one_round[name] for one_round in times) for name in trials}


def machine() -> str:
    packages = ", ".join(f"{name} {version(name)}" for name in ("numba", "numpy", "click"))
    return (
        f"{_processor()}, {os.cpu_count()} cores, {platform.system()} {platform.machine()}; "
        f"Python {platform.python_version()}, {packages}"
    )


def show(label: str, text: str) -> None:
    print(f"{label:<48}{text}", flush=True)


def at_least(label: str, value: float, target: float) -> bool:
    return _judge(label, value, f"at least {target:g}", value >= target)


def at_most(label: str, value: float, target: float) -> bool:
    return _judge(label, value, f"at most {target:g}", value <= target)


def finish(verdicts: Iterable[bool]) -> NoReturn:
    """Exit with status 1 if any target was missed."""
    sys.exit(0 if all(verdicts) else 1)


def _judge(label: str, value: float, target: str, met: bool) -> bool:
    show(label, f"{value:<10.3g}target {target}: {'met' if met else 'MISSED'}")
    return met


def _processor() -> str:
    with suppress(OSError):  # on Linux, `platform` does not know the model
        for line in Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or "unknown processor"
