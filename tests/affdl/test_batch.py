from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

import a9812
from a9812.kernels.statuses import NEGATIVE, NOT_POSITIVE, NOT_RISING
from tests.affdl.strategies import STACKED, decks
from tests.samples import REFERENCE_RUNS

pytestmark = pytest.mark.filterwarnings("ignore::legacy_io.source.InputNotice")


def example(name):
    return a9812.read(REFERENCE_RUNS / f"affdl_{name}" / "input.dat")


def assert_case_equals(table, case, deck):
    result = a9812.solve(deck, jit=False)
    loads = result.fastener_loads
    expected = {"status": 0, "fastener_loads": loads, "max_fastener_load": max(map(abs, loads))}
    if isinstance(deck, STACKED):
        expected["max_top_fastener_load"] = max(abs(row.top_fastener_load) for row in result.rows)
    else:
        expected |= {"load_reached": result.load_reached, "failed_row": result.failed_row}
    for name, value in expected.items():
        assert table[name][case] == pytest.approx(value, rel=1e-12, abs=0), name


@settings(max_examples=30)
@given(decks())
def test_each_case_equals_a_single_solution(deck):
    """Large loads come first, so a failure or a closed gap left over from one case would show."""
    loads, gaps, counts = [90_000.0, -deck.load, 50.0], [0.0, 0.004, 0.001], [1.0, 3.0, 2.0]
    table = a9812.sweep(deck, {"load": loads, "rows.slop": gaps, "rows.2.count": counts})
    for case, (load, gap, count) in enumerate(zip(loads, gaps, counts, strict=True)):
        rows = [replace(row, slop=gap) for row in deck.rows]
        rows[1] = replace(rows[1], count=count)
        assert_case_equals(table, case, replace(deck, load=load, rows=tuple(rows)))


@pytest.mark.parametrize("name", ["figure_aiii_3", "figure_aiii_9"])
def test_threads_and_chunks_change_nothing(name):
    deck, loads = example(name), np.linspace(-20_000, 20_000, 30_000)
    one, two = (a9812.sweep(deck, {"load": loads}, threads=threads) for threads in (1, 2))
    assert np.array_equal(one["fastener_loads"], two["fastener_loads"])
    for case in 0, 15_000, 29_999:
        assert_case_equals(two, case, replace(deck, load=loads[case]))


@pytest.mark.parametrize(
    ("name", "path", "bad", "good", "status"),
    [
        ("figure_iv_4", "rows.3.pitch", 0.0, 1.0, NOT_POSITIVE),
        ("figure_iv_4", "rows.3.slop", -0.001, 0.001, NEGATIVE),
        ("figure_aiii_3", "rows.3.cutoffs.2", 700.0, 1125.0, NOT_RISING),
        ("figure_aiii_9", "rows.3.top_stiffness", -1.0, 271_000.0, NOT_POSITIVE),
    ],
)
def test_a_bad_case_has_a_status_and_no_loads_and_spoils_no_other(name, path, bad, good, status):
    deck = example(name)
    table = a9812.sweep(deck, {path: [good, bad, good]})
    assert list(table["status"]) == [0, status, 0]
    assert np.isnan(table["fastener_loads"][1]).all()
    assert_case_equals(table, 2, deck)
