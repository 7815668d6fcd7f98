"""Random inputs. A draw depends only on the seed, the path and the sample's number."""

from __future__ import annotations

from dataclasses import dataclass
from math import isfinite, log
from typing import TYPE_CHECKING
from zlib import crc32

from legacy_io.source import InputError

if TYPE_CHECKING:
    import numpy as np

_DRAWS_A_STREAM = 8192


@dataclass(frozen=True)
class Distribution:
    """Made by `normal`, `uniform` or `lognormal`. The name is that of numpy's method."""

    name: str
    first: float
    second: float

    def draw(self, seed: int, path: str, items: int, start: int, stop: int) -> np.ndarray:
        """A row for each sample from `start` to `stop`. Each block of them has its own stream."""
        import numpy as np

        block, parts = max(_DRAWS_A_STREAM // items, 1), []
        for number in range(start // block, max(stop - 1, start) // block + 1):
            stream = np.random.SeedSequence(seed, spawn_key=(crc32(path.encode()), number))
            method = getattr(np.random.Generator(np.random.PCG64(stream)), self.name)
            parts.append(method(self.first, self.second, (block, items)))
        return np.concatenate(parts)[start % block :][: stop - start]


def normal(mean: float, sd: float) -> Distribution:
    """Not truncated: a case that draws an impossible value gets its error number."""
    _require(sd >= 0 and isfinite(mean + sd), "normal(MEAN,SD) needs SD of 0 or more")
    return Distribution("normal", mean, sd)


def uniform(low: float, high: float) -> Distribution:
    """Every value from `low` to `high` is as likely as any other."""
    _require(low <= high and isfinite(high - low), "uniform(LOW,HIGH) needs LOW no more than HIGH")
    return Distribution("uniform", low, high)


def lognormal(median: float, sigma: float) -> Distribution:
    """`sigma` is the standard deviation of the natural logarithm."""
    valid = median > 0 and sigma >= 0 and isfinite(median + sigma)
    _require(valid, "lognormal(MEDIAN,SIGMA) needs a positive MEDIAN and SIGMA of 0 or more")
    return Distribution("lognormal", log(median), sigma)


def _require(valid: bool, rule: str) -> None:
    if not valid:
        raise InputError(f"{rule}, both finite")
