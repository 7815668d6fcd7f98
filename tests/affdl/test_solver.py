import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx

import a9812
from a9812 import DoublerDeck, Row, SpliceDeck, StackedDoublerDeck, StackedRow, StackedSpliceDeck
from a9812.affdl.solver import COMPRESSION, OFFSET, SHEAR_FLOW
from tests.affdl.dense import bay_stiffnesses, dense_loads
from tests.affdl.strategies import NEVER, PLASTIC, STACKED, decks, plastic_decks, stacked_decks
from tests.samples import INPUTS

pytestmark = pytest.mark.filterwarnings("ignore::legacy_io.source.InputNotice")
some = settings(max_examples=40)
by_name = {"ids": lambda value: getattr(value, "__name__", None)}
SIZES = "doubler_thickness", "doubler_width", "pitch", "base_thickness", "base_width"


def solved(deck, jit=False, **options):
    result = a9812.solve(deck, jit=jit, **options)
    assert result.status == 0
    return result


def column(rows, name):
    return np.array([getattr(row, name) for row in rows])


def near(expected, deck, fraction=1e-9):
    """Equal but for rounding, which scales with the applied loads."""
    flows = sum(abs(row.shear_flow * row.flow_length) for row in deck.rows)
    return approx(expected, rel=fraction, abs=fraction * (abs(deck.load) + flows))


def with_rows(deck, **changes):
    return replace(deck, rows=tuple(replace(row, **changes) for row in deck.rows))


def uniform(kind, rows, slope=1e5, load=1000.0, **changes):
    """Every bay of every plate has a stiffness of 1e6."""
    if kind in STACKED:
        plates = dict.fromkeys(["doubler_stiffness", "top_stiffness", "base_stiffness"], 1e6)
        row = StackedRow(fastener_stiffness=slope, **plates, **changes)
        return kind(load=load, rows=(row,) * rows, dummy_limit=0)
    row = Row(**dict.fromkeys(SIZES, 1.0) | {"slopes": (slope,), "cutoffs": (NEVER,)} | changes)
    return kind(load=load, doubler_modulus=1e6, base_modulus=1e6, rows=(row,) * rows)


def untapered(deck):
    return with_rows(deck, shear_flow=0.0, **{name: getattr(deck.rows[0], name) for name in SIZES})


def mirrored(deck):
    """The joint followed by its mirror image. A row's sizes are those of the bay after it."""
    half = with_rows(deck, shear_flow=0.0).rows
    bays = half[-2::-1] + half[:1]
    image = (
        replace(row, **{name: getattr(bay, name) for name in SIZES})
        for row, bay in zip(half[::-1], bays, strict=True)
    )
    return replace(deck, rows=(*half, *image))


def slip_on_curve(row, load):
    slip, start = row.slop, 0.0
    for slope, cutoff in zip(row.slopes, row.cutoffs, strict=True):
        slip, start = slip + max(min(abs(load), cutoff) - start, 0.0) / slope, cutoff
    return math.copysign(slip, load)


def assert_compatible(deck, result):
    """The slips that the members' strains give lie on each curve, or within an open gap.

    This holds only where no fastener's slip turns back as the load rises.
    """
    base, doubler = np.array([bay_stiffnesses(deck, row) for row in deck.rows]).T
    strain = column(result.rows, "doubler_load") / doubler - column(result.rows, "base_load") / base
    slips, loads = np.append(0.0, np.cumsum(strain[:-1])), result.fastener_loads
    most = np.argmax(np.abs(loads))
    if loads[most] == 0.0:
        gaps = column(deck.rows, "slop")
        assert max(slips - gaps) <= min(slips + gaps) + 1e-10
        return
    slips += slip_on_curve(deck.rows[most], loads[most]) - slips[most]
    for row, load, slip in zip(deck.rows, loads, slips, strict=True):
        if abs(load) > 1e-9:
            assert slip == approx(slip_on_curve(row, load), abs=1e-10)
        else:
            assert abs(slip) <= row.slop + 1e-10


def test_tapered_doubler_matches_an_independent_calculation():
    """Unlike the published examples, this deck cannot pass with two fields swapped."""
    result = solved(a9812.read(INPUTS / "tapered_doubler.dat"))
    assert result.fastener_loads == approx([1228.6, 627.8, 104.5, -711.1, -1375.3], abs=0.05)
    assert result.weight == approx(0.0491, abs=0.00005)


@some
@given(plastic_decks(elastic=True))
def test_elastic_joint_matches_a_dense_solution_and_unloads_to_nothing(deck):
    deck = replace(deck, rows=tuple(replace(r, unloading_slopes=r.slopes) for r in deck.rows))
    result = solved(replace(deck, residual_flag=1))
    assert result.fastener_loads == near(dense_loads(deck)[0], deck)
    assert result.residual_loads == near([0.0] * len(deck.rows), deck)


@some
@given(stacked_decks())
def test_stacked_joint_matches_a_dense_solution(deck):
    rows, (lower, upper) = solved(deck).rows, dense_loads(deck)
    assert column(rows, "fastener_load") == near(lower, deck, 1e-8)
    assert column(rows, "top_fastener_load") == near(upper, deck, 1e-8)


@pytest.mark.parametrize("kind", STACKED, **by_name)
@pytest.mark.parametrize(
    ("top", "limit", "dummy"), [(1000.0, 3, True), (1000.0, 2, False), (1001.0, 3, False)]
)
def test_a_dummy_spring_needs_a_ratio_of_100_and_a_row_before_xnn(kind, top, limit, dummy):
    deck = uniform(kind, 4)
    rows = (deck.rows[0], replace(deck.rows[1], top_stiffness=top), *deck.rows[2:])
    deck = replace(deck, rows=rows, dummy_limit=limit)
    result = solved(deck)
    assert column(result.rows, "top_fastener_load") == near(dense_loads(deck)[1], deck)
    assert (result.rows != solved(replace(deck, dummy_limit=0)).rows) == dummy


@some
@given(decks())
def test_equilibrium(deck):
    result = solved(deck)
    counts, rows = column(deck.rows, "count"), result.rows
    flows = np.cumsum(column(deck.rows, "shear_flow") * column(deck.rows, "flow_length"))
    applied = (deck.load + flows) * result.load_reached / deck.load
    passed = np.cumsum(counts * result.fastener_loads)
    top = np.zeros(len(rows))
    if isinstance(deck, STACKED):
        top = np.cumsum(counts * column(rows, "top_fastener_load"))
        assert column(rows, "top_load") == near(top, deck)
    assert column(rows, "total_load") == near(applied, deck)
    assert column(rows, "doubler_load") == near(passed - top, deck)
    assert column(rows, "base_load") == near(applied - passed, deck)
    spliced = isinstance(deck, SpliceDeck | StackedSpliceDeck)
    assert [passed[-1], top[-1]] == near([applied[-1] * spliced, 0.0], deck)
    if result.residual_rows:
        assert counts @ result.residual_loads == near(0.0, deck)


@some
@given(plastic_decks())
def test_loading_stops_exactly_at_the_first_failure(deck):
    result = solved(deck)
    used = np.abs(result.fastener_loads) / [max(row.cutoffs) for row in deck.rows]
    assert max(used) <= 1 + 1e-9
    assert [used[row - 1] for row in result.failed_rows] == approx([1] * len(result.failed_rows))
    assert (result.load_reached != deck.load) == bool(result.failed_rows)


@some
@given(plastic_decks(kinds=[SpliceDeck]).map(untapered))
def test_compatibility_of_a_splice_with_gaps_and_yielding(deck):
    assert_compatible(deck, solved(deck))


@some
@given(plastic_decks(kinds=[DoublerDeck], max_rows=5).map(untapered).map(mirrored))
def test_compatibility_of_a_doubler_with_gaps_and_yielding(deck):
    assert_compatible(deck, solved(deck))


@some
@given(plastic_decks(max_rows=5))
def test_both_halves_of_a_symmetric_joint_have_their_events_together(deck):
    sign = -1
    if isinstance(deck, SpliceDeck):  # its mirror image swaps the members, so make them alike
        rows = (
            replace(r, base_thickness=r.doubler_thickness, base_width=r.doubler_width)
            for r in deck.rows
        )
        deck, sign = replace(deck, rows=tuple(rows), base_modulus=deck.doubler_modulus), 1
    result = solved(mirrored(deck))
    for rows in result.rows, result.residual_rows:
        loads, slopes = column(rows, "fastener_load"), column(rows, "slope")
        assert loads == near(sign * loads[::-1], deck)
        assert list(slopes) == list(slopes[::-1])
    assert {len(result.rows) + 1 - row for row in result.failed_rows} == set(result.failed_rows)


def test_the_lowest_row_is_named_in_a_tie():
    result = solved(uniform(SpliceDeck, 2, cutoffs=(300.0,)))
    assert (result.failed_rows, result.failed_row) == ((1, 2), 1)
    assert result.load_reached == approx(600)


@some
@given(decks())
def test_reversing_the_loads_reverses_the_result(deck):
    if isinstance(deck, STACKED):
        deck = with_rows(deck, slop=0.0)  # XS is an offset, which keeps its sign
    rows = tuple(replace(row, shear_flow=-row.shear_flow) for row in deck.rows)
    forward, back = solved(deck), solved(replace(deck, load=-deck.load, rows=rows))
    assert back.failed_rows == forward.failed_rows
    assert -back.load_reached == near(forward.load_reached, deck)
    for name in "fastener_loads", "residual_loads":
        assert -np.array(getattr(back, name)) == near(getattr(forward, name), deck)


@pytest.mark.parametrize("kind", PLASTIC, **by_name)
@pytest.mark.parametrize("slope", [1e3, 1e6, 1e12])
@pytest.mark.parametrize("rows", [99, 2000])
def test_long_and_stiff_joints_match_the_closed_form(kind, slope, rows):
    """The load passed up to bay i obeys T[i+1] - (2 + 2 slope / 1e6) T[i] + T[i-1] = constant."""
    decay, bay = math.exp(-math.acosh(1 + slope / 1e6)), np.arange(rows + 1)
    from_end = (decay ** (rows - bay) - decay ** (rows + bay)) / (1 - decay ** (2 * rows))
    passed = 500 * (1 - from_end[::-1] + (from_end if kind is SpliceDeck else -from_end))
    assert solved(uniform(kind, rows, slope)).fastener_loads == approx(np.diff(passed), abs=1e-8)


@pytest.mark.parametrize("kind", STACKED, **by_name)
@pytest.mark.parametrize("slope", [1e6, 1e9])
def test_the_ends_of_a_long_stacked_joint_are_those_of_a_short_one(kind, slope):
    rows, short = solved(uniform(kind, 2000, slope)).rows, dense_loads(uniform(kind, 60, slope))
    for name, ends in zip(["fastener_load", "top_fastener_load"], short, strict=True):
        expected = np.concatenate([ends[:30], np.zeros(1940), ends[30:]])
        assert column(rows, name) == approx(expected, abs=1e-4)


@pytest.mark.parametrize("kind", PLASTIC, **by_name)
@pytest.mark.parametrize("rows", [2, 7, 60])
def test_a_gap_at_every_row(kind, rows):
    deck = uniform(kind, rows, load=9000.0, slop=0.002, slopes=(1e5, 3e4), cutoffs=(200.0, NEVER))
    result = solved(deck)
    assert result.fastener_loads[0] > 200
    assert_compatible(deck, result)


def test_a_loose_doubler_bears_once_the_base_has_stretched_by_both_gaps():
    deck = uniform(DoublerDeck, 2, slop=0.002)
    assert solved(replace(deck, load=3999.0)).fastener_loads == (0.0, 0.0)
    load = (5000 / 1e6 - 0.004) / (2 / 1e5 + 2 / 1e6)
    assert solved(replace(deck, load=5000.0)).fastener_loads == approx([load, -load])


def test_a_loose_splice_slides_until_its_smallest_gap_closes():
    deck = uniform(SpliceDeck, 3, load=10.0, slop=0.01)
    rows = (deck.rows[0], replace(deck.rows[1], slop=0.002), deck.rows[2])
    assert solved(replace(deck, rows=rows)).fastener_loads == approx([0, 10, 0])


@pytest.mark.parametrize("kind", PLASTIC + STACKED, **by_name)
def test_limits_on_rows(kind):
    assert solved(uniform(kind, 99)).notices == ()
    with pytest.warns(a9812.InputNotice, match="100 rows is more than the original program's 99"):
        solved(uniform(kind, 100))
    with pytest.raises(a9812.InputError, match="1 to 2,000 rows, found 2,001"):
        solved(uniform(kind, 2001))


@pytest.mark.parametrize(
    ("deck", "notices"),
    [
        (uniform(SpliceDeck, 3, load=-1000.0), ()),
        (uniform(SpliceDeck, 3, cutoffs=(100.0,)), ()),
        (uniform(SpliceDeck, 3, load=-1000.0, cutoffs=(100.0,)), (COMPRESSION,)),
        (uniform(StackedDoublerDeck, 3, slop=0.001), (OFFSET,)),
        (uniform(StackedSpliceDeck, 3, shear_flow=5.0, flow_length=1.0), (SHEAR_FLOW,)),
    ],
)
def test_a_notice_says_where_the_original_differs_or_surprises(deck, notices):
    assert solved(deck).notices == notices


@some
@given(decks())
def test_plain_and_compiled_give_the_same_bits(deck):
    for combine in False, True:
        plain, compiled = (solved(deck, jit, combine_slop_springs=combine) for jit in (False, True))
        assert repr(plain) == repr(compiled)
