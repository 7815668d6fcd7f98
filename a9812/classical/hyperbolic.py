"""Ratios of hyperbolic functions that stay finite on a long joint, where each would overflow.

The rate m is given apart from the lengths, since m x - m L would lose figures where m L is large.
"""

from math import copysign, exp, expm1


def _cosh(x: float) -> float:
    return 1 + exp(-2 * abs(x))


def _sinh(x: float) -> float:
    return copysign(expm1(-2 * abs(x)), x)


def cosh_cosh(m: float, x: float, length: float) -> float:
    """cosh m x / cosh m L, for |x| up to L; the others likewise."""
    return exp(m * (abs(x) - length)) * _cosh(m * x) / _cosh(m * length)


def cosh_sinh(m: float, x: float, length: float) -> float:
    return exp(m * (abs(x) - length)) * _cosh(m * x) / _sinh(m * length)


def sinh_cosh(m: float, x: float, length: float) -> float:
    return exp(m * (abs(x) - length)) * _sinh(m * x) / _cosh(m * length)


def sinh_sinh(m: float, x: float, length: float) -> float:
    return exp(m * (abs(x) - length)) * _sinh(m * x) / _sinh(m * length)
