"""Running the cases of a sweep, a chunk at a time."""

from __future__ import annotations

import os
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from a9812.checks import require_finite
from a9812.kernels.statuses import NOT_FINITE
from a9812.kinds import Options, kind_of
from a9812.sweeps.paths import numeric_inputs, resolve, substitute
from a9812.sweeps.table import SweepTable
from legacy_io.source import InputError


def run_arrays(
    record: Any, parameters: Mapping[str, Any], options: Options, threads: int | None
) -> SweepTable:
    batch = kind_of(record).batch(record, options)
    known = numeric_inputs(record)
    require_finite(known.values(), record)
    covered = {path: resolve(path, known) for path in parameters}
    arrays = {path: np.asarray(values, dtype=float) for path, values in parameters.items()}
    lengths = {array.shape for array in arrays.values()}
    if len(lengths) != 1 or len(next(iter(lengths))) != 1:
        raise InputError("give every parameter one value a case")
    ((cases,),) = lengths
    results = batch.empty_results(cases)

    def run(start: int) -> None:
        part = slice(start, min(start + batch.chunk, cases))
        chunk = {path: array[part] for path, array in arrays.items()}
        values = {full: chunk[path] for path in chunk for full in covered[path]}
        batch.solve(substitute(record, values), results, start, part.stop - start)
        for array in chunk.values():
            if not np.isfinite(array).all():
                results.status[part][~np.isfinite(array)] = NOT_FINITE
        if results.status[part].any():
            results.values[:, part][:, results.status[part] != 0] = np.nan

    with ThreadPoolExecutor(threads or os.cpu_count()) as pool:
        list(pool.map(run, range(0, cases, batch.chunk)))
    return SweepTable(arrays, batch, results)
