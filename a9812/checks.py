"""The words for our own errors."""

from __future__ import annotations

from collections.abc import Iterable
from math import isfinite

from a9812.kernels.statuses import NEGATIVE, NOT_POSITIVE, NOT_RISING, OUT_OF_RANGE
from legacy_io.paths import flatten
from legacy_io.source import InputError

UNSOLVABLE = "the numbers are too extreme for the equations to be solved in double precision"
REQUIREMENTS = {
    NOT_POSITIVE: "must be positive",
    NEGATIVE: "must not be negative",
    NOT_RISING: "must be above the cut-off before it",
    OUT_OF_RANGE: "must be from 0 to 0.5",
}


def require_finite(numbers: Iterable[float], record: object) -> None:
    """Refuse a record built in code that holds nan or inf; the readers never pass one on."""
    if not all(map(isfinite, numbers)):
        for path, value in flatten(record).items():
            if isinstance(value, float) and not isfinite(value):
                raise InputError(f"{path}: expected a finite number, found {value}")
