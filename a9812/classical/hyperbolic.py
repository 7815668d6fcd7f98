"""Ratios of hyperbolic functions that stay finite on a long joint, where each would overflow."""

from math import copysign, exp, expm1


def _cosh(x: float) -> float:
    return 1 + exp(-2 * abs(x))


def _sinh(x: float) -> float:
    return copysign(expm1(-2 * abs(x)), x)


def cosh_cosh(a: float, b: float) -> float:
    """cosh a / cosh b, for |a| up to b; the others likewise."""
    return exp(abs(a) - b) * _cosh(a) / _cosh(b)


def cosh_sinh(a: float, b: float) -> float:
    return exp(abs(a) - b) * _cosh(a) / _sinh(b)


def sinh_cosh(a: float, b: float) -> float:
    return exp(abs(a) - b) * _sinh(a) / _cosh(b)


def sinh_sinh(a: float, b: float) -> float:
    return exp(abs(a) - b) * _sinh(a) / _sinh(b)
