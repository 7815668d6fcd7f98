"""Our own errors, numbered from 401 so that they never clash with A9812's."""

from __future__ import annotations

from collections.abc import Iterable
from math import isfinite

from legacy_io.paths import flatten
from legacy_io.source import InputError

NOT_FINITE = 401


def require_finite(numbers: Iterable[float], record: object) -> None:
    """Refuse a record built in code that holds nan or inf; the readers never pass one on."""
    if not all(map(isfinite, numbers)):
        for path, value in flatten(record).items():
            if isinstance(value, float) and not isfinite(value):
                raise InputError(f"{path}: expected a finite number, found {value}")
