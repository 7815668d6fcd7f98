import csv
import io
import json
from dataclasses import replace

import pytest
from pytest import approx

import a9812
from a9812 import Curve, Interface, Plate
from tests.classical.joints import (
    DOUBLER,
    SPLICE,
    sandwich,
    two_plates,
    with_fasteners,
    with_method,
    with_plate,
)
from tests.samples import EXAMPLE_1

A_SPLICE, A_DOUBLER = two_plates(SPLICE), two_plates(DOUBLER)
FOR_SPLICES = {"tn1458-recurrence", "tn1458-finite-difference", "tn1458-shear-lag", "affdl-splice"}
FOR_DOUBLERS = {"tn1458-recurrence", "tn1458-filler-plate", "affdl-doubler"}
CURVED = with_fasteners(A_SPLICE, stiffness=None, curve=Curve(slopes=(1, 0.1), cutoffs=(40, 90)))


def applied(joint):
    checks = a9812.solve(joint, cross_check=True).cross_checks
    assert all(bool(check.steps) == check.applies for check in checks)
    return {check.method: check for check in checks if check.applies}


def arrangements(joint):
    yield from (joint, replace(joint, plates=joint.plates[::-1]))
    yield from (sandwich(joint, outer) for outer in (0, 1))
    yield with_fasteners(joint, count=2.5)
    yield with_plate(with_plate(joint, 0, rows=(1, 5)), 1, rows=(2, 6))
    yield with_plate(joint, 1, rows=(2, 4))


@pytest.mark.parametrize(("joint", "names"), [(A_SPLICE, FOR_SPLICES), (A_DOUBLER, FOR_DOUBLERS)])
def test_every_arrangement_of_two_members_is_checked(joint, names):
    for arranged in arrangements(replace(joint, loads=(100.0, 0.0, -30.0))):
        result, checks = a9812.solve(arranged), applied(arranged)
        assert set(checks) == names
        for check in checks.values():
            for ours, theirs in zip(result.steps, check.steps, strict=True):
                limit = 1e-12 if check.exact else 0.06
                assert theirs.difference < limit
                for a, b in zip(ours.fastener_loads, theirs.fastener_loads, strict=True):
                    assert b == approx(a, abs=limit * max(map(abs, a)))


def test_the_difference_is_against_the_largest_load():
    (step,), (ours,) = applied(A_SPLICE)["tn1458-shear-lag"].steps, a9812.solve(A_SPLICE).steps
    gaps = [abs(a - b) for a, b in zip(*step.fastener_loads, *ours.fastener_loads, strict=True)]
    assert (
        step.difference == approx(max(gaps) / max(*ours.fastener_loads)) and step.difference > 1e-3
    )


@pytest.mark.parametrize("joint", [A_SPLICE, A_DOUBLER])
def test_a_joint_that_varies_has_only_the_recurrence(joint):
    tapered = with_plate(joint, 1, stiffness=(1.0, 2.0, 3.0, 4.0, 5.0))
    for varied in tapered, with_fasteners(joint, count=(1, 2, 2, 3, 2, 1)):
        ((name, check),) = applied(varied).items()
        assert name == "tn1458-recurrence" and check.steps[0].difference < 1e-12


def fine(roles, rows, load):
    return two_plates(roles, rows, 1 / rows, 0.5 * rows, 0.3 * rows, load)


@pytest.mark.parametrize(
    ("joint", "name"),
    [
        (with_plate(fine(SPLICE, 100, 20.0), 0, shear_flow=0.5), "affdl-splice"),
        (with_plate(fine(SPLICE, 100, 0.0), 1, shear_flow=-0.5), "affdl-splice"),
        (
            with_plate(fine(DOUBLER, 101, 9.0), 0, shear_flow=(1,) * 50 + (-1,) * 50),
            "affdl-doubler",
        ),
        (
            with_plate(fine(DOUBLER, 100, 0.0), 0, shear_flow=(-1,) * 49 + (0,) + (1,) * 49),
            "affdl-doubler",
        ),
        (
            with_plate(fine(SPLICE, 100, 7.0), 0, point_loads=(0,) * 99 + (-7,)),
            "affdl-reversed-splice",
        ),
    ],
)
def test_side_loads_find_their_case(joint, name):
    """The flow's two ends move by half a pitch, so the error is of the order of 1 / rows."""
    checks = applied(replace(joint, side_load_factors=1.0 if "reversed" in name else 1.5))
    assert list(checks) == [name]
    assert checks[name].steps[0].difference < 0.02


THREE = sandwich(A_SPLICE, 0)
NAMED = "plate 1", "plate 2"


@pytest.mark.parametrize(
    ("joint", "reason"),
    [
        (with_fasteners(A_SPLICE, clearance=0.1), "clearance"),
        (with_fasteners(A_SPLICE, reverse_clearance=0.1), "clearance"),
        (with_fasteners(A_SPLICE, count=(1, 0, 1, 1, 1, 1)), "no fasteners"),
        (replace(CURVED, loads=200.0), "first cut-off in step 1"),
        (with_plate(A_DOUBLER, 0, shear_flow=1.0), "reverses at the centre"),
        (with_plate(A_SPLICE, 0, point_loads=(0, 0, 5, 0, 0, 0)), "not a uniform shear flow"),
        (with_plate(A_SPLICE, 0, point_loads=(0, 0, 0, 0, 0, -99)), "reacts the whole load"),
        (
            with_plate(with_plate(A_SPLICE, 1, rows=(3, 6)), 0, shear_flow=1.0),
            "outside the overlap",
        ),
        (with_plate(A_SPLICE, 1, held=True), "both members are held"),
        (with_plate(A_SPLICE, 0, loaded=True), "both members are loaded"),
        (with_plate(A_SPLICE, 1, rows=(6, 6)), "only one row"),
        (with_plate(THREE, 2, stiffness=2.6), "not a symmetric sandwich"),
        (with_plate(THREE, 2, held=False), "not a symmetric sandwich"),
        (with_plate(THREE, 2, rows=(1, 5)), "not a symmetric sandwich"),
        (replace(THREE, interfaces=(Interface(between=NAMED, stiffness=2.0),)), "not a symmetric"),
        (replace(THREE, plates=(*THREE.plates, Plate(stiffness=1.0))), "more than three"),
        (with_method(THREE, "lug", setback=0.1), "leaves out the side plates' setback"),
    ],
)
def test_no_form_is_shown_for_a_joint_that_it_does_not_fit(joint, reason):
    result = a9812.solve(joint, cross_check=True)
    assert not any(check.applies or check.steps for check in result.cross_checks)
    assert reason in a9812.listing(result)
    assert "largest difference" not in a9812.listing(result)


def test_the_check_stops_where_a_fastener_yields_or_unloads_differently():
    history = replace(CURVED, loads=(50.0, -50.0, 200.0, 50.0))
    check = applied(history)["tn1458-recurrence"]
    assert len(check.steps) == 2 and "step 3" in check.reason
    assert len(applied(with_fasteners(history, unloading_slope=2.0))[check.method].steps) == 1


def test_each_format_holds_the_check(cli):
    text = a9812.deck_text(A_SPLICE).encode()
    listing, as_json, table = (
        cli("run", "--cross-check", "--format", form, stdin=text).out.decode()
        for form in ("listing", "json", "csv")
    )
    assert "it is for a doubler, and this is a splice" in listing
    first = json.loads(as_json)["cross_checks"][0]["steps"][0]["fastener_loads"][0][0]
    row = next(csv.DictReader(io.StringIO(table)))
    assert float(row["tn1458_recurrence"]) == first == approx(float(row["fastener_load"]))
    assert row["affdl_doubler"] == ""
    assert a9812.solve(A_SPLICE).cross_checks == ()


def test_an_old_deck_is_sent_to_convert(cli):
    done = cli("run", EXAMPLE_1, "--cross-check")
    assert (done.returncode, done.out) == (2, b"")
    assert "a9812 convert" in done.err
    with pytest.raises(a9812.InputError, match="a9812 convert"):
        a9812.solve(a9812.read(EXAMPLE_1), cross_check=True)
    converted = cli("run", "--cross-check", stdin=cli("convert", EXAMPLE_1).out)
    assert converted.returncode == 0 and b"Cross-check" in converted.out
