"""Lap joints by ESDU 98012, Section 1.3, for a block of cases at once.

`x` holds the inputs and `y` the results, as `lap_rows` lays out. Every inner loop runs over the
cases and has no branch that cannot become a select, so that it compiles to vector instructions.
"""

from math import inf

from a9812.kernels import Integers, IntegerTable, Table
from a9812.kernels import lap_rows as at
from a9812.kernels.bolt import (
    ALL_DOUBLINGS,
    FEW_DOUBLINGS,
    Beam,
    beam_flexibility,
    bolt_beam,
    default_shear_area,
    exponent_error,
)
from a9812.kernels.cases import load_cases
from a9812.kernels.chain import cross_bay
from a9812.kernels.lap_checks import SLACK, check_inputs
from a9812.kernels.widths import end_width, pitch_width


def solve_laps(x: Table, y: Table, flags: IntegerTable, bolts: int, mode: int, cases: int) -> None:
    """Check and solve. `flags` has a row a bolt, then one for all messages, then a spare."""
    check_inputs(x, flags, bolts, mode, cases)
    messages, failure = flags[bolts], flags[bolts + 1]
    if not _gather_messages(flags, bolts, cases):
        return
    for side in range(2):
        for bolt in range(bolts):
            _bolt_flexibility(x, y, failure, bolt, side, mode, cases)
        for bolt in range(bolts - 1):
            _pitch_flexibility(x, y, failure, bolt, side, cases)
    _eliminate(y, bolts, cases)
    _share_load(x, y, bolts, cases)
    for side in range(2):
        _add_free_length(x, y, failure, side * (bolts - 1), side, cases)
    _totals(x, y, failure, cases)
    for case in range(cases):
        valid = (messages[case] & at.INPUT_ERROR_BITS) == 0
        messages[case] |= at.message_bit(failure[case]) if valid & (failure[case] > 0) else 0


def sweep_laps(
    columns: Table,
    targets: IntegerTable,
    results: Table,
    status: Integers,
    warnings: Integers,
    start: int,
    x: Table,
    y: Table,
    flags: IntegerTable,
    mode: int,
) -> None:
    """Solve the cases in `columns` a block at a time, and store them from `start` on."""
    bolts, block, total = len(flags) - 2, len(x[0]), len(columns[0])
    for first in range(0, total, block):
        cases, to = min(block, total - first), start + first
        load_cases(columns, targets, first, cases, x)
        solve_laps(x, y, flags, bolts, mode, cases)
        for row in range(at.TOTALS + bolts):
            source = y[row if row < at.TOTALS else at.result_row(row - at.TOTALS) + at.BOLT_LOAD]
            stored = results[row][to : to + cases]
            for case in range(cases):
                stored[case] = source[case]
        _store_messages(flags[bolts], status[to : to + cases], warnings[to : to + cases])


def _store_messages(messages: Integers, status: Integers, warnings: Integers) -> None:
    found = 0
    for case in range(len(status)):
        status[case] = 0
        warnings[case] = messages[case] & at.WARNING_BITS
        found |= messages[case]
    if found > at.WARNING_BITS:
        for case in range(len(status)):
            status[case] = at.first_error(messages[case])


def _gather_messages(flags: IntegerTable, bolts: int, cases: int) -> bool:
    """Merge the bolts' flags, and say whether any case is left to solve."""
    for case in range(cases):
        flags[bolts][case] = flags[bolts + 1][case] = 0
    for bolt in range(bolts):
        for case in range(cases):
            flags[bolts][case] |= flags[bolt][case]
    valid = 0
    for case in range(cases):
        valid += (flags[bolts][case] & at.INPUT_ERROR_BITS) == 0
    return valid > 0


def _beam(x: Table, row: int, side: int, mode: int, case: int) -> Beam:
    diameter, area = x[row + at.DIAMETER][case], x[row + at.SHEAR_AREA + side][case]
    return bolt_beam(
        diameter,
        x[row + at.MODULUS][case],
        x[row + at.POISSON][case],
        x[row + at.THICKNESS + side][case],
        x[row + at.SUPPORT + side][case],
        x[row + at.RESTRAINT + side][case],
        area if mode == at.GIVEN_AREAS else default_shear_area(diameter),
        x[at.PLATE_MODULUS + side][case],
        x[at.PLATE_POISSON + side][case],
    )


def _bolt_flexibility(
    x: Table, y: Table, failure: Integers, bolt: int, side: int, mode: int, cases: int
) -> None:
    row, flexibility = at.input_row(bolt), y[at.result_row(bolt) + at.BOLT_FLEXIBILITY + side]
    if mode == at.GIVEN_FLEXIBILITIES:
        for case in range(cases):
            flexibility[case] = x[row + at.GIVEN_FLEXIBILITY + side][case]
        return
    missed = 0
    for case in range(cases):
        value = beam_flexibility(_beam(x, row, side, mode, case), FEW_DOUBLINGS)
        flexibility[case] = value
        missed += not value > 0.0
    for case in range(cases if missed else 0):
        if not flexibility[case] > 0.0:  # a very long bolt, or a very stiff support
            beam = _beam(x, row, side, mode, case)
            flexibility[case] = beam_flexibility(beam, ALL_DOUBLINGS)
            error = exponent_error(beam) or (0 if flexibility[case] > 0.0 else 301)
            failure[case] = max(failure[case], error)


def _failure(so_far: int, sound: bool) -> int:
    return so_far if sound else max(so_far, 301)


def _is_within(effective: float, width: float) -> bool:
    return (effective > 0.0) & (effective <= width * SLACK)


def _pitch_flexibility(
    x: Table, y: Table, failure: Integers, bolt: int, side: int, cases: int
) -> None:
    """L/AE of one plate between a bolt and the next. Holes count in tension only."""
    row, to = at.input_row(bolt), at.result_row(bolt) + side
    for case in range(cases):
        length, width = x[row + at.PITCH][case], x[row + at.PITCH_WIDTH + side][case]
        first, second = x[row + at.DIAMETER][case], x[row + at.BOLT_INPUTS + at.DIAMETER][case]
        section = x[row + at.PITCH_THICKNESS + side][case] * x[at.PLATE_MODULUS + side][case]
        effective = pitch_width(length, first, second, width) if x[at.LOAD][case] > 0.0 else width
        y[to + at.EFFECTIVE_WIDTH][case] = effective
        y[to + at.PITCH_FLEXIBILITY][case] = length / (effective * section)
        failure[case] = _failure(failure[case], _is_within(effective, width))


def _eliminate(y: Table, bolts: int, cases: int) -> None:
    """Go forward along the joint under unit load."""
    stiffness, load = y[at.CHAIN_STIFFNESS], y[at.CHAIN_LOAD]
    for case in range(cases):
        stiffness[case] = load[case] = 0.0
    for bolt in range(bolts):
        row = at.result_row(bolt)
        in_a, in_c = y[row + at.BOLT_FLEXIBILITY], y[row + at.BOLT_FLEXIBILITY + 1]
        for case in range(cases):
            own = 1.0 / (in_a[case] + in_c[case])  # Equation 1.26
            y[row + at.BOLT_STIFFNESS][case] = own
            stiffness[case] += own
        plate_a, plate_c = y[row + at.PITCH_FLEXIBILITY], y[row + at.PITCH_FLEXIBILITY + 1]
        keep, offset = y[row + at.KEEP], y[row + at.OFFSET]
        for case in range(cases if bolt < bolts - 1 else 0):
            stiffness[case], load[case], keep[case], offset[case] = cross_bay(
                stiffness[case], load[case], plate_a[case] + plate_c[case], plate_a[case]
            )


def _share_load(x: Table, y: Table, bolts: int, cases: int) -> None:
    """Go back for the bolt loads, and sum the first two terms of Equation 1.7."""
    slip, carried, flexibility = y[at.SLIP], y[at.CARRIED], y[at.FLEXIBILITY]
    for case in range(cases):
        last = (1.0 - y[at.CHAIN_LOAD][case]) / y[at.CHAIN_STIFFNESS][case]  # Equation 1.6
        slip[case] = flexibility[case] = last
        carried[case] = y[at.MAX_BOLT_LOAD][case] = 0.0
    for bolt in range(bolts - 1, -1, -1):
        row = at.result_row(bolt)
        for case in range(cases if bolt < bolts - 1 else 0):
            flexibility[case] += y[row + at.PITCH_FLEXIBILITY][case] * carried[case]
            slip[case] = y[row + at.KEEP][case] * slip[case] + y[row + at.OFFSET][case]
        for case in range(cases):
            share = y[row + at.BOLT_STIFFNESS][case] * slip[case]
            load = share * x[at.LOAD][case]
            carried[case] += share
            y[row + at.BOLT_LOAD][case] = load
            y[at.MAX_BOLT_LOAD][case] = max(y[at.MAX_BOLT_LOAD][case], abs(load))


def _add_free_length(
    x: Table, y: Table, failure: Integers, bolt: int, side: int, cases: int
) -> None:
    """The L_A or L_C term of Equation 1.7."""
    for case in range(cases):
        length, width = x[at.END_LENGTH + side][case], x[at.END_WIDTH + side][case]
        diameter = x[at.input_row(bolt) + at.DIAMETER][case]
        section = x[at.END_THICKNESS + side][case] * x[at.PLATE_MODULUS + side][case]
        reduced = (x[at.LOAD][case] > 0.0) & (length > 0.0)
        effective = end_width(length, diameter, width) if reduced else width
        y[at.EFFECTIVE_END_WIDTH + side][case] = effective
        y[at.FLEXIBILITY][case] += length / (effective * section) if length > 0.0 else 0.0
        failure[case] = _failure(failure[case], (length == 0.0) | _is_within(effective, width))


def _totals(x: Table, y: Table, failure: Integers, cases: int) -> None:
    """Equations 1.8 and 1.9."""
    for case in range(cases):
        flexibility = y[at.FLEXIBILITY][case]
        stiffness, extension = 1.0 / flexibility, flexibility * x[at.LOAD][case]
        y[at.STIFFNESS][case], y[at.EXTENSION][case] = stiffness, extension
        largest = abs(extension) + stiffness + y[at.MAX_BOLT_LOAD][case] + y[at.CARRIED][case]
        failure[case] = _failure(failure[case], (flexibility > 0.0) & (largest < inf))
