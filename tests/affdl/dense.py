"""Elastic joints by the direct stiffness method: a reference that shares no code with ours."""

import numpy as np

from a9812 import SpliceDeck, StackedSpliceDeck
from tests.affdl.strategies import STACKED


def bay_stiffnesses(deck, row):
    """From the base upwards."""
    if isinstance(deck, STACKED):
        return row.base_stiffness, row.doubler_stiffness, row.top_stiffness
    return (
        deck.base_modulus * row.base_thickness * row.base_width / row.pitch,
        deck.doubler_modulus * row.doubler_thickness * row.doubler_width / row.pitch,
    )


def _fasteners(deck, number, row):
    """One fastener's stiffness at each face, and the offset taken from its slip."""
    if not isinstance(deck, STACKED):
        return [row.slopes[0]], 0.0
    dummy = row.fastener_stiffness >= 100 * row.top_stiffness and number < deck.dummy_limit
    return [
        row.fastener_stiffness,
        row.top_stiffness if dummy else row.fastener_stiffness,
    ], row.slop


def dense_loads(deck):
    """The load on one fastener, by face and row. The base is held at row 1."""
    rows, plates = len(deck.rows), len(bay_stiffnesses(deck, deck.rows[0]))
    node = np.arange(rows * plates).reshape(rows, plates)
    matrix, force = np.zeros((node.size, node.size)), np.zeros(node.size)

    def spring(ends, stiffness, offset=0.0):
        matrix[np.ix_(ends, ends)] += stiffness * np.array([[1, -1], [-1, 1]])
        force[ends] += stiffness * offset * np.array([-1, 1])

    fasteners = [_fasteners(deck, i, row) for i, row in enumerate(deck.rows, 1)]
    flows = [row.shear_flow * row.flow_length for row in deck.rows]
    for i, (row, (stiffnesses, offset)) in enumerate(zip(deck.rows, fasteners, strict=True)):
        for face, stiffness in enumerate(stiffnesses):
            spring(node[i, face : face + 2], stiffness * row.count, offset)
        for plate, stiffness in enumerate(bay_stiffnesses(deck, row) if i < rows - 1 else ()):
            spring(node[i : i + 2, plate], stiffness)
    force[node[:, 0]] -= flows
    force[node[-1, int(isinstance(deck, SpliceDeck | StackedSpliceDeck))]] += deck.load + sum(flows)
    moved = np.append(0.0, np.linalg.solve(matrix[1:, 1:], force[1:]))
    slips = zip(np.diff(moved[node]), fasteners, strict=True)
    return np.array([stiffnesses * (slip - offset) for slip, (stiffnesses, offset) in slips]).T
