"""How far the rounding of a listing's echo can move its results.

Nothing is estimated. A printed value is allowed only if it lies between results that the solver
really gave for inputs that echo the same. The search for those moves each input to both ends of its
range, and then goes to the corner of the box that those slopes point to.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from a9812.sweeps.paths import general_path
from a9812.validation.checker import Box

Outputs = Callable[[Mapping[str, np.ndarray]], Mapping[str, np.ndarray]]

_BUDGET = 400_000  # inputs times cases, in one round of the search
_CLIMBS = 8  # values that get a search of their own, where the joint is far from linear


class Target(NamedTuple):
    """A printed value, or nan if absent. With an infinite tolerance, only its presence counts."""

    value: float
    tolerance: float


class Search:
    """Points in the box are held as a fraction of each input's range, a row a point."""

    def __init__(self, box: Box, centre: Mapping[str, float], outputs: Outputs) -> None:
        self._paths = tuple(box)
        self._low, high = np.array(list(box.values())).T
        self._range = high - self._low
        self._outputs = outputs
        given = np.array([centre[path] for path in self._paths])
        self._centre = np.clip((given - self._low) / np.maximum(self._range, 1e-300), 0.0, 1.0)

    def inputs_with(self, key: str, present: bool) -> dict[str, float] | None:
        """Inputs for which a value is printed, or is not."""
        points = self._scattered()
        (found,), _ = self._solve(points, [key])
        for point in points[np.isnan(found) != present][:1]:
            return dict(zip(self._paths, (self._low + point * self._range).tolist(), strict=True))
        return None

    def reachable(self, targets: Mapping[str, Target]) -> set[str]:
        self._keys = list(targets)
        self._wanted, self._tolerance = np.array(list(targets.values())).T
        self._above, self._below = np.zeros((2, len(targets)), bool)
        self._shortfall = np.full(len(targets), np.inf)
        self._nearest = np.tile(self._centre, (len(targets), 1))
        for _ in self._rounds():
            if not self._open().any():
                break
        return {key for key, is_open in zip(self._keys, self._open(), strict=True) if not is_open}

    def _rounds(self) -> Iterator[None]:
        """From the cheapest to the most thorough."""
        most = max(_BUDGET // len(self._paths) // 2, 1)
        coarse, fine = _groups(self._paths, 0), _groups(self._paths, most)
        yield from self._climb(self._centre, coarse, most)
        yield from self._climb(self._centre, fine, most)
        self._try(self._scattered()[:most])
        yield
        for _ in range(_CLIMBS):
            before = self._shortfall.copy()
            target = np.argmin(
                np.where(self._open(), before / np.maximum(self._tolerance, 1e-300), np.inf)
            )
            yield from self._climb(self._nearest[target].copy(), fine, most)
            if not (self._shortfall < 0.9 * before).any():
                return

    def _climb(self, start: np.ndarray, groups: np.ndarray, most: int) -> Iterator[None]:
        """Move each group of inputs both ways from `start`; then all, as each target needs."""
        ends = np.where(groups[None], np.array([0.0, 1.0])[:, None, None], start)
        found = self._try(np.vstack([start, *ends]))
        yield
        rows = np.flatnonzero(self._open())[:most]
        here, moved = found[rows, :1], found[rows, 1:].reshape(len(rows), 2, -1)
        direction = np.where(self._above[rows], -1.0, 1.0)[:, None, None]
        gain = np.nan_to_num((moved - here[:, None]) * direction, nan=-np.inf)
        moves = (gain.max(axis=1) > 0) @ groups
        self._try(np.where(moves, gain.argmax(axis=1) @ groups, start))
        yield

    def _try(self, points: np.ndarray) -> np.ndarray:
        found, valid = self._solve(points, self._keys)
        error, tolerance = found - self._wanted[:, None], self._tolerance[:, None]
        absent = np.isnan(self._wanted) & (np.isnan(found) & valid).any(axis=1)
        self._above |= (error >= -tolerance).any(axis=1) | absent
        self._below |= (error <= tolerance).any(axis=1) | absent
        if self._open().any():
            distance = np.nan_to_num(np.abs(error), nan=np.inf, posinf=np.inf)
            nearer = distance.min(axis=1) < self._shortfall
            self._shortfall[nearer] = distance.min(axis=1)[nearer]
            self._nearest[nearer] = points[distance.argmin(axis=1)[nearer]]
        return found

    def _open(self) -> np.ndarray:
        return np.asarray(~(self._above & self._below))

    def _solve(self, points: np.ndarray, keys: list[str]) -> tuple[np.ndarray, np.ndarray]:
        """The values of the keys, a row a key; and which points gave a listing at all."""
        inputs = (self._low + points * self._range).T
        outputs = self._outputs(dict(zip(self._paths, inputs, strict=True)))
        absent = np.full(len(points), np.nan)
        valid = ~np.isnan([absent, *outputs.values()]).all(axis=0)
        return np.array([outputs.get(key, absent) for key in keys]), np.asarray(valid)

    def _scattered(self) -> np.ndarray:
        """Seeded corners and inner points, with like inputs moving together and apart."""
        random, groups = np.random.default_rng(98012), _groups(self._paths, 0)
        together = random.random((100, len(groups))) @ groups
        apart = random.random((100, len(self._paths)))
        mixed = np.stack([together.round(), apart.round(), together, apart], axis=1)
        return mixed.reshape(400, -1)[: max(_BUDGET // len(self._paths), 8)]


@lru_cache(maxsize=8)
def _groups(paths: tuple[str, ...], most: int) -> np.ndarray:
    """Which inputs move together, a row a group: those of one name, split into about `most`."""
    if most >= len(paths):
        return np.eye(len(paths), dtype=bool)
    names = np.unique([general_path(path) for path in paths], return_inverse=True)[1]
    parts = max(most // (names.max() + 1), 1)
    labels = names * parts + np.arange(len(paths)) * parts // len(paths)
    return np.asarray(np.unique(labels)[:, None] == labels)
