"""A stacked doubler or splice: three plates joined by springs. AFFDL-TR-67-184, Article III.8.

The 1968 programs iterate towards the solution that this finds directly.
"""

from math import inf

from a9812.kernels import Integers, IntegerTable, Table, Vector
from a9812.kernels.cases import load_case
from a9812.kernels.network import RIGID, clear_network, solve_network
from a9812.kernels.plastic import SPLICE, check_station
from a9812.kernels.statuses import NO_SOLUTION

# Inputs: the joint's, then each row's in turn. The three plates start at PLATE_STIFFNESS.
LOAD, DUMMY_LIMIT, JOINT_INPUTS = range(3)
FASTENER_STIFFNESS, PLATE_STIFFNESS = 0, 1
COUNT, SLOP, FLOW_LENGTH, SHEAR_FLOW, ROW_INPUTS = range(4, 9)
PLATES = 3  # base, doubler, top

# Rows of `w`. Add 1 to LOADS for the top fasteners.
LINKS, GROUND, MOVED, APPLIED, LOADS = range(5)
WORK_ROWS = 6

DUMMY_RATIO = 100.0


def work_length(rows: int) -> int:
    return (rows + 1) * PLATES * PLATES


def check_stacked(x: Vector, rows: int, rules: int) -> tuple[int, int]:
    """The first fault as (error number, index in x); the number is 0 if there is none."""
    for at in range(JOINT_INPUTS, JOINT_INPUTS + rows * ROW_INPUTS, ROW_INPUTS):
        error, index = check_station(x, at, at + SLOP)
        if error:
            return error, index
    return 0, 0


def solve_stacked(x: Vector, w: Table, rows: int, rules: int) -> int:
    """Returns the status."""
    links, force, applied = w[LINKS], w[MOVED], x[LOAD]
    clear_network(links, w[GROUND], force)
    w[GROUND][0] = RIGID
    for row in range(rows):
        at, node = JOINT_INPUTS + row * ROW_INPUTS, row * PLATES
        flow = x[at + FLOW_LENGTH] * x[at + SHEAR_FLOW]
        applied += flow
        force[node] -= flow
        w[APPLIED][row] = applied
        for plate in range(PLATES if row < rows - 1 else 0):
            links[(node + plate + 1) * PLATES - 1] = x[at + PLATE_STIFFNESS + plate]
        for face in range(PLATES - 1):
            stiffness = _fastener_stiffness(x, row, face) * x[at + COUNT]
            links[(node + face) * PLATES] = stiffness
            force[node + face] -= stiffness * x[at + SLOP]
            force[node + face + 1] += stiffness * x[at + SLOP]
    force[(rows - 1) * PLATES + (1 if rules & SPLICE else 0)] += applied
    solve_network(links, w[GROUND], force, rows * PLATES, PLATES)
    return _fastener_loads(x, w, rows, applied if rules & SPLICE else 0.0)


def sweep_stacked(
    columns: Table,
    targets: IntegerTable,
    results: Table,
    status: Integers,
    start: int,
    x: Vector,
    w: Table,
    rules: int,
) -> None:
    """Store each case's largest lower and top fastener loads, and its lower fastener loads."""
    rows = len(results) - 2
    for case in range(len(columns[0])):
        load_case(columns, targets, case, x)
        to = start + case
        status[to] = check_stacked(x, rows, rules)[0] or solve_stacked(x, w, rows, rules)
        results[0][to] = results[1][to] = 0.0
        for row in range(rows):
            results[2 + row][to] = w[LOADS][row]
            for face in range(2):
                results[face][to] = max(results[face][to], abs(w[LOADS + face][row]))


def is_dummy_plate(fastener: float, top_plate: float) -> bool:
    return fastener / top_plate >= DUMMY_RATIO


def top_fastener_stiffness(own: float, top_plate: float, row: int, dummy_limit: float) -> float:
    """Before row XNN, a top fastener beside a dummy plate takes that plate's stiffness."""
    return top_plate if is_dummy_plate(own, top_plate) and row < dummy_limit else own


def _fastener_stiffness(x: Vector, row: int, face: int) -> float:
    at = JOINT_INPUTS + row * ROW_INPUTS
    own, top = x[at + FASTENER_STIFFNESS], x[at + PLATE_STIFFNESS + 2]
    return top_fastener_stiffness(own, top, row + 1, x[DUMMY_LIMIT]) if face else own


def _fastener_loads(x: Vector, w: Table, rows: int, transferred: float) -> int:
    """Returns the status: the loads must be finite, and balance at both faces."""
    for face in range(PLATES - 1):
        excess, size = (0.0 if face else -transferred), 0.0
        for row in range(rows):
            at, node = JOINT_INPUTS + row * ROW_INPUTS, row * PLATES + face
            stiffness = _fastener_stiffness(x, row, face)
            load = stiffness * (w[MOVED][node + 1] - w[MOVED][node] - x[at + SLOP])
            w[LOADS + face][row] = load
            excess += load * x[at + COUNT]
            size += (abs(load) + stiffness * x[at + SLOP]) * x[at + COUNT] + abs(w[APPLIED][row])
        if not (abs(excess) <= 1e-6 * size / rows and size < inf):
            return NO_SOLUTION
    return 0
