"""How far the rounding of a listing's echo can move its results.

Nothing is estimated. A printed value is allowed only if it lies between results that the solver
really gave for inputs that echo the same. The search for those moves each input to both ends of its
range, and then goes to the corner of the box that those slopes point to. Each value is judged by
itself, so two values may be allowed by different inputs.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from a9812.sweeps.paths import general_path
from a9812.validation.checker import Box

Outputs = Callable[[Mapping[str, np.ndarray]], Mapping[str, np.ndarray]]

_BUDGET = 400_000  # inputs times cases, in one round of the search
_CLIMBS = 8  # values that get a search of their own, where the joint is far from linear
_STRIDE = 7  # rows this far apart hardly feel each other, so their inputs can move together
_FEW = 60  # if more values than this resist the full search, the listing is of another joint
_HOPELESS = 10  # a value this many times further off than any result has moved is given up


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
        self._most = max(_BUDGET // len(box) // 2, 4)
        given = np.array([centre[path] for path in self._paths])
        self._centre = np.clip((given - self._low) / np.maximum(self._range, 1e-300), 0.0, 1.0)

    def inputs_with(self, key: str, present: bool) -> dict[str, float] | None:
        """Inputs for which a value is printed, or is not."""
        points = self._scattered()
        (found,), _ = self._solve(points, [key])
        for point in points[np.isnan(found) != present][:1]:
            return dict(zip(self._paths, (self._low + point * self._range).tolist(), strict=True))
        return None

    def reachable(self, targets: Mapping[str, Target]) -> dict[str, tuple[float, float]]:
        """The targets that were met, each with the least and greatest result on the way."""
        self._seen = _Seen(targets, self._centre)
        for _ in self._rounds():
            if not self._seen.open.any():
                break
        return self._seen.met()

    def _rounds(self) -> Iterator[None]:
        """From the cheapest to the most thorough."""
        seen = self._seen
        stride = max(self._most // len(_groups(self._paths, 1)), _STRIDE)
        yield from self._climb(self._centre, _groups(self._paths, 1))
        left = seen.open.sum()
        yield from self._climb(self._centre, _groups(self._paths, stride))
        if seen.open.sum() > max(left // 2, _FEW):
            return
        self._try(self._scattered()[: self._most])
        yield
        for climb in range(1, _CLIMBS + 1):
            before, hopeful = seen.shortfall.copy(), seen.hopeful()
            if not hopeful.any() or hopeful.sum() * len(self._paths) > _BUDGET // _CLIMBS:
                return
            target = np.argmin(np.where(hopeful, before, np.inf))
            yield from self._climb(
                seen.nearest[target].copy(), _groups(self._paths, stride + climb)
            )
            if not (seen.shortfall < 0.9 * before)[hopeful].any():
                return

    def _climb(self, start: np.ndarray, groups: np.ndarray) -> Iterator[None]:
        """Move each group of inputs both ways from `start`; then all, as each target needs."""
        ends = np.where(groups[None], np.array([0.0, 1.0])[:, None, None], start)
        found = self._try(np.vstack([start, *ends]))
        yield
        rows = np.flatnonzero(self._seen.open)[: max(self._most, 2 * len(groups))]
        here, moved = found[rows, :1], found[rows, 1:].reshape(len(rows), 2, -1)
        direction = np.where(self._seen.above[rows], -1.0, 1.0)[:, None, None]
        gain = np.nan_to_num((moved - here[:, None]) * direction, nan=-np.inf)
        moves = (gain.max(axis=1) > 0) @ groups
        self._try(np.where(moves, gain.argmax(axis=1) @ groups, start))
        yield

    def _try(self, points: np.ndarray) -> np.ndarray:
        found, valid = self._solve(points, self._seen.keys)
        self._seen.add(points, found, valid)
        return found

    def _solve(self, points: np.ndarray, keys: list[str]) -> tuple[np.ndarray, np.ndarray]:
        """The values of the keys, a row a key; and which points gave a listing at all."""
        inputs = (self._low + points * self._range).T
        outputs = self._outputs(dict(zip(self._paths, inputs, strict=True)))
        absent = np.full(len(points), np.nan)
        valid = ~np.isnan([absent, *outputs.values()]).all(axis=0)
        found = [outputs.get(key.partition("@")[0], absent) for key in keys]
        return np.array(found), np.asarray(valid)

    def _scattered(self) -> np.ndarray:
        """Seeded corners and inner points, with like inputs moving together and apart."""
        random, groups = np.random.default_rng(98012), _groups(self._paths, 1)
        together = random.random((100, len(groups))) @ groups
        apart = random.random((100, len(self._paths)))
        mixed = np.stack([together.round(), apart.round(), together, apart], axis=1)
        return mixed.reshape(400, -1)[: 2 * self._most]


class _Seen:
    """What the search has found so far, an element a target."""

    def __init__(self, targets: Mapping[str, Target], centre: np.ndarray) -> None:
        self.keys = list(targets)
        self._wanted, self._tolerance = np.array(list(targets.values())).T
        self._least, self._greatest = np.full((2, len(targets)), np.nan)
        self._absent = np.zeros(len(targets), bool)
        self.above, self.open = np.zeros(len(targets), bool), np.ones(len(targets), bool)
        self.shortfall = np.full(len(targets), np.inf)
        self.nearest = np.tile(centre, (len(targets), 1))

    def add(self, points: np.ndarray, found: np.ndarray, valid: np.ndarray) -> None:
        self._least = np.fmin(self._least, np.fmin.reduce(found, axis=1))
        self._greatest = np.fmax(self._greatest, np.fmax.reduce(found, axis=1))
        self._absent |= (np.isnan(found) & valid).any(axis=1)
        self.above = self._greatest >= self._wanted - self._tolerance
        between = self.above & (self._least <= self._wanted + self._tolerance)
        # A value that the solver never gives is absent from every case, which shows nothing.
        comes_and_goes = self._absent & ~np.isnan(self._least)
        self.open = ~np.where(np.isnan(self._wanted), comes_and_goes, between)
        if self.open.any():
            distance = np.abs(found - self._wanted[:, None])
            distance[np.isnan(distance)] = np.inf
            nearer = distance.min(axis=1) < self.shortfall
            self.shortfall[nearer] = distance.min(axis=1)[nearer]
            self.nearest[nearer] = points[distance.argmin(axis=1)[nearer]]

    def hopeful(self) -> np.ndarray:
        return np.asarray(self.open & (self.shortfall < _HOPELESS * (self._greatest - self._least)))

    def met(self) -> dict[str, tuple[float, float]]:
        spans = zip(self._least.tolist(), self._greatest.tolist(), strict=True)
        found = zip(self.keys, spans, self.open, strict=True)
        return {key: span for key, span, is_open in found if not is_open}


@lru_cache(maxsize=8)
def _groups(paths: tuple[str, ...], stride: int) -> np.ndarray:
    """Which inputs move together, a row a group: those of one name, in every `stride`th row."""
    names = np.unique([general_path(path) for path in paths], return_inverse=True)[1]
    rows = np.array([int(found[0]) if (found := re.search(r"\d+", path)) else 0 for path in paths])
    labels = names * stride + rows % stride
    if stride > max(2 * rows.max(), 1):  # there is room to part the points of a curve too
        labels = np.arange(len(paths))
    return np.asarray(np.unique(labels)[:, None] == labels)
