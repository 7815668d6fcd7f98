from itertools import accumulate

import mpmath
import numpy as np
import pytest
from pytest import approx

from a9812.classical import affdl
from tests.classical.joints import DOUBLER, SPLICE, solved_loads, two_plates, with_plate

# A bond 4 long, as 400 rows
ROWS, PITCH, K, BASE, OTHER = 400, 0.01, 2.0, 5.0, 3.0
BOND = {"rows": ROWS, "pitch": PITCH, "fastener_stiffness": K * PITCH, "arm": 0.3}
BOND |= {"base_rigidity": BASE, "doubler_rigidity": OTHER}


def fine_chain(roles, load, on_base):
    joint = two_plates(roles, ROWS, K * PITCH, BASE / PITCH, OTHER / PITCH, load)
    return solved_loads(with_plate(joint, 0, point_loads=tuple(on_base)))


def case(letter):
    """The closed form and the chain. Cases a and d have no flow; b and e have no end load."""
    if letter == "g":
        chain = fine_chain(SPLICE, 10.0, [0.0] * (ROWS - 1) + [-10.0])
        return affdl.reversed_splice(**BOND, load=10), chain
    load, flow = [(10.0, 0.0), (0.0, 3.0), (10.0, 3.0)]["abcdef".index(letter) % 3]
    if letter in "abc":
        chain = fine_chain(DOUBLER, load, np.repeat([-flow * PITCH, flow * PITCH], ROWS // 2))
        return affdl.doubler(**BOND, load=load, shear_flow=flow), chain
    chain = fine_chain(SPLICE, load + flow * ROWS * PITCH, [-flow * PITCH] * ROWS)
    return affdl.splice(**BOND, load=load, shear_flow=flow), chain


@pytest.mark.parametrize("letter", "abcdefg")
def test_each_case_is_the_limit_of_a_fine_chain(letter):
    """The chain's error is of the order of M times the pitch squared, 1e-4."""
    form, chain = case(letter)
    assert form.fastener_loads == approx(chain, abs=1e-4 * max(chain))
    assert form.doubler_loads == approx(list(accumulate(chain, initial=0)), abs=2e-4)
    assert form.centre_load == approx(sum(chain[: ROWS // 2]), abs=2e-4)
    loads = np.array(form.doubler_loads)
    assert form.shear_flows[1:-1] == approx((loads[2:] - loads[:-2]) / (2 * PITCH), abs=1e-3)
    curvature = np.diff(loads, 2) / PITCH**2
    assert form.normal_flows[1:-1] == approx(0.3 * curvature, abs=5e-3)


@pytest.mark.parametrize("method", [affdl.doubler, affdl.splice])
def test_a_very_long_bond_has_the_short_forms_end_load(method):
    long = BOND | {"rows": 2000, "pitch": 1.0, "fastener_stiffness": 9.0, "load": 1.0}
    short = affdl.doubler(**long, approximate=True)
    assert method(**long).fastener_loads[:9] == approx(short.fastener_loads[:9])


PEEL = {"length": 3.0, "shear_stiffness": 2.0, "base_rigidity": 5.0, "doubler_rigidity": 3.0}
PEEL |= {"arm": 0.4, "arm_fraction": 0.3, "load": 7.0}
EQUAL_ROOTS = 4 * 2.0**2 * (0.3 * 0.4) ** 2 * (1 / 5 + 1 / 3)


def shot(peel_stiffness):
    """P, P' and P'' at x, from Equation 22 as a first-order system, with no roots."""
    a = peel_stiffness / mpmath.mpf(0.3 * 0.4) ** 2
    system = mpmath.zeros(5)
    system[0, 1] = system[1, 2] = system[2, 3] = 1
    system[3, 0], system[3, 2], system[3, 4] = -a / 5 - a / 3, a / 2, a * 7 / 5
    whole = mpmath.expm(system * 3)
    start = mpmath.lu_solve(whole[0:2, 2:4], mpmath.matrix([7, 0]) - whole[0:2, 4])
    return lambda x: mpmath.expm(system * x) * mpmath.matrix([0, 0, *start, 1])


@pytest.mark.parametrize("peel_stiffness", [0.01, EQUAL_ROOTS, EQUAL_ROOTS * (1 + 1e-9), 5.0])
def test_peel_solves_its_equation_for_complex_equal_and_real_roots(peel_stiffness):
    bond = affdl.bonded_splice(**PEEL, peel_stiffness=peel_stiffness, intervals=4)
    with mpmath.workdps(50):
        state = shot(peel_stiffness)
        exact = np.array([[float(v) for v in state(x)] for x in bond.positions])
    assert bond.doubler_loads == approx(exact[:, 0], abs=1e-8)
    assert bond.shear_flows == approx(exact[:, 1], abs=1e-8)
    assert bond.normal_flows == approx(0.4 * exact[:, 2], abs=1e-8)


@pytest.mark.parametrize("peel_stiffness", [0.01, 5.0])
def test_the_peaks_are_found_between_the_positions(peel_stiffness):
    coarse, fine = (
        affdl.bonded_splice(**PEEL, peel_stiffness=peel_stiffness, intervals=n) for n in (1, 2000)
    )
    assert coarse.peak_shear_flow == approx(max(fine.shear_flows), rel=1e-5)
    assert coarse.peak_normal_flow == approx(max(map(abs, fine.normal_flows)), rel=1e-5)


def test_peel_has_the_reports_final_equations_for_its_roots():
    """The example's materials contradict its roots, so the inputs are made from the roots."""
    linear, constant, arm = 70.8**2 + 57.7**2, (70.8 * 57.7) ** 2, 0.0353
    peel = linear * (arm / 2) ** 2
    members = dict.fromkeys(["base_rigidity", "doubler_rigidity"], 2 * linear / constant)
    bond = affdl.bonded_splice(
        length=20, shear_stiffness=1, peel_stiffness=peel, **members, arm=arm, load=1500
    )
    x = np.linspace(0, 0.1, 1000)
    assert bond.peak_normal_flow == approx(584_000 - 476_000, abs=1000)
    printed = 233_500 * (np.exp(-57.7 * x) - np.exp(-70.8 * x))
    assert bond.peak_shear_flow == approx(printed.max(), rel=0.003)


def test_a_bond_rigid_in_peel_is_the_elementary_splice():
    bond = affdl.bonded_splice(**PEEL, peel_stiffness=1e12, intervals=3)
    members = {"base_rigidity": 5, "doubler_rigidity": 3}
    plain = affdl.splice(rows=3, pitch=1, fastener_stiffness=2, **members, load=7)
    assert bond.doubler_loads == approx(plain.doubler_loads, rel=1e-5)


ROW_SPRINGS = {"fastener_stiffness": (1.0, 2.0, 6.0, 3.0), "pitch": (1.0, 2.0, 4.0), "rows": 4}
ROW_SPRINGS |= {"base_stiffness": (9.0, 7.0, 8.0), "doubler_stiffness": (2.0, 5.0, 3.0), "load": 10}


def test_no_grouping_and_no_diffusion_give_the_solvers_loads():
    springs = [ROW_SPRINGS[f"{name}_stiffness"] for name in ("fastener", "base", "doubler")]
    doubler, splice = (solved_loads(two_plates(r, 4, *springs, 10.0)) for r in (DOUBLER, SPLICE))
    assert affdl.grouped_rows(**ROW_SPRINGS, groups=[1] * 4) == approx(doubler)
    assert affdl.grouped_rows(**ROW_SPRINGS, groups=[1] * 4, splice=True) == approx(splice)
    assert affdl.wide_base(**ROW_SPRINGS, base_width=50, angle=90) == approx(doubler)
    assert affdl.wide_base(**ROW_SPRINGS, base_width=50, angle=1, start_width=50) == approx(doubler)


def test_a_group_acts_at_the_centroid_of_its_stiffnesses():
    """Rows 2 and 3 act three quarters of the way along bay 2."""
    base = 1 / (1 / 9 + 0.75 / 7), 1 / (0.25 / 7 + 1 / 8)
    other = 1 / (1 / 2 + 0.75 / 5), 1 / (0.25 / 5 + 1 / 3)
    first, both, last = solved_loads(two_plates(DOUBLER, 3, (1.0, 8.0, 3.0), base, other, 10.0))
    loads = affdl.grouped_rows(**ROW_SPRINGS, groups=[1, 2, 1])
    assert loads == approx([first, both / 4, 3 * both / 4, last])


def test_the_wide_base_meets_equation_31a_with_table_iii_12():
    table = [[0.5e6], [1.5e6, 0.5e6], [1.5e6, 1.5e6, 0.5e6], [0.5e6] * 4]
    springs = {"fastener_stiffness": 1e5, "base_stiffness": 4e6, "doubler_stiffness": 1e6}
    p = np.array(affdl.wide_base(rows=5, pitch=1, **springs, base_width=8, load=4e4, angle=45))
    for bay, effective in enumerate(table, 1):
        base = 4e4 / 4e6 - sum(p[:bay] / effective)
        assert (p[bay - 1] - p[bay]) / 1e5 == approx(base - sum(p[:bay]) / 1e6)
    assert sum(p) == approx(0, abs=1e-9)
