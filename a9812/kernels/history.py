"""A stack of plates through a load history, exactly, from event to event.

A fastener follows AFFDL-TR-67-184, Articles III.7 and AI.4 and Appendix II. It bears once it has
slipped by its clearance, and then follows its curve. Below the most that it has carried in that
direction it moves along the unloading slope. Permanent set shifts the gap and does not widen it.

Node `row * plates + plate` is joined by a fastener to the next node, and by a bay to the next row.
`x` holds each node's inputs in turn. `w` has a row for each quantity below and a column a node.
"""

from math import inf

from a9812.kernels import Integers, IntegerTable, Table, Vector
from a9812.kernels import network as net
from a9812.kernels.cases import load_case
from a9812.kernels.statuses import NO_SOLUTION

# A node's inputs. Add 1 to CLEARANCE for negative loads. A slope and a cut-off for each segment
# start at CURVE. After the last node come each step's load and side-load factor.
BAY, SIDE_LOAD, HELD, LOADED, COUNT, UNLOADING_SLOPE, CLEARANCE = range(7)
CURVE = 8

# Rows of `w`, after the network's. Add 1 to PEAK for negative loads. IN_GAP is where the fastener
# stands in its gap, ROOM its slip to its next event, and WHEN the part of the step that this takes.
WORK_ROWS = net.NETWORK_ROWS + 12
LOAD, MOVED, IN_GAP, DIRECTION, SLOPE, TARGET, ROOM, SLIP_RATE, WHEN, RATE, PEAK = range(
    net.NETWORK_ROWS, WORK_ROWS - 1
)

FAILED = -1  # in place of a status
TIE = 1e-9  # events this close happen together
NOISE = 1e-12  # of the largest so far; less than that is rounding, and is given as zero
_TRIES_TOGETHER = 4

Shape = tuple[int, int, int]  # plates, nodes, and inputs a node


def work_shapes(shape: Shape) -> tuple[tuple[int, int], tuple[int, int]]:
    """The rows and columns of `w`, and of `links`."""
    band = max(shape[0], net.NARROW)
    return (WORK_ROWS, shape[1] + band), (2, (shape[1] + band) * band)


def start_history(x: Vector, w: Table, shape: Shape) -> None:
    for quantity in range(WORK_ROWS):
        for node in range(len(w[quantity])):
            w[quantity][node] = 0.0
    for node in range(shape[1]):
        if x[node * shape[2] + COUNT] > 0.0:
            _aim(x, w, shape, node, 1.0)


def apply_step(
    x: Vector, w: Table, links: Table, shape: Shape, load: float, factor: float
) -> tuple[int, float, int]:
    """Add to the load and the side-load factor. Returns status, fraction done, and events."""
    nodes = shape[1]
    done, tries, changed, loaded = 0.0, 0, 0, True
    size = _assemble(x, w, links, shape, load, factor)
    for events in range(100 * nodes * shape[2]):
        if changed < nodes:
            loaded = _find_rates(w, links, shape, changed, size)
        if _time_events(w, nodes):
            changed = _turn_fasteners(x, w, shape, tries, size)
            if changed < nodes:
                tries += 1
                continue
            _time_events(w, nodes)
        step, tries = _least(w[WHEN], nodes), 0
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
    w[net.NEXT][node] = slope * x[at + COUNT]
    w[ROOM][node] = (target - start) / slope if slope > 0.0 else target - start
    return True


def _assemble(x: Vector, w: Table, links: Table, shape: Shape, load: float, factor: float) -> float:
    """The network without its fasteners. Returns the sum of the sizes of the loads."""
    plates, nodes, stride = shape
    band, size, tied = max(plates, net.NARROW), abs(load), -1
    for node in range(nodes):
        at = node * stride
        links[net.FIXED][node * band + plates - 1] = x[at + BAY]
        w[net.GROUND][node] = net.RIGID * x[at + HELD]
        w[net.FORCE][node] = factor * x[at + SIDE_LOAD]
        size += abs(w[net.FORCE][node])
    for node in range(nodes - plates, nodes):
        if x[node * stride + LOADED] > 0.0 and tied >= 0:
            links[net.FIXED][tied * band + node - tied - 1] = net.RIGID
        tied = node if x[node * stride + LOADED] > 0.0 else tied
    w[net.FORCE][tied] += load
    return size


def _find_rates(w: Table, links: Table, shape: Shape, changed: int, size: float) -> bool:
    """How each node moves over the whole step. False if instead a loose part slides, at no load."""
    nodes, band, pushed = shape[1], max(shape[0], net.NARROW), 0
    net.eliminate_again(links, w, changed, nodes, band)
    for node in range(nodes):
        loose, push = w[net.PIVOT][node] == 0.0, w[net.PUSH][node]
        w[RATE][node] = 0.0 if loose else push
        pushed += loose & (abs(push) > 1e-12 * size)
    sliding = False
    for node in range(nodes if pushed else 0):
        push = w[net.PUSH][node]
        slides = w[net.PIVOT][node] == 0.0 and abs(push) > 1e-12 * size and not sliding
        w[RATE][node], sliding = (push / abs(push) if slides else 0.0), sliding or slides
    net.substitute_again(links, w[RATE], nodes, band)
    return not sliding


def _time_events(w: Table, nodes: int) -> int:
    """Returns how many fasteners slip the other way from that assumed."""
    against = 0
    for node in range(nodes):
        rate, room = (w[RATE][node + 1] - w[RATE][node]) * w[DIRECTION][node], w[ROOM][node]
        against += rate < 0.0
        w[SLIP_RATE][node] = max(rate, 0.0)
        w[WHEN][node] = room / rate if rate > 0.0 else inf
    return against


def _turn_fasteners(x: Vector, w: Table, shape: Shape, tries: int, size: float) -> int:
    """Turn those that slip the other way. Returns the first node whose slope has changed.

    Turning them all is quick but can cycle. Turning only the first cannot (Murty's rule), except by
    rounding. So a slip that rounding could cause, in the movements or in the loads, turns nothing.
    """
    nodes, changed, largest = shape[1], shape[1], 0.0
    for node in range(nodes):
        largest = max(largest, abs(w[RATE][node]))
    noise = 1e-15 * largest * (1 + tries * tries)
    for node in range(nodes):
        at, slope = node * shape[2], w[SLOPE][node]
        back = (w[RATE][node] - w[RATE][node + 1]) * w[DIRECTION][node]
        relief = back * max(slope, x[at + UNLOADING_SLOPE]) * x[at + COUNT]
        if back > noise and (slope == 0.0 or relief > 1e-15 * size):
            _aim(x, w, shape, node, -w[DIRECTION][node])
            changed = min(changed, node if slope != w[SLOPE][node] else nodes)
            if changed < nodes and tries >= _TRIES_TOGETHER:
                break
    return changed


def _least(values: Vector, count: int) -> float:
    least = inf
    for index in range(count):
        least = min(least, values[index])
    return least


def _advance(x: Vector, w: Table, shape: Shape, step: float) -> tuple[int, bool]:
    """The first node whose slope has changed, and whether a fastener has failed."""
    nodes = changed = shape[1]
    first, last, failed, reach = nodes, 0, False, step * (1.0 + TIE)
    for node in range(nodes):
        w[MOVED][node] += step * w[RATE][node]
        due = w[WHEN][node] <= reach
        first, last = min(first, node if due else nodes), max(last, node if due else 0)
    for node in range(nodes):
        slip, slope, direction = step * w[SLIP_RATE][node], w[SLOPE][node], w[DIRECTION][node]
        w[LOAD][node] += direction * slip * slope
        w[IN_GAP][node] += 0.0 if slope > 0.0 else direction * slip
        w[ROOM][node] -= slip
    for node in range(first, last + 1):
        if w[WHEN][node] <= reach:
            slope = w[SLOPE][node]
            w[LOAD if slope > 0.0 else IN_GAP][node] = w[TARGET][node]
            failed = not _aim(x, w, shape, node, w[DIRECTION][node]) or failed
            changed = min(changed, node if slope != w[SLOPE][node] else nodes)
    return changed, failed


def settle(w: Table, nodes: int, reach: float) -> float:
    """Make a joint that is back where it began exactly so. Returns the largest movement so far."""
    moved = 0.0
    for node in range(nodes):
        moved = max(moved, abs(w[MOVED][node]))
    for node in range(nodes if moved <= NOISE * reach else 0):
        w[MOVED][node] = 0.0
    return max(moved, reach)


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
            carried = abs(w[LOAD][node]) + w[PEAK][node] + w[PEAK + 1][node]
            size += max(abs(factor), 1.0) * abs(x[at + SIDE_LOAD]) + carried * x[at + COUNT]
            size += 0.0 * w[MOVED][node]  # nan unless finite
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
    links: Table,
    shape: Shape,
    fasteners: Integers,
) -> None:
    """Store each case's last state, unless its status is already set.

    That is: load, extension, failed node + 1, the largest fastener load then and at the end of any
    step, and the loads at the nodes in `fasteners`. Any further rows are for each one's largest.
    """
    plates, nodes, stride = shape
    peaks = 5 + len(fasteners)
    for case in range(len(columns[0])):
        to = start + case
        if status[to]:
            continue
        load_case(columns, targets, case, x)
        start_history(x, w, shape)
        load = factor = size = largest = peak = reach = 0.0
        outcome = failed = 0
        for at in range(nodes * stride, len(x), 2):
            outcome, done, _ = apply_step(x, w, links, shape, x[at] - load, x[at + 1] - factor)
            load = x[at] if done == 1.0 else load + done * (x[at] - load)
            factor = x[at + 1] if done == 1.0 else factor + done * (x[at + 1] - factor)
            size, largest = max(size, abs(load)), 0.0
            for node in range(nodes):
                largest = max(largest, abs(w[LOAD][node]))
            peak = max(peak, largest)
            for row in range(peaks, len(results)):
                before = results[row][to] if at > nodes * stride else 0.0
                results[row][to] = max(before, abs(w[LOAD][fasteners[row - peaks]]))
            outcome = outcome if is_balanced(x, w, shape, load, factor, size) else NO_SOLUTION
            reach = settle(w, nodes, reach)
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
