from math import pi

import numpy as np
import pytest
from pytest import approx

from a9812.classical import vogt
from tests.classical.joints import SPLICE, solved_loads, two_plates


def residuals(loads, c, theta):
    """Section 4's equations as printed, for unit P, t and l."""
    odd, half = len(loads) % 2, loads[len(loads) // 2 :]
    s, n = theta**2 / 12, np.cumsum(half) - odd * half[0] / 2
    steps = np.diff(half)
    phi = s * (c * steps - 2 * n[:-1])
    y = (c * (1 - s) * steps - 2 * (4 - s) * n[:-1]) / 6
    y = np.array([-y[0] if odd else 0.0, *y])
    g = (y[-1] + 0.5) / (1 + theta / 2)
    return [*(np.diff(y, 2) - phi[:-1]), g * (1 + 1.5 * theta) - 0.5 + phi[-1] - y[-2]]


@pytest.mark.parametrize("rows", [3, 4, 5, 6, 9, 12, 301])
@pytest.mark.parametrize("theta", [0, 0.3, 12**0.5, 8])
def test_single_shear_meets_the_printed_equations(rows, theta):
    loads = vogt.single_shear(rows=rows, flexibility_ratio=2.5, theta=theta)
    assert residuals(loads, 2.5, theta) == approx([0] * ((rows - 1) // 2), abs=1e-11)
    assert sum(loads) == approx(1)
    assert loads == approx(loads[::-1])


@pytest.mark.parametrize("rows", [1, 2, 3, 8, 15])
def test_single_shear_has_the_reports_two_limits(rows):
    """At no load 8/c takes the place of 2/c; at a great load the plates are pulled straight."""
    for theta, c in (0, 1.0), (1e7, 4.0):
        chain = solved_loads(two_plates(SPLICE, rows, 1 / c, 1.0, 1.0, 1.0))
        loads = vogt.single_shear(rows=rows, flexibility_ratio=4, theta=theta)
        assert loads == approx(chain, abs=1e-6)


@pytest.mark.parametrize("fastener", [0.01, 50.0])
def test_the_taper_equalises_the_solvers_loads(fastener):
    taper = vogt.equalising_taper(rows=7)
    joint = two_plates(SPLICE, 7, fastener, taper.strap_sections, taper.plate_sections, 7.0)
    assert solved_loads(joint) == approx([1] * 7)


def test_double_shear_runs_from_the_end_where_the_straps_are_loaded():
    c, a, b = np.array([2, 3, 5.0]), np.array([0.3, 1.1]), np.array([2.0, 0.7])
    joint = two_plates(SPLICE, 3, *(tuple(1 / v) for v in (c, b, a)), 1.0)
    loads = vogt.double_shear(
        rows=3, fastener_flexibility=c, plate_flexibility=a, strap_flexibility=b
    )
    assert loads == approx(solved_loads(joint))


def test_the_setback_is_bearing_less_a_beams_bending():
    """From the side plate's centre to the mean across the middle one; printed to two figures."""
    d, span, middle, side, modulus = 6.0, 30.0, 8.0, 3.0, 7.0
    curvature = (span - side - middle) / 4 / (modulus * pi * d**4 / 64)
    bending = curvature * ((side + middle) ** 2 / 8 - middle**2 / 24)
    sizes = {"diameter": d, "span": span, "plate_thickness": middle, "strap_thickness": side}
    found = vogt.lug_setback(**sizes, modulus=modulus)
    assert 1.3 / (2 * side * modulus) - found == approx(bending, rel=0.02)
