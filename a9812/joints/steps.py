"""A step's results, from the loads in the fasteners and the movement of the plates."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate
from math import isfinite
from typing import Any

from a9812.joints.layout import at_row, item, rows_of
from a9812.joints.records import Place, Step
from a9812.joints.springs import Springs
from a9812.kernels.history import NOISE, TIE

ByPlace = Mapping[tuple[int, int], float]


class State:
    """`loads` is by (interface, row), and `moved` by (plate, row)."""

    def __init__(
        self,
        springs: Springs,
        load: float,
        factor: float,
        loads: ByPlace,
        moved: ByPlace,
        size: float,
    ) -> None:
        self._springs, self._joint = springs, springs.joint
        self._load, self._factor, self._moved = load, factor, moved
        self._noise = NOISE * size
        self._loads = {place: self._clean(value) for place, value in loads.items()}

    def step(self) -> Step:
        joint, moved = self._joint, self._moved
        plates, faces = range(len(joint.plates)), range(len(joint.plates) - 1)
        rows, bays = range(joint.rows), range(joint.rows - 1)
        tensions = [self._tensions(plate) for plate in plates]
        pulled = next(index for index in plates if joint.plates[index].loaded)
        extension = moved[pulled, rows_of(joint, joint.plates[pulled])[-1]]
        slips = {(f, row): moved[f + 1, row] - moved[f, row] for f, row in self._loads}
        plate_loads = _table(
            plates, bays, lambda p, bay: tensions[p][bay] if (p, bay) in self._springs.bays else 0.0
        )
        shares = {
            (p, bay): self._effective_share(plate_loads, p, bay) for p, bay in self._springs.bays
        }
        return Step(
            load=self._load,
            side_load_factor=self._factor,
            extension=extension,
            stiffness=self._load / extension if self._load and extension else None,
            critical=self._critical(),
            fastener_loads=_table(faces, rows, lambda *place: self._loads.get(place, 0.0)),
            slips=_table(faces, rows, lambda *place: slips.get(place, 0.0)),
            plate_loads=plate_loads,
            end_loads=tuple((own[min(own)], own[max(own)]) for own in tensions),
            bearing_stresses=_table(plates, rows, self._bearing),
            bypass_stresses=_table(plates, rows, lambda p, row: self._bypass(tensions[p], p, row)),
            load_transfer_ratios=_table(
                plates, rows, lambda p, row: self._ratio(tensions[p], p, row)
            ),
            effective_areas=_table(
                plates, bays, lambda p, bay: self._sized(shares, p, bay, "width", "thickness")
            ),
            effective_widths=_table(
                plates, bays, lambda p, bay: self._sized(shares, p, bay, "width")
            ),
        )

    def _clean(self, load: float) -> float:
        return 0.0 if abs(load) <= self._noise else load

    def _transferred(self, plate: int, row: int) -> float:
        """How much the fasteners of a row raise a plate's tension."""
        faces = ((plate - 1, row), 1), ((plate, row), -1)
        springs = self._springs.fasteners
        return sum(
            (sign * self._loads[at] * springs[at].count for at, sign in faces if at in springs), 0.0
        )

    def _tensions(self, index: int) -> dict[int, float]:
        """After each row, and before the first. By statics, unless both ends carry load."""
        plate = self._joint.plates[index]
        rows = rows_of(self._joint, plate)
        rises = [
            self._transferred(index, r) - self._factor * self._springs.side_loads[index, r]
            for r in rows
        ]
        start = -sum(rises) if plate.held else 0.0
        if plate.held and plate.loaded:
            stretch = self._moved[index, rows[1]] - self._moved[index, rows[0]]
            start = self._springs.bays[index, rows[0]] * stretch - rises[0]
        tensions = map(self._clean, accumulate(rises, initial=start))
        return dict(zip(range(rows.start - 1, rows.stop), tensions, strict=True))

    def _critical(self) -> tuple[Place, ...]:
        """Nearest to failure if every fastener has a curve; otherwise the most loaded."""
        springs = self._springs.fasteners
        rated = all(isfinite(spring.cutoffs[-1]) for spring in springs.values())
        use = {
            at: abs(load) / (springs[at].cutoffs[-1] if rated else 1)
            for at, load in self._loads.items()
        }
        most = max(use.values()) * (1 - TIE)
        return tuple(Place(face + 1, row + 1) for (face, row), u in use.items() if u >= most > 0)

    def _bearing(self, plate: int, row: int) -> float | None:
        """The net load of one fastener on the hole, over diameter times thickness.

        Where one face has more fasteners, its extra ones have no load at the other to offset them.
        """
        beside = [spring for spring in self._springs.beside(plate, row) if spring.count]
        if not beside or any(spring.diameter is None for spring in beside):
            return None
        thickness = at_row(self._joint, self._joint.plates[plate], "thickness", row)
        before, after = (self._loads.get((face, row), 0.0) for face in (plate - 1, plate))
        load = abs(before - after)
        if beside[0].count != beside[-1].count:
            load = max(load, abs(before if beside[0].count > beside[-1].count else after))
        diameter = min(spring.diameter for spring in beside)
        return float(load / (thickness * diameter)) if thickness else None

    def _bypass(self, tensions: dict[int, float], index: int, row: int) -> float | None:
        """The load that goes past the row, over the gross area."""
        plate = self._joint.plates[index]
        if row not in rows_of(self._joint, plate):
            return None
        width, thickness = (at_row(self._joint, plate, key, row) for key in ("width", "thickness"))
        before, after = tensions[row - 1], tensions[row]
        passing = min(before, after, key=abs) if before * after > 0 else 0.0
        return passing / (width * thickness) if width and thickness else None

    def _ratio(self, tensions: dict[int, float], plate: int, row: int) -> float | None:
        """The load transferred, over the larger of the plate's loads on each side of the row."""
        if row not in rows_of(self._joint, self._joint.plates[plate]):
            return None
        larger = max(abs(tensions[row - 1]), abs(tensions[row]))
        return abs(self._transferred(plate, row)) / larger if larger else None

    def _effective_share(
        self, loads: Sequence[Sequence[float]], plate: int, bay: int
    ) -> float | None:
        """P / P_o, and at most 1. AFFDL-TR-67-184, Article VI.2 and Table VI.2."""
        bays, total = self._springs.bays, sum(own[bay] for own in loads)
        if abs(total) <= 1e3 * self._noise:
            return None
        together = sum(bays.get((other, bay), 0.0) for other in range(len(loads)))
        return float(min(loads[plate][bay] / (total * bays[plate, bay] / together), 1.0))

    def _sized(self, shares: Mapping[Any, Any], index: int, bay: int, *keys: str) -> float | None:
        plate, value = self._joint.plates[index], shares.get((index, bay))
        for key in keys:
            if value is None or getattr(plate, key) is None:
                return None
            value *= item(getattr(plate, key), bay - rows_of(self._joint, plate).start)
        return value


def _table(outer: range, inner: range, value: Any) -> tuple[tuple[Any, ...], ...]:
    return tuple(tuple(value(i, j) for j in inner) for i in outer)
