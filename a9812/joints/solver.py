"""Following one joint through its loads."""

from __future__ import annotations

from collections.abc import Iterable
from math import isfinite

from a9812.checks import UNSOLVABLE
from a9812.joints import remarks
from a9812.joints.checks import checked_springs
from a9812.joints.records import Failure, Joint, JointResult, Place, Step
from a9812.joints.springs import Springs, load_steps
from a9812.joints.steps import State
from a9812.kernels import history
from a9812.kernels.running import run_kernel
from a9812.kernels.statuses import NO_SOLUTION
from legacy_io.paths import flatten

_FAR = 1e12  # times the largest load: beyond any failure
_PLAIN_SECONDS = 1e-6  # for each node, plate and event, as plain Python


class _UnsolvableError(Exception):
    pass


def solve_joint(joint: Joint, jit: bool | None = None) -> JointResult:
    springs = checked_springs(joint)
    notices = tuple(remarks.notices(springs))
    try:
        steps, failure = follow(springs, load_steps(joint), jit)
        first_failure = _first_failure(springs, jit)
    except (_UnsolvableError, ArithmeticError):
        return JointResult(joint, status=NO_SOLUTION, errors=(UNSOLVABLE,), notices=notices)
    plates, rows = range(len(joint.plates)), range(joint.rows)
    slopes = {place: spring.slopes[0] for place, spring in springs.fasteners.items()}
    return JointResult(
        joint,
        steps,
        failure,
        first_failure,
        tuple(tuple(slopes.get((face, row), 0.0) for row in rows) for face in plates[:-1]),
        tuple(tuple(springs.bays.get((plate, bay), 0.0) for bay in rows[:-1]) for plate in plates),
        tuple(remarks.assumptions(joint)),
        notices=notices,
    )


def follow(
    springs: Springs, loads: Iterable[tuple[float, float]], jit: bool | None
) -> tuple[tuple[Step, ...], Failure | None]:
    """A step for each load and side-load factor, up to the first failure."""
    x, shape = [float(value) for value in springs.kernel_inputs()], springs.shape
    plates, nodes, _ = shape
    w = [[0.0] * (nodes + plates) for _ in range(history.WORK_ROWS)]
    links = [0.0] * ((nodes + plates) * plates)
    events = 1 + sum(len(s.slopes) - 1 + bool(s.clearance) for s in springs.fasteners.values())
    seconds = _PLAIN_SECONDS * nodes * plates * events
    history.start_history(x, w, shape)
    load = factor = size = 0.0
    steps = []
    for target, target_factor in loads:
        changes = float(target - load), float(target_factor - factor)
        status, done, _ = run_kernel(
            history.apply_step, x, w, links, shape, *changes, jit=jit, seconds=seconds
        )
        load = float(target if done == 1 else load + done * changes[0])
        factor = float(target_factor if done == 1 else factor + done * changes[1])
        size = max(size, abs(load))
        if status > 0 or not history.is_balanced(x, w, shape, load, factor, size):
            raise _UnsolvableError
        steps.append(_step(springs, w, load, factor, size))
        if status == history.FAILED:
            failed = (
                p for p in springs.fasteners if history.has_failed(x, w, shape, springs.node(*p))
            )
            places = sorted((Place(f + 1, row + 1) for f, row in failed), key=lambda p: p.row)
            return tuple(steps), Failure(load, tuple(places))
    return tuple(steps), None


def _step(springs: Springs, w: list[list[float]], load: float, factor: float, size: float) -> Step:
    loads = {place: w[history.LOAD][springs.node(*place)] for place in springs.fasteners}
    moved = {place: w[history.MOVED][springs.node(*place)] for place in springs.side_loads}
    size = max(size, *w[history.PEAK], *w[history.PEAK + 1], *map(abs, loads.values()))
    step = State(springs, load, factor, loads, moved, size).step()
    if not all(map(isfinite, flatten(step).values())):
        raise _UnsolvableError
    return step


def _first_failure(springs: Springs, jit: bool | None) -> Failure | None:
    """From no load, in the direction of the largest, with the side loads in proportion."""
    if not any(isfinite(spring.cutoffs[-1]) for spring in springs.fasteners.values()):
        return None
    load, factor = max(load_steps(springs.joint), key=lambda step: (abs(step[0]), abs(step[1])))
    if not load and not (factor and any(springs.side_loads.values())):
        load = 1.0
    return follow(springs, [(_FAR * load, _FAR * factor)], jit)[1]
