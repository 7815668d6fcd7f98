"""Valid problems for the four 1968 programs. Every value fits its card exactly."""

from dataclasses import replace
from itertools import accumulate

from hypothesis import strategies as st

from a9812 import DoublerDeck, Row, SpliceDeck, StackedDoublerDeck, StackedRow, StackedSpliceDeck
from legacy_io.affdl.records import SLOPES

PLASTIC = DoublerDeck, SpliceDeck
STACKED = StackedDoublerDeck, StackedSpliceDeck
NEVER = 99_999_999.0  # a cut-off that no load here reaches


def decimals(low, high, places=0):
    scale = 10**places
    return st.integers(round(low * scale), round(high * scale)).map(lambda n: n / scale)


def often_zero(values):
    return st.just(0.0) | values


LOADS = st.builds(lambda size, sign: size * sign, decimals(100, 30_000), st.sampled_from([1, -1]))
_STATION = {
    "count": decimals(1, 4),
    "shear_flow": often_zero(decimals(-500, 500, 2)),
    "flow_length": decimals(0.5, 2, 2),
}
_LABELS = {"configuration": st.integers(0, 9999), "case": st.integers(0, 9999)}
_GAPS = often_zero(decimals(0.0001, 0.01, 4))
_SLOPES = decimals(10_000, 900_000)


@st.composite
def plastic_rows(draw, elastic=False, residual=False):
    """An elastic row has no gap, and one slope that never ends."""
    curve = draw(st.lists(st.tuples(_SLOPES, decimals(50, 1500)), min_size=1, max_size=SLOPES))
    slopes, rises = zip(*curve, strict=True)
    return Row(
        doubler_thickness=draw(decimals(0.02, 0.3, 3)),
        doubler_width=draw(decimals(0.5, 4, 2)),
        pitch=draw(decimals(0.5, 2, 2)),
        base_thickness=draw(decimals(0.02, 0.3, 3)),
        base_width=draw(decimals(0.5, 4, 2)),
        slopes=slopes[:1] if elastic else tuple(sorted(slopes, reverse=True)),
        cutoffs=(NEVER,) if elastic else tuple(accumulate(rises)),
        slop=0.0 if elastic else draw(_GAPS),
        unloading_slopes=(max(slopes),) if residual else (),
        unloading_cutoffs=(NEVER,) if residual else (),
        **{name: draw(values) for name, values in _STATION.items()},
    )


@st.composite
def plastic_decks(draw, kinds=PLASTIC, max_rows=8, elastic=False):
    kind, residual = draw(st.sampled_from(kinds)), draw(st.booleans())
    deck = kind(
        load=draw(LOADS),
        doubler_modulus=draw(decimals(5e6, 30e6)),
        base_modulus=draw(decimals(5e6, 30e6)),
        rows=tuple(draw(st.lists(plastic_rows(elastic, residual), min_size=2, max_size=max_rows))),
        residual_flag=int(residual),
        **{name: draw(values) for name, values in _LABELS.items()},
    )
    if kind is SpliceDeck:
        return deck
    names = "density", "front_thickness", "front_width", "front_length"
    return replace(deck, **{name: draw(decimals(0, 0.9, 3)) for name in names})


def stacked_rows():
    plate = decimals(200_000, 5e6)
    return st.builds(
        StackedRow,
        fastener_stiffness=decimals(50_000, 2e6),
        doubler_stiffness=plate,
        top_stiffness=plate | st.just(1000.0),  # the report's dummy spring
        base_stiffness=plate,
        slop=often_zero(decimals(0.001, 0.005, 3)),
        **_STATION,
    )


@st.composite
def stacked_decks(draw, kinds=STACKED, max_rows=8):
    rows = tuple(draw(st.lists(stacked_rows(), min_size=2, max_size=max_rows)))
    return draw(st.sampled_from(kinds))(
        load=draw(LOADS),
        rows=rows,
        dummy_limit=draw(st.integers(0, len(rows) + 1)),
        echoed_doubler_stiffness=rows[0].doubler_stiffness,
        echoed_base_stiffness=rows[0].base_stiffness,
        **{name: draw(values) for name, values in _LABELS.items()},
    )


def decks(max_rows=8):
    """A problem for any of the four programs."""
    return plastic_decks(max_rows=max_rows) | stacked_decks(max_rows=max_rows)
