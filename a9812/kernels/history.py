"""A stack of plates through a load history, exactly, from event to event.

A fastener follows AFFDL-TR-67-184, Articles III.7 and AI.4 and Appendix II. It bears once it has
slipped by its clearance, and then follows its curve. Below the most that it has carried in that
direction it moves along the unloading slope. Permanent set shifts the gap and does not widen it.

Node `row * plates + plate` is joined by a fastener to the next node, and by a bay to the next row.
`x` holds each node's inputs in turn. `w` has a row for each quantity below and a column a node.
"""

from math import inf

from a9812.kernels import Integers, IntegerTable, Table, Vector
from a9812.kernels.cases import load_case
from a9812.kernels.network import RIGID, clear_network, eliminate_network, substitute_network
from a9812.kernels.statuses import NO_SOLUTION

# A node's inputs. Add 1 to CLEARANCE for negative loads. A slope and a cut-off for each segment
# start at CURVE. After the last node come each step's load and side-load factor.
BAY, SIDE_LOAD, HELD, LOADED, COUNT, UNLOADING_SLOPE, CLEARANCE = range(7)
CURVE = 8

# Rows of `w`. Add 1 to PEAK for negative loads. IN_GAP is where the fastener stands in its gap.
LOAD, MOVED, IN_GAP, DIRECTION, SLOPE, TARGET, ROOM, SLIP_RATE, GROUND, RATE, PEAK = range(11)
WORK_ROWS = 12

FAILED = -1  # in place of a status
TIE = 1e-9  # events this close happen together
_FLIPS_TOGETHER = 4

Shape = tuple[int, int, int]  # plates, nodes, and inputs a node


def start_history(x: Vector, w: Table, shape: Shape) -> None:
    for quantity in range(WORK_ROWS):
        for node in range(len(w[quantity])):
            w[quantity][node] = 0.0
    for node in range(shape[1]):
        if x[node * shape[2] + COUNT] > 0.0:
            _aim(x, w, shape, node, 1.0)


def apply_step(
    x: Vector, w: Table, links: Vector, shape: Shape, load: float, factor: float
) -> tuple[int, float, int]:
    """Add to the load and the side-load factor. Returns status, fraction done, and events."""
    done, flips, changed, loaded = 0.0, 0, True, True
    for events in range(100 * shape[1] * shape[2]):
        if changed:
            loaded = _find_rates(x, w, links, shape, load, factor)
            if _turn_fasteners(x, w, shape, flips < _FLIPS_TOGETHER):
                flips += 1
                continue
        step, flips = _step_to_event(w, shape[1]), 0
        last = loaded and step >= 1.0 - done
        step = 1.0 - done if last else step
        if not step < inf:
            break
        done += step if loaded else 0.0
        changed, failed = _advance(x, w, shape, step)
        if failed or last:
            return (FAILED if failed else 0), (1.0 if last else done), events
    return NO_SOLUTION, done, 0


def _aim(x: Vector, w: Table, shape: Shape, node: int, direction: float) -> bool:
    """Set the slope and next event, for slip in this direction. False if the fastener fails."""
    at, load, side = node * shape[2], w[LOAD][node], 0 if direction > 0.0 else 1
    bearing = PEAK + (0 if load > 0.0 else 1)
    w[bearing][node] = max(w[bearing][node], abs(load))
    slope, target, start = x[at + UNLOADING_SLOPE], w[PEAK + side][node], direction * load
    if start < 0.0:
        target = 0.0
    elif load == 0.0 and direction * w[IN_GAP][node] < x[at + CLEARANCE + side]:
        slope, target, start = 0.0, x[at + CLEARANCE + side], direction * w[IN_GAP][node]
    elif start >= target:
        segment = at + CURVE
        while segment < at + shape[2] and not x[segment + 1] > start:
            segment += 2
        if segment == at + shape[2]:
            return False
        slope, target = x[segment], x[segment + 1]
    w[DIRECTION][node], w[SLOPE][node], w[TARGET][node] = direction, slope, direction * target
    w[ROOM][node] = (target - start) / slope if slope > 0.0 else target - start
    return True


def _find_rates(
    x: Vector, w: Table, links: Vector, shape: Shape, load: float, factor: float
) -> bool:
    """How each node moves over the whole step. False if instead a loose part slides, at no load."""
    plates, nodes, stride = shape
    ground, force, size, tied = w[GROUND], w[RATE], abs(load), -1
    clear_network(links, ground, force)
    for node in range(nodes):
        at = node * stride
        links[node * plates] = w[SLOPE][node] * x[at + COUNT]
        links[(node + 1) * plates - 1] = x[at + BAY]
        ground[node], force[node] = RIGID * x[at + HELD], factor * x[at + SIDE_LOAD]
        size += abs(force[node])
    for node in range(nodes - plates, nodes):
        if x[node * stride + LOADED] > 0.0 and tied >= 0:
            links[tied * plates + node - tied - 1] = RIGID
        tied = node if x[node * stride + LOADED] > 0.0 else tied
    force[tied] += load
    eliminate_network(links, ground, force, nodes, plates)
    sliding, push = -1, 0.0
    for node in range(nodes):
        if ground[node] == 0.0:
            if sliding < 0 and abs(force[node]) > 1e-12 * size:
                sliding, push = node, force[node]
            force[node] = 0.0
    for node in range(nodes if sliding >= 0 else 0):
        force[node] = 0.0 if node != sliding else 1.0 if push > 0.0 else -1.0
    substitute_network(links, force, nodes, plates)
    return sliding < 0


def _turn_fasteners(x: Vector, w: Table, shape: Shape, together: bool) -> bool:
    """Turn those that slip the other way from that assumed. True if a slope has changed.

    Turning them all is quick but can cycle. Turning only the first cannot (Murty's rule).
    """
    nodes, changed, largest = shape[1], False, 0.0
    for node in range(nodes):
        largest = max(largest, abs(w[RATE][node]))
    noise = 1e-15 * (nodes + 100) * largest
    for node in range(nodes):
        rate = (w[RATE][node + 1] - w[RATE][node]) * w[DIRECTION][node]
        if rate < -noise and (together or not changed):
            slope = w[SLOPE][node]
            _aim(x, w, shape, node, -w[DIRECTION][node])
            changed, rate = changed or slope != w[SLOPE][node], -rate
        w[SLIP_RATE][node] = max(rate, 0.0)
    return changed


def _step_to_event(w: Table, nodes: int) -> float:
    step = inf
    for node in range(nodes):
        if w[SLIP_RATE][node] > 0.0:
            step = min(step, w[ROOM][node] / w[SLIP_RATE][node])
    return step


def _advance(x: Vector, w: Table, shape: Shape, step: float) -> tuple[bool, bool]:
    """Whether a slope has changed, and whether a fastener has failed."""
    changed = failed = False
    for node in range(shape[1]):
        w[MOVED][node] += step * w[RATE][node]
        slip, slope, direction = step * w[SLIP_RATE][node], w[SLOPE][node], w[DIRECTION][node]
        moving = LOAD if slope > 0.0 else IN_GAP
        if w[SLIP_RATE][node] > 0.0 and w[ROOM][node] <= slip * (1.0 + TIE):
            w[moving][node] = w[TARGET][node]
            failed = not _aim(x, w, shape, node, direction) or failed
            changed = changed or slope != w[SLOPE][node]
        else:
            w[moving][node] += direction * slip * (slope if slope > 0.0 else 1.0)
            w[ROOM][node] -= slip
    return changed, failed


def has_failed(x: Vector, w: Table, shape: Shape, node: int) -> bool:
    strength = 0.0
    for cutoff in range(node * shape[2] + CURVE + 1, (node + 1) * shape[2], 2):
        strength = max(strength, x[cutoff])
    return strength > 0.0 and abs(w[LOAD][node]) >= strength * (1.0 - TIE)


def is_balanced(x: Vector, w: Table, shape: Shape, load: float, factor: float, size: float) -> bool:
    """Whether the arithmetic held: each plate that is not held is in equilibrium.

    `size` is the largest load applied so far, which sets the size of the rounding errors.
    """
    plates, nodes, stride = shape
    worst, pulled, pull_is_known = 0.0, load, True
    for plate in range(plates):
        net, held, loaded = 0.0, False, False
        for node in range(plate, nodes, plates):
            at = node * stride
            net += factor * x[at + SIDE_LOAD] + w[LOAD][node] * x[at + COUNT]
            net -= w[LOAD][node - 1] * x[at - stride + COUNT] if plate else 0.0
            size += abs(x[at + SIDE_LOAD]) + (w[PEAK][node] + w[PEAK + 1][node]) * x[at + COUNT]
            size += 0.0 * (w[MOVED][node] + w[LOAD][node])  # nan unless finite
            held, loaded = held or x[at + HELD] > 0.0, loaded or x[at + LOADED] > 0.0
        pulled += net if loaded else 0.0
        pull_is_known = pull_is_known and not (held and loaded)
        worst = max(worst, 0.0 if held or loaded else abs(net))
    return max(worst, abs(pulled) if pull_is_known else 0.0) <= 1e-7 * size < inf


def sweep_histories(
    columns: Table,
    targets: IntegerTable,
    results: Table,
    status: Integers,
    start: int,
    x: Vector,
    w: Table,
    links: Vector,
    shape: Shape,
    fasteners: Integers,
) -> None:
    """Store each case's last state, unless its status is already set.

    That is: load, extension, failed node + 1, the largest fastener load then and at the end of any
    step, and the loads at the nodes in `fasteners`.
    """
    plates, nodes, stride = shape
    for case in range(len(columns[0])):
        to = start + case
        if status[to]:
            continue
        load_case(columns, targets, case, x)
        start_history(x, w, shape)
        load = factor = size = largest = peak = 0.0
        outcome = failed = 0
        for at in range(nodes * stride, len(x), 2):
            outcome, done, _ = apply_step(x, w, links, shape, x[at] - load, x[at + 1] - factor)
            load = x[at] if done == 1.0 else load + done * (x[at] - load)
            factor = x[at + 1] if done == 1.0 else factor + done * (x[at + 1] - factor)
            size, largest = max(size, abs(load)), 0.0
            for node in range(nodes):
                largest = max(largest, abs(w[LOAD][node]))
            peak = max(peak, largest)
            outcome = outcome if is_balanced(x, w, shape, load, factor, size) else NO_SOLUTION
            if outcome:
                break
        for index in range(len(fasteners) - 1, -1, -1):
            results[5 + index][to] = w[LOAD][fasteners[index]]
        for node in range(nodes - 1, -1, -1):
            failed = node + 1 if outcome == FAILED and has_failed(x, w, shape, node) else failed
            if node >= nodes - plates and x[node * stride + LOADED] > 0.0:
                results[1][to] = w[MOVED][node]
        results[0][to], results[2][to], results[3][to], results[4][to] = load, failed, largest, peak
        status[to] = max(outcome, 0)
