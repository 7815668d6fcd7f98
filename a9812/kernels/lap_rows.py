"""Where the lap-joint kernels keep their numbers. A row is a quantity and a column a case.

A quantity that exists for both plates takes two rows: add `side`, 0 for plate A and 1 for C.
"""

# Inputs
LOAD = 0
PLATE_MODULUS, PLATE_POISSON, END_LENGTH, END_WIDTH, END_THICKNESS = range(1, 11, 2)
JOINT_INPUTS = 11

# Inputs of a bolt and the pitch after it, counted from `input_row(bolt)`
DIAMETER, MODULUS, POISSON, PITCH = range(4)
THICKNESS, SUPPORT, RESTRAINT, SHEAR_AREA, PITCH_WIDTH, PITCH_THICKNESS = range(4, 16, 2)
GIVEN_FLEXIBILITY = SUPPORT  # a known bolt has no support
BOLT_INPUTS = 16

# Results
STIFFNESS, FLEXIBILITY, EXTENSION, MAX_BOLT_LOAD = range(4)
TOTALS = 4
EFFECTIVE_END_WIDTH = 4
CHAIN_STIFFNESS, CHAIN_LOAD, SLIP, CARRIED = range(6, 10)
JOINT_RESULTS = 10

# Results of a bolt and the pitch after it, counted from `result_row(bolt)`
BOLT_LOAD, BOLT_STIFFNESS, KEEP, OFFSET = range(4)
BOLT_FLEXIBILITY, EFFECTIVE_WIDTH, PITCH_FLEXIBILITY = range(4, 10, 2)
BOLT_RESULTS = 10

# How the bolts' flexibilities are known
DEFAULT_AREAS, GIVEN_AREAS, GIVEN_FLEXIBILITIES = range(3)

# Messages are bits of an integer: 101 to 113, then 201 to 235, then 301 to 303
WARNING_BITS = (1 << 13) - 1
INPUT_ERROR_BITS = (1 << 48) - 1 - WARNING_BITS


def input_row(bolt: int) -> int:
    return JOINT_INPUTS + bolt * BOLT_INPUTS


def result_row(bolt: int) -> int:
    return JOINT_RESULTS + bolt * BOLT_RESULTS


def message_bit(number: int) -> int:
    return 1 << (number - (101 if number < 200 else 188 if number < 300 else 253))


def first_error(flags: int) -> int:
    """The lowest error number among the flags, or 0."""
    if flags > WARNING_BITS:
        for number in range(201, 236):
            if flags & message_bit(number):
                return number
        for number in range(301, 304):
            if flags & message_bit(number):
                return number
    return 0
