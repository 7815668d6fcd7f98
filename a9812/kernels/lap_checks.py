"""The input checks of ESDU 98012, Tables 2.2 and 2.3, for a block of cases.

`flags[bolt][case]` gains a bit for each check that fails at that bolt or the pitch after it.
"""

from a9812.kernels import Integers, IntegerTable, Table
from a9812.kernels import lap_rows as at
from a9812.kernels.widths import influence_length

# A value typed exactly at a limit must pass, though 0.1 * 3 > 0.3 in binary.
SLACK = 1.0 + 1e-14


def check_inputs(x: Table, flags: IntegerTable, bolts: int, mode: int, cases: int) -> None:
    for bolt in range(bolts):
        _check_bolt(x, flags[bolt], at.input_row(bolt), mode, cases)
    for case in range(cases):
        flags[0][case] |= _unless(x[at.LOAD][case] != 0.0, 204)
    for side in range(2):
        _check_plate(x, flags[0], side, at.input_row(side * (bolts - 1)), cases)
        for bolt in range(bolts - 1):
            _check_pitch(x, flags[bolt], flags[bolt + 1], at.input_row(bolt), side, cases)


def _unless(passes: bool, number: int) -> int:
    return 0 if passes else at.message_bit(number)


def _is_poisson_ratio(value: float) -> bool:
    return (value >= 0.0) & (value <= 0.5)


def _wide_enough(diameter: float, width: float) -> bool:
    return diameter <= 0.6 * SLACK * width


def _narrow_enough(diameter: float, width: float) -> bool:
    return diameter * SLACK >= 0.1 * width


def _check_plate(x: Table, flags: Integers, side: int, end_bolt: int, cases: int) -> None:
    error = 205 + 5 * side
    for case in range(cases):
        length, width = x[at.END_LENGTH + side][case], x[at.END_WIDTH + side][case]
        diameter = x[end_bolt + at.DIAMETER][case]
        found = (
            _unless(x[at.PLATE_MODULUS + side][case] > 0.0, error)
            | _unless(_is_poisson_ratio(x[at.PLATE_POISSON + side][case]), error + 1)
            | _unless(length >= 0.0, error + 2)
            | _unless(length >= 0.5 * diameter, 102 + 2 * side)
        )
        section = (
            _unless(width > 0.0, error + 3)
            | _unless(x[at.END_THICKNESS + side][case] > 0.0, error + 4)
            | _unless(width >= diameter, 103 + 2 * side)
        )
        fit = (
            _unless(length >= influence_length(diameter, width or 1.0), 106 + 5 * side)
            | _unless(_narrow_enough(diameter, width), 107 + 2 * side)
            | _unless(_wide_enough(diameter, width), 108 + 2 * side)
        )
        section |= fit if (x[at.LOAD][case] > 0.0) & (width > 0.0) else 0
        flags[case] |= found | (section if length > 0.0 else 0)


def _check_pitch(
    x: Table, flags: Integers, next_flags: Integers, row: int, side: int, cases: int
) -> None:
    for case in range(cases):
        length, width = x[row + at.PITCH][case], x[row + at.PITCH_WIDTH + side][case]
        first, second = x[row + at.DIAMETER][case], x[row + at.BOLT_INPUTS + at.DIAMETER][case]
        reduced = (x[at.LOAD][case] > 0.0) & (width > 0.0)
        flags[case] |= (
            _unless(length * SLACK >= 0.5 * (first + second), 217)
            | _unless(width > 0.0, 218 + 2 * side)
            | _unless(x[row + at.PITCH_THICKNESS + side][case] > 0.0, 219 + 2 * side)
            | _unless((width >= first) & (width >= second), 231 + side)
            | _unless((2.0 * first < length) & (2.0 * second < length), 233)
            | (_ratio_warning(first, width, side) if reduced else 0)
        )
        next_flags[case] |= _ratio_warning(second, width, side) if reduced else 0


def _ratio_warning(diameter: float, width: float, side: int) -> int:
    return _unless(_narrow_enough(diameter, width) & _wide_enough(diameter, width), 112 + side)


def _check_bolt(x: Table, flags: Integers, row: int, mode: int, cases: int) -> None:
    for case in range(cases):
        flags[case] = _unless(x[row + at.DIAMETER][case] > 0.0, 222)
    if mode == at.GIVEN_FLEXIBILITIES:
        for side in range(2):
            for case in range(cases):
                flags[case] |= _unless(x[row + at.GIVEN_FLEXIBILITY + side][case] > 0.0, 215 + side)
        return
    for case in range(cases):
        flags[case] |= _unless(x[row + at.MODULUS][case] > 0.0, 223)
        flags[case] |= _unless(_is_poisson_ratio(x[row + at.POISSON][case]), 224)
    for side in range(2):
        for case in range(cases):
            flags[case] |= (
                _unless(x[row + at.RESTRAINT + side][case] >= 0.0, 225 + side)
                | _unless(x[row + at.THICKNESS + side][case] > 0.0, 227 + side)
                | _unless(x[row + at.SUPPORT + side][case] > 0.0, 229 + side)
                | _unless(x[row + at.SHEAR_AREA + side][case] >= 0.0, 234 + side)
            )
