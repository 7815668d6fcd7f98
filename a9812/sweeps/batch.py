"""What a kind of input provides so that it can be swept."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np


class Results(NamedTuple):
    """`values` has a row for each total and then each fastener, and a column a case."""

    values: np.ndarray
    status: np.ndarray
    warnings: np.ndarray  # a bit for each of the batch's `warning_numbers`


class Batch(ABC):
    """Solves many cases of one record."""

    totals: tuple[str, ...]  # the results that a case has one of
    fastener: str  # the result that each fastener has
    fasteners: int
    warning_numbers: tuple[int, ...] = ()
    chunk: int  # cases that take a few milliseconds, so that Ctrl-C is felt at once

    @abstractmethod
    def solve(self, record: Any, results: Results, start: int, cases: int) -> None:
        """Store results from `start` on. The record's varied fields are arrays, a value a case."""

    def empty_results(self, cases: int) -> Results:
        values = np.empty((len(self.totals) + self.fasteners, cases))
        return Results(values, np.empty(cases, np.int16), np.empty(cases, np.int16))


def split_inputs(inputs: Sequence[Any], cases: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The fixed inputs; each distinct array as a row; and (input, row) for the varied inputs."""
    fixed = np.zeros(len(inputs))
    rows: dict[int, int] = {}
    arrays: list[np.ndarray] = []
    targets = []
    for index, value in enumerate(inputs):
        if isinstance(value, np.ndarray) and value.ndim:
            if id(value) not in rows:
                rows[id(value)] = len(arrays)
                arrays.append(value)
            targets.append((index, rows[id(value)]))
        else:
            fixed[index] = value
    columns = np.array(arrays, dtype=np.float64) if arrays else np.zeros((1, cases))
    return fixed, columns, np.array(targets, dtype=np.int64).reshape(-1, 2)
