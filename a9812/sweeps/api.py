"""Sweeps from Python."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from a9812.kinds import Options
from a9812.sweeps.table import SweepTable

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def sweep(
    deck: Any, parameters: Mapping[str, ArrayLike], *, threads: int | None = None
) -> SweepTable:
    """Solve a case for each value. Several parameters pair up row by row.

    `threads` defaults to every core.
    """
    from a9812.sweeps.running import run_arrays

    return run_arrays(deck, parameters, Options(), threads)
