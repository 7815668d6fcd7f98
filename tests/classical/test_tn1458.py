from fractions import Fraction
from math import acosh, cosh, exp, sinh, sqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from a9812.classical import tn1458
from tests.classical.joints import DOUBLER, SPLICE, solved_loads, two_plates

SIZES = st.floats(-6, 6).map(lambda power: 10.0**power)
NEARER_SIZES = st.floats(-2, 2).map(lambda power: 10.0**power)
C, KP, KS = 7.0, 0.4, 1.9
UNEQUAL = {"bolt_constant": C, "plate_constant": KP, "strap_constant": KS}


def rational_loads(rows, c, kp, ks, filler):
    """Equations 1 and 10, marched from a trial first load, in arithmetic that never rounds."""
    c, kp, ks = map(Fraction, (c, kp, ks))

    def marched(first):
        loads, passed = [first], first
        for _ in range(rows - 1):
            loads.append(loads[-1] + ((2 * kp + ks) * passed - (ks if filler else 2 * kp)) / c)
            passed += loads[-1]
        return loads

    none, whole = sum(marched(0)), sum(marched(1))
    return [float(load) for load in marched(((0 if filler else 1) - none) / (whole - none))]


@settings(max_examples=40)
@given(st.integers(1, 30), SIZES, SIZES, SIZES)
def test_exact_forms_match_rational_arithmetic(rows, c, kp, ks):
    given = {"rows": rows, "bolt_constant": c, "plate_constant": kp, "strap_constant": ks}
    butt, filler = (approx(rational_loads(rows, c, kp, ks, f), abs=1e-13) for f in (False, True))
    assert tn1458.finite_difference(**given) == butt
    assert tn1458.recurrence(**given) == butt
    assert tn1458.filler_plate(**given) == filler
    assert tn1458.recurrence(**given, filler=True) == filler


@settings(max_examples=25)
@given(st.integers(1, 30), NEARER_SIZES, NEARER_SIZES, NEARER_SIZES)
def test_exact_forms_match_the_joint_solver(rows, c, kp, ks):
    """The solver takes a slip as the difference of two movements, so it has an error of some
    1e-16 times rows times K/C. These sizes keep that below the tolerance.
    """
    given = {"rows": rows, "bolt_constant": c, "plate_constant": kp, "strap_constant": ks}
    butt = approx(solved_loads(two_plates(SPLICE, rows, 2 / c, 1 / kp, 2 / ks, 1.0)), abs=1e-9)
    assert tn1458.finite_difference(**given) == butt
    assert tn1458.recurrence(**given) == butt
    if rows > 1:
        filler = solved_loads(two_plates(DOUBLER, rows, 2 / c, 2 / ks, 1 / kp, 1.0))
        assert tn1458.filler_plate(**given) == approx(filler, abs=1e-9)
        assert tn1458.recurrence(**given, filler=True) == approx(filler, abs=1e-9)


def test_finite_difference_is_equation_14():
    n, phi = 7, (2 * KP + KS) / C
    decay, left = acosh(1 + phi / 2), 2 * KP / C
    below = exp(n * decay) - exp(-n * decay)
    alpha = -(phi + left * (exp(-n * decay) - 1)) / (below * (exp(-decay) - 1))
    beta = (phi + left * (exp(n * decay) - 1)) / (below * (exp(decay) - 1))
    printed = [alpha * exp(decay * i) + beta * exp(-decay * i) for i in range(n)]
    assert tn1458.finite_difference(rows=n, **UNEQUAL) == approx(printed)


def test_shear_lag_is_equation_16():
    n, strap, plate = 7, 1 / KS, 1 / KP  # areas, for a unit pitch and modulus
    k = sqrt((1 / strap + 2 / plate) / C)
    ends = (strap * cosh(k * (n - i - 0.5)) + plate / 2 * cosh(k * (i + 0.5)) for i in range(n))
    printed = [k / ((strap + plate / 2) * sinh(k * n)) * both for both in ends]
    assert tn1458.shear_lag(rows=n, **UNEQUAL) == approx(printed)


def test_filler_plate_meets_equation_10_for_the_load_in_one_plate():
    first, second, *_ = tn1458.filler_plate(rows=6, load=2.0, **UNEQUAL)
    assert (1 + (2 * KP + KS) / C) * first - second == approx(2 * KS / C)


@pytest.mark.parametrize("c", [1e-9, 1.0, 1e15])
def test_the_longest_joint_neither_overflows_nor_drifts(c):
    given = UNEQUAL | {"rows": 2000, "bolt_constant": c}
    loads = tn1458.finite_difference(**given)
    assert sum(loads) == approx(1, abs=1e-12)
    assert tn1458.recurrence(**given) == approx(loads, abs=1e-12)
    assert tn1458.recurrence(**given, filler=True) == approx(
        tn1458.filler_plate(**given), abs=1e-12
    )
    assert 0 <= sum(tn1458.shear_lag(**given)) <= 1 + 1e-12


def test_equation_2_gives_equation_8_for_its_materials():
    """Equation 8's constants have two or three figures."""
    for thickness in 0.08, 0.375, 0.75:
        bolt = {"diameter": 0.25, "bolt_modulus": 29_000, "plate_thickness": thickness}
        plates = {"plate_modulus": 10_500, "strap_modulus": 10_500}
        general = tn1458.bolt_constant(**bolt, **plates, strap_thickness=thickness / 2)
        assert general == approx(tn1458.steel_bolt_constant(**bolt), rel=0.02)
