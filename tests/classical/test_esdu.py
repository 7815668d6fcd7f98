import pytest
from pytest import approx

import a9812
from a9812 import Bolt, LapDeck, LapPlate
from a9812.classical import esdu
from tests.classical.joints import SPLICE, last_step, sandwich, two_plates, with_fasteners

# Appendix A's specimen, in N and mm
CENTRE = {"length": 60.0, "width": 50.8, "thickness": 4.0, "modulus": 70e3}
OUTER = {"outer_length": 45.0, "outer_width": 50.8, "outer_thickness": 12.7, "outer_modulus": 207e3}
BOLT = {"diameter": 6.1, "bolt_modulus": 110e3}


@pytest.mark.parametrize("k", [3e3, 21e3, 4e5])
def test_trial_finds_the_k_that_a_specimen_was_solved_with(k):
    bolt = Bolt(6.1, 110e3, 0.3, 12.7, 2.0, 5e4, k, 2e6, 1e30)
    plates = LapPlate(207e3, 0.3, 45, 50.8, 12.7), LapPlate(70e3, 0.3, 60, 50.8, 2.0)
    measured = a9812.solve(LapDeck(500.0, *plates, (), (bolt,))).extension / 1000
    known = {"outer_support": 5e4, "restraint": 2e6}
    trial = esdu.support_by_trial(flexibility=measured, **CENTRE, **OUTER, **BOLT, **known)
    assert trial.support == approx(k, rel=1e-9)


def test_trial_is_the_formula_for_a_small_rigid_bolt_and_rigid_outer_holes():
    specimen = {"flexibility": 16e-6, **CENTRE, **OUTER}
    trial = esdu.support_by_trial(**specimen, diameter=0.05, bolt_modulus=1e20, outer_support=1e12)
    assert trial.support == approx(esdu.support_from_test(**specimen), rel=1e-3)
    assert trial.warnings


def test_a_specimen_stiffer_than_its_parts_has_no_k():
    with pytest.raises(a9812.InputError, match="above that of the plain plates"):
        esdu.support_from_test(flexibility=4e-6, **CENTRE, **OUTER)
    with pytest.raises(a9812.InputError, match="no k"):
        esdu.support_by_trial(flexibility=4e-6, **CENTRE, **OUTER, **BOLT)


def test_a_hole_wider_than_the_plate_is_refused():
    with pytest.raises(a9812.InputError, match="cannot take this specimen"):
        esdu.support_by_trial(flexibility=2e-5, **CENTRE, **OUTER, **BOLT | {"diameter": 60})


def test_totals_are_those_of_the_whole_joint():
    part = last_step(two_plates(SPLICE, loads=1.0))
    whole = sandwich(two_plates(SPLICE, fastener=2.0, base=30.0, other=18.0, loads=60.0), 0)
    whole = last_step(with_fasteners(whole, count=3))
    found = esdu.totals(flexibility=part.extension, load=60, lines=3, double_lap=True)
    assert (found.extension, found.stiffness) == approx((whole.extension, whole.stiffness))
    assert found.part_load * part.fastener_loads[0][0] == approx(whole.fastener_loads[0][0])
