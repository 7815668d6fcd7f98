"""A network of springs in which each node is joined only to the next few, solved in O(nodes).

Node n has a spring `ground[n]` to earth, and `links[n * band + d]` to node n + d + 1. Eliminating a
node is the star-mesh transform, which only adds positive numbers. So stiffnesses of any ratio keep
their accuracy, and a part that nothing holds has a pivot of exactly zero.
"""

from a9812.kernels import Table, Vector

RIGID = 1e60  # a spring that nothing can stretch
_TINY = 1e-200  # changes no pivot but zero

# A network that is solved again and again keeps its inputs, in tables. `links` has the rows FIXED
# and SHARES. `w` has the rows below, and a column a node. NEXT is the spring that may change: a
# further one to the next node. PIVOT and PUSH are `ground` and `force` once eliminated.
FIXED, SHARES = 0, 1
GROUND, FORCE, NEXT, PIVOT, PUSH, _WINDOW = range(6)
NETWORK_ROWS = _WINDOW + 9
NARROW = 3  # the least band of such a network, and much the quickest


def solve_network(links: Vector, ground: Vector, force: Vector, nodes: int, band: int) -> None:
    """Turn `force` into displacements. `links` is spoilt, and `ground` becomes the pivots.

    In a part that nothing holds, the last node has pivot zero and is left where it is. Every array
    needs room for `band` nodes beyond the last.
    """
    eliminate_network(links, ground, force, nodes, band)
    for node in range(nodes):
        force[node] = force[node] if ground[node] > 0.0 else 0.0
    substitute_network(links, force, nodes, band)


def eliminate_network(links: Vector, ground: Vector, force: Vector, nodes: int, band: int) -> None:
    """The way forward. At a zero pivot, `force` is left as the net force on that loose part."""
    for node in range(nodes):
        first, earth, load = node * band, ground[node], force[node]
        pivot = earth
        for d in range(band):
            pivot += links[first + d]
        inverse = 1.0 / pivot if pivot > 0.0 else 1.0
        ground[node], force[node] = pivot, load * inverse
        for d in range(band):
            share = links[first + d] * inverse
            links[first + d] = share
            if share > 0.0:
                other = node + d + 1
                ground[other] += share * earth
                force[other] += share * load
                for e in range(d + 1, band):
                    links[other * band + e - d - 1] += share * links[first + e]


def substitute_network(links: Vector, force: Vector, nodes: int, band: int) -> None:
    for node in range(nodes - 1, -1, -1):
        moved = force[node]
        for d in range(band):
            moved += links[node * band + d] * force[node + d + 1]
        force[node] = moved


def clear_network(links: Vector, ground: Vector, force: Vector) -> None:
    for index in range(len(links)):
        links[index] = 0.0
    for node in range(len(ground)):
        ground[node] = force[node] = 0.0


def eliminate_again(links: Table, w: Table, changed: int, nodes: int, band: int) -> None:
    """Fill SHARES, PIVOT and PUSH. The nodes before `changed` are as they were the last time."""
    if band == NARROW:
        _eliminate_narrow(links, w, changed, nodes)
        return
    for index in range(len(links[FIXED])):
        links[SHARES][index] = links[FIXED][index]
    for node in range(nodes):
        links[SHARES][node * band] += w[NEXT][node]
        w[PIVOT][node], w[PUSH][node] = w[GROUND][node], w[FORCE][node]
    eliminate_network(links[SHARES], w[PIVOT], w[PUSH], nodes, band)


def substitute_again(links: Table, force: Vector, nodes: int, band: int) -> None:
    """Turn a copy of PUSH into displacements."""
    if band != NARROW:
        substitute_network(links[SHARES], force, nodes, band)
        return
    shares, u1, u2, u3 = links[SHARES], 0.0, 0.0, 0.0
    for node in range(nodes - 1, -1, -1):
        at = node * NARROW
        moved = force[node] + shares[at + 2] * u3 + shares[at + 1] * u2 + shares[at] * u1
        force[node], u1, u2, u3 = moved, moved, u1, u2


def _eliminate_narrow(links: Table, w: Table, first: int, nodes: int) -> None:
    """`eliminate_network` written out for a band of three, so that it stays in registers.

    The window is what the nodes already eliminated have added to the next three: springs to earth
    g, forces f, and links k between them. It is kept at each node, to start again from there.
    """
    fixed, shares = links[FIXED], links[SHARES]
    g0, g1, g2 = w[_WINDOW][first], w[_WINDOW + 1][first], w[_WINDOW + 2][first]
    f0, f1, f2 = w[_WINDOW + 3][first], w[_WINDOW + 4][first], w[_WINDOW + 5][first]
    k01, k02, k12 = w[_WINDOW + 6][first], w[_WINDOW + 7][first], w[_WINDOW + 8][first]
    earlier, latest = g0 + k01 + k02, 0.0  # that sum, split at what the last node added
    for node in range(first, nodes):
        for offset, value in enumerate((g0, g1, g2, f0, f1, f2, k01, k02, k12)):
            w[_WINDOW + offset][node] = value
        at, earth, load = node * NARROW, w[GROUND][node] + g0, w[FORCE][node] + f0
        a, b, c = fixed[at] + w[NEXT][node] + k01, fixed[at + 1] + k02, fixed[at + 2]
        # Each node waits for the last one's division, so as little as possible comes between.
        given = w[GROUND][node] + fixed[at] + w[NEXT][node] + fixed[at + 1] + c + _TINY
        inverse = 1.0 / (given + earlier + latest)
        earlier, latest = g1 + k12, a * (earth + (b + c)) * inverse
        pivot = w[PIVOT][node] = earth + a + b + c
        w[PUSH][node] = load * inverse if pivot > 0.0 else load
        to_a, to_b, to_c = a * inverse, b * inverse, c * inverse
        shares[at], shares[at + 1], shares[at + 2] = to_a, to_b, to_c
        g0, g1, g2 = g1 + a * earth * inverse, g2 + to_b * earth, to_c * earth
        f0, f1, f2 = f1 + to_a * load, f2 + to_b * load, to_c * load
        k01, k02, k12 = k12 + a * b * inverse, to_a * c, to_b * c
