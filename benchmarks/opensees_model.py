"""A stack of fastened plates in OpenSeesPy, as an independent solver to time and check against.

Each plate has a node at each of its rows. Bays and fasteners are zeroLength springs. A fastener is
ElasticMultiLinear, so it has no memory and never fails: the model holds for a rising load, up to
the first failure.
"""

import sys
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

try:
    import openseespy.opensees as ops
except (ImportError, RuntimeError):  # the second is what it raises for a missing library
    sys.exit("this benchmark needs openseespy; on Debian, that needs libblas3 and liblapack3")

# An open gap keeps this fraction of the first slope. With none, a plate that has a gap at every
# row would make the matrix singular.
GAP_STIFFNESS = 1e-9
_TOLERANCE = 1e-7  # on the unbalanced forces, as a fraction of the load
_ITERATIONS = 100
# For the first step of a joint that starts loose, where plain Newton often cycles
_LINE_SEARCH = "NewtonLineSearch", "-type", "RegulaFalsi"


class Plate(NamedTuple):
    """Held plates are fixed at their first row. Loaded plates move together at their last."""

    stiffnesses: Sequence[float]  # AE/L of each bay
    first_row: int = 0
    held: bool = False
    loaded: bool = False


class Fastener(NamedTuple):
    """A row at one interface. Each slope holds up to its cut-off, a load on one fastener."""

    slopes: Sequence[float]
    cutoffs: Sequence[float]
    gap: float = 0.0  # the slip, either way, before it bears
    count: float = 1.0


class Model:
    """Plates in stacking order; for each interface, a fastener or None at every row.

    The model's tables are made here, so that timing `solve` times little but OpenSees. Equal
    springs share a material, and nodes are numbered along the joint to keep the band narrow.
    """

    def __init__(
        self, plates: Sequence[Plate], interfaces: Sequence[Sequence[Fastener | None]]
    ) -> None:
        spans = [range(p.first_row, p.first_row + len(p.stiffnesses) + 1) for p in plates]
        places = sorted((row, layer) for layer, span in enumerate(spans) for row in span)
        node = dict(zip(places, count(1)))
        self._nodes = list(node.values())
        self._held = [node[spans[i][0], i] for i, plate in enumerate(plates) if plate.held]
        self._loaded = [node[spans[i][-1], i] for i, plate in enumerate(plates) if plate.loaded]
        self._loose = any(all(f.gap for f in fasteners if f) for fasteners in interfaces)
        self._materials: dict[tuple[str | float, ...], int] = {}
        self._springs: list[tuple[int, int, int]] = []
        for layer, plate in enumerate(plates):
            for row, stiffness in enumerate(plate.stiffnesses, plate.first_row):
                self._spring(node[row, layer], node[row + 1, layer], ("Elastic", stiffness))
        self._fasteners = [
            [
                (self._spring(node[row, i], node[row, i + 1], _curve(f)), f.count) if f else None
                for row, f in enumerate(fasteners)
            ]
            for i, fasteners in enumerate(interfaces)
        ]

    def solve(self, load: float, steps: int = 10) -> list[list[float]]:
        """Build the model and load it in equal steps, by Newton's method.

        Returns the load on one fastener, by interface and row. It is positive where it makes the
        later plate's tension rise across the row.
        """
        self._build(load)
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("ProfileSPD")
        ops.test("NormUnbalance", _TOLERANCE * abs(load), _ITERATIONS)
        ops.algorithm(*(_LINE_SEARCH if self._loose else ["Newton"]))
        ops.integrator("LoadControl", 1.0 / steps)
        ops.analysis("Static")
        failed = ops.analyze(1)
        ops.algorithm("Newton")
        if failed or ops.analyze(steps - 1):
            raise ArithmeticError("OpenSees did not converge")
        return [
            [ops.eleForce(found[0], 2) / found[1] if found else 0.0 for found in interface]
            for interface in self._fasteners
        ]

    def _spring(self, start: int, end: int, material: tuple[str | float, ...]) -> int:
        tag = self._materials.setdefault(material, len(self._materials) + 1)
        self._springs.append((start, end, tag))
        return len(self._springs)

    def _build(self, load: float) -> None:
        ops.wipe()
        ops.model("basic", "-ndm", 1, "-ndf", 1)
        for node in self._nodes:
            ops.node(node, 0.0)
        for node in self._held:
            ops.fix(node, 1)
        for (name, *arguments), tag in self._materials.items():
            ops.uniaxialMaterial(name, tag, *arguments)
        for tag, (start, end, material) in enumerate(self._springs, 1):
            ops.element("zeroLength", tag, start, end, "-mat", material, "-dir", 1)
        pulled, *others = self._loaded
        for node in others:
            ops.equalDOF(pulled, node, 1)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        ops.load(pulled, load)


def _curve(fastener: Fastener) -> tuple[str | float, ...]:
    """The material of a whole row: its load against its slip, the same both ways."""
    slip, load = fastener.gap, GAP_STIFFNESS * fastener.slopes[0] * fastener.gap
    points = [(slip, load)] if slip else []
    for slope, cutoff in zip(fastener.slopes, fastener.cutoffs, strict=True):
        slip, load = slip + (cutoff - load) / slope, cutoff
        points.append((slip, load))
    points = [(-slip, -load) for slip, load in reversed(points)] + points
    slips, loads = [p[0] for p in points], [p[1] * fastener.count for p in points]
    return "ElasticMultiLinear", "-strain", *slips, "-stress", *loads
