"""The kernel against Equations 1.10 to 1.20 solved the direct way, in high precision."""

import random
from dataclasses import replace

import mpmath as mp
import pytest

import a9812
from tests.samples import EXAMPLE_1


def direct_solution(d, e, nu, t, k, restraint, area, plate_e, plate_nu):
    """(flexibility, largest real part of η t, whether the roots are real), from Equation 1.16."""
    with mp.workdps(120):
        d, e, nu, t, k, restraint, area = map(mp.mpf, (d, e, nu, t, k, restraint, area))
        pi = mp.mpf("3.142")
        ei = e * pi * d**4 / 64
        ga = 6 * (1 + nu) / (7 + 6 * nu) * e / (2 * (1 + nu)) * pi * d**2 / 4
        s = plate_e / (2 * (1 + mp.mpf(plate_nu))) * area
        a, b = 1 + s / ga, k / ga + s / ei
        discriminant = b * b - 4 * a * k / ei
        roots = [mp.sqrt((b + sign * mp.sqrt(discriminant)) / (2 * a)) for sign in (1, -1)]
        matrix, at_face = mp.matrix(4, 4), []
        for j, eta in enumerate([*roots, *(-root for root in roots)]):
            face, head = (mp.exp(-eta * t), 1) if j < 2 else (1, mp.exp(eta * t))
            shear = k / eta - s * eta  # Equations 1.12 and 1.13
            rotation = eta - shear / ga  # 1.10
            moment = ei * eta * rotation  # 1.14
            matrix[0, j] = (shear + s * eta) * face / k  # 1.17
            matrix[1, j] = moment * face / ei  # 1.18
            matrix[2, j] = (shear + s * eta) * head / k  # 1.19
            matrix[3, j] = (moment + restraint * rotation) * head / (ei + restraint)  # 1.20
            at_face.append(face)
        amplitudes = mp.lu_solve(matrix, [1 / k, 0, 0, 0])
        flexibility = abs(mp.fdot(amplitudes, at_face))
        return float(flexibility), float(mp.re(roots[0]) * t), discriminant > 0


def solved(d, e, nu, t, k, restraint, area, plate_e, plate_nu):
    plate = a9812.LapPlate(plate_e, plate_nu)
    bolt = a9812.Bolt(d, e, nu, t, t, k, k, restraint, restraint, area, area)
    return a9812.solve(a9812.LapDeck(1.0, plate, plate, (), (bolt,)), jit=False)


def random_bolt(rng):
    def spread(low, high):
        return 10 ** rng.uniform(low, high)

    d, e = spread(-6, 4), spread(-3, 12)  # any coherent units
    return (
        *(d, e, rng.uniform(0, 0.5), d * spread(-5, 2.5), e * spread(-5, 4)),
        rng.choice([0, 1e18, e * d**3 * spread(-8, 6)]),
        rng.choice([0, 0.1 * d * d, d * d * spread(-5, 2)]),
        *(e * spread(-2, 1), rng.uniform(0, 0.5)),
    )


def test_wide_ranges_agree_to_1e_9():
    rng, seen = random.Random(98012), set()
    for _ in range(1200):
        bolt = random_bolt(rng)
        expected, exponent, real = direct_solution(*bolt)
        result = solved(*bolt)
        assert result.status == (0 if exponent <= 709 else 302 if real else 303), bolt
        if not result.status:
            assert result.bolts[0].flexibility_a == pytest.approx(expected, rel=1e-9, abs=0), bolt
        seen.add((real, result.status))
    assert seen == {(True, 0), (False, 0), (True, 302), (False, 303)}


@pytest.mark.parametrize("offset", [0, 1e-15, -1e-12, 1e-8, -1e-4])
@pytest.mark.parametrize("t", [0.01, 5, 40, 600])
@pytest.mark.parametrize("restraint", [0, 1e7, 1e18])
def test_repeated_roots(offset, t, restraint):
    d, e, nu = 6.0, 207000.0, 0.29
    ei, ga = e * 3.142 * d**4 / 64, 3 * e / (7 + 6 * nu) * 3.142 * d * d / 4
    bolt = d, e, nu, t, 4 * ga * ga / ei * (1 + offset), restraint, 0.0, 70000.0, 0.3
    expected = direct_solution(*bolt)[0]
    assert solved(*bolt).bolts[0].flexibility_a == pytest.approx(expected, rel=1e-9, abs=0)


def test_8_mm_bolt_with_the_k_that_the_text_states():
    deck = a9812.read(EXAMPLE_1)
    bolt = replace(deck.bolts[0], diameter=8, support_a=80600, support_c=80600)
    result = a9812.solve(replace(deck, bolts=(bolt,)))
    direct = 2 * direct_solution(8, 207000, 0.29, 5, 80600, 1e18, 6.4, 200000, 0.3)[0]
    assert direct == pytest.approx(6.267e-6, abs=0.0005e-6)
    assert result.bolts[0].flexibility == pytest.approx(direct, rel=1e-9)
    assert result.flexibility == pytest.approx(9.882e-6, abs=0.0005e-6)
