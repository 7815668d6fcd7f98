"""A sweep's inputs and results, as arrays with a row a case."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from a9812.sweeps.batch import Batch, Results


class SweepTable(Mapping[str, "NDArray[Any]"]):
    """The varied paths, `status`, `warnings`, then the results. A bad case's results are nan."""

    def __init__(self, inputs: Mapping[str, NDArray[Any]], batch: Batch, results: Results) -> None:
        self._batch = batch
        self._results = results
        totals = len(batch.totals)
        self._arrays: dict[str, Any] = {**inputs, "status": results.status, "warnings": None}
        self._arrays |= zip(batch.totals, results.values, strict=False)
        if batch.fasteners:
            self._arrays[batch.fastener + "s"] = results.values[totals:].T

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name == "warnings" and self._arrays[name] is None:
            self._arrays[name] = self._warning_texts()  # costs as much as solving, so on demand
        array: NDArray[Any] = self._arrays[name]
        return array

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        return f"<SweepTable of {len(self._results.status):,} cases: {', '.join(self)}>"

    def columns(self) -> dict[str, NDArray[Any]]:
        """Flat columns, named as in the CSV, for `pandas.DataFrame` or `pyarrow.table`."""
        columns = {}
        for name, array in self.items():
            if array.ndim == 1:
                columns[name] = array
            else:
                columns |= {f"{name[:-1]}_{i}": item for i, item in enumerate(array.T, 1)}
        return columns

    def _warning_texts(self) -> NDArray[Any]:
        """Each case's warning numbers, as text such as "106 111"."""
        import numpy as np

        flags, numbers = self._results.warnings, self._batch.warning_numbers
        texts = np.empty(1 << len(numbers), dtype=object)
        for found in np.flatnonzero(np.bincount(flags)):
            texts[found] = " ".join(str(n) for bit, n in enumerate(numbers) if found >> bit & 1)
        return np.take(texts, flags)
