import numpy as np
import pytest

from a9812.kernels.network import RIGID, clear_network, solve_network


def solved(links, ground, force):
    """Displacements and pivots. `links[n][d]` joins node n to node n + d + 1."""
    nodes, band = np.shape(links)
    links = [*np.ravel(links).tolist(), *[0.0] * band * band]
    ground, force = ([*map(float, values), *[0.0] * band] for values in (ground, force))
    solve_network(links, ground, force, nodes, band)
    return force[:nodes], ground[:nodes]


@pytest.mark.parametrize("band", [1, 2, 3, 5])
@pytest.mark.parametrize("nodes", [1, 2, 7, 40])
def test_matches_a_dense_solution(nodes, band):
    random = np.random.default_rng([nodes, band])
    links = random.uniform(1, 100, (nodes, band)) * (random.random((nodes, band)) < 0.7)
    links[:, 0] += 1  # so that every node is held
    ground = random.uniform(1, 100, nodes) * (random.random(nodes) < 0.3)
    ground[0] += 1
    force, matrix = random.uniform(-1, 1, nodes), np.diag(ground)
    for node, d in np.ndindex(links.shape):
        ends = [node, node + d + 1]
        if ends[1] < nodes:
            matrix[np.ix_(ends, ends)] += links[node, d] * np.array([[1, -1], [-1, 1]])
        else:
            links[node, d] = 0.0
    moved, _ = solved(links, ground, force)
    assert moved == pytest.approx(np.linalg.solve(matrix, force), abs=1e-11)


def test_springs_of_any_ratio_keep_their_accuracy():
    """In series the flexibilities add. A stiffness matrix would lose the soft springs entirely."""
    springs = [1e-9, 1e15, 3.0, 1e18, 1e-6, 1e12]
    moved, _ = solved([[k] for k in [*springs[1:], 0.0]], [springs[0]] + [0] * 5, [0] * 5 + [1])
    assert moved == pytest.approx(np.cumsum(1 / np.array(springs)), rel=1e-14, abs=0)


def test_a_rigid_spring_holds_its_node():
    moved, _ = solved([[4.0], [0.0]], [RIGID, 0], [1e9, 2])
    assert moved == pytest.approx([0, 0.5], abs=1e-15)


def test_a_part_that_nothing_holds_has_a_zero_pivot_and_its_last_node_stays():
    """Nodes 0 and 2 are held; nodes 1 and 3 are joined only to each other."""
    moved, pivots = solved([[0, 2.0], [0, 0.1], [0, 0], [0, 0]], [4, 0, 0, 0], [0, -1, 1, 1])
    assert moved == pytest.approx([0.25, -10, 0.75, 0])
    assert [pivot == 0.0 for pivot in pivots] == [False, False, False, True]


def test_clearing_reaches_every_entry():
    links, ground, force = [1.0] * 6, [2.0] * 3, [3.0] * 3
    clear_network(links, ground, force)
    assert links + ground + force == [0.0] * 12
