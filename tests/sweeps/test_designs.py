"""Which cases a sweep has."""

import itertools

import numpy as np
import pytest

import a9812
from a9812.lap.batch import LapBatch


def test_list_shows_paths_and_values(command):
    lines = [line.split() for line in command("sweep lap.dat --list").out.splitlines()]
    assert ["bolts.diameter", "(they", "differ)"] in lines
    assert ["bolts.2.diameter", "0.006"] in lines
    assert ["plate_a.modulus", "72000"] in lines


@pytest.mark.parametrize("kind", ["lap", "doubler", "splice", "stacked-doubler", "stacked-splice"])
def test_every_listed_path_can_be_varied(command, kind):
    lines = command(f"sweep {kind}.dat --list").out.splitlines()[1:]
    options = " ".join(f"--vary {line.split()[0]}.factor=1" for line in lines)
    (row,) = command(f"sweep {kind}.dat {options}").rows
    (plain,) = command(f"sweep {kind}.dat --vary load.factor=1").rows
    assert row["status"] == "0"
    assert plain.items() <= row.items()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--vary bolt.diam=1", "the nearest are bolts.diameter"),
        ("--vary bolts.9.diameter=1", "from bolts.1.diameter to bolts.3.diameter"),
        ("", "nothing is varied"),
        ("--vary load", "expected PATH=SPEC"),
        ("--vary load=4-8", "a range is START:STOP:COUNT"),
        ("--vary load=1:2:0.1", "not a step"),
        ("--vary load=0,015", "decimal comma"),
        ("--vary load=nan", "not a finite number"),
        ("--vary load=1 --vary load=2", "varied twice"),
        ("--vary bolts.modulus=1 --vary bolts.2.modulus=2", "both set bolts.2.modulus"),
        ("--vary load=normal(1,1)", "go together"),
        ("--vary load=1 --samples 5", "go together"),
        ("--vary load=normal(1,-1) --samples 5", "SD of 0 or more"),
        ("--vary load=1 --format json", "JSON is for --summary"),
        ("--vary load=1 --summary --format csv -o -", "give -o"),
        ("--vary load=1:2:1e10 -o big.csv", "10,000,000,000 cases"),
        ("--vary load=1:2:1e10", "--summary gives"),
        ("--vary load=1:2:1e13 --summary", "the limit is 1,000,000,000,000"),
        ("--vary load=1:2:1e6 --write-decks decks", "limit of 100,000"),
    ],
)
def test_refusals_name_the_cause(command, starters, options, cause):
    before = set(starters.iterdir())
    done = command(f"sweep lap.dat {options}")
    assert (done.status, done.out) == (2, "")
    assert cause in done.err
    assert set(starters.iterdir()) == before


def test_a_table_a_grid_and_samples_cross_with_the_same_draws_at_each_point(command, starters):
    (starters / "cases.csv").write_text("load,base_modulus\n900,1e7\n800,2e7\n", encoding="utf-8")
    rows = command(
        "sweep splice.dat --vary rows.count=1,2 --cases cases.csv --vary rows.pitch=1:2:3 "
        "--vary rows.slop=uniform(0,0.002) --samples 4"
    ).rows
    points = itertools.product([(900, 1e7), (800, 2e7)], [1, 2], [1, 1.5, 2], range(4))
    names = "load", "base_modulus", "rows.count", "rows.pitch"
    found = [[float(row[name]) for name in names] for row in rows]
    assert found == [[*case, count, pitch] for case, count, pitch, _ in points]
    gaps = [(row["rows.1.slop"], row["rows.2.slop"]) for row in rows]
    assert gaps == gaps[:4] * 12
    assert len(set(itertools.chain(*gaps))) == 8


def test_a_range_is_linspace(command):
    rows = command("sweep lap.dat --vary load=0.1:0.7:13").rows
    assert [float(row["load"]) for row in rows] == np.linspace(0.1, 0.7, 13).tolist()


def test_threads_and_chunks_do_not_change_the_cases(lap, monkeypatch):
    design = a9812.grid({"load": [0.01, 0.02], "pitches.length": a9812.normal(0.025, 0.002)})
    expected = a9812.sweep(lap, design, samples=5000, seed=3, threads=1).columns()
    for threads, chunk in (1, 333), (3, 777), (2, 6000):
        monkeypatch.setattr(LapBatch, "chunk", chunk)
        found = a9812.sweep(lap, design, samples=5000, seed=3, threads=threads).columns()
        np.testing.assert_equal(found, expected)


def test_draws_depend_on_the_seed_but_not_on_other_paths_or_their_number(lap):
    load = {"load": a9812.uniform(1, 2)}
    first = a9812.sweep(lap, load, samples=10)["load"]
    more = a9812.sweep(lap, {"pitches.length": a9812.uniform(1, 2)} | load, samples=2e1, seed=0)
    assert more["load"][:10].tolist() == first.tolist()
    assert not set(first) & set(more["pitches.length"].flat)
    assert not set(first) & set(a9812.sweep(lap, load, samples=10, seed=1)["load"])


@pytest.mark.parametrize(
    ("distribution", "scale", "mean", "deviation"),
    [
        (a9812.normal(5, 2), np.asarray, 5, 2),
        (a9812.uniform(1, 4), np.asarray, 2.5, 3 / 12**0.5),
        (a9812.lognormal(5, 0.3), np.log, np.log(5), 0.3),
    ],
)
def test_distributions_have_their_moments_and_draw_each_item(
    lap, distribution, scale, mean, deviation
):
    drawn = scale(
        a9812.sweep(lap, {"bolts.modulus": distribution}, samples=40_000)["bolts.modulus"]
    )
    error = 4 / 40_000**0.5  # four standard errors
    assert drawn.mean(axis=0) == pytest.approx([mean] * 3, abs=error * deviation)
    assert drawn.std(axis=0) == pytest.approx([deviation] * 3, rel=error)
    assert np.corrcoef(drawn.T) == pytest.approx(np.eye(3), abs=error)


def test_a_factor_is_drawn_once_a_case_and_equals_a_row_of_values(lap):
    design = {"bolts.diameter.factor": a9812.uniform(0.8, 1.2)}
    scaled = a9812.sweep(lap, design, samples=5, scale_support=True)
    diameters = np.outer(scaled["bolts.diameter.factor"], [0.010, 0.006, 0.006])
    given = a9812.sweep(lap, {"bolts.diameter": diameters}, scale_support=True)
    assert scaled["bolt_loads"].tolist() == given["bolt_loads"].tolist()
    assert given.columns()["bolts.3.diameter"].tolist() == diameters[:, 2].tolist()


def test_arrays_pair_up_and_a_grid_crosses_them(lap):
    values = {"load": [1, 2], "pitches.length": [3, 4]}
    assert a9812.sweep(lap, values)["pitches.length"].tolist() == [3, 4]
    assert a9812.sweep(lap, values | {"load": 7})["load"].tolist() == [7, 7]
    for design in a9812.grid(values), dict(a9812.grid(values)):
        table = a9812.sweep(lap, design)
        assert table["load"].tolist() == [1, 1, 2, 2]
        assert table["pitches.length"].tolist() == [3, 4, 3, 4]


def test_a_table_keeps_its_inputs_when_the_caller_changes_them(lap):
    loads = np.array([1.0, 2.0])
    table = a9812.sweep(lap, {"load": loads})
    loads *= 2
    assert table["load"].tolist() == [1, 2]


@pytest.mark.parametrize(
    ("design", "samples"),
    [
        ({"load": []}, None),
        (a9812.grid({"pitches.length": [1, 2], "load": []}), None),
        ({"load": [], "pitches.length": a9812.uniform(1, 2)}, 3),
    ],
)
def test_no_cases_give_an_empty_table(lap, design, samples):
    table = a9812.sweep(lap, design, samples=samples)
    assert table["bolt_loads"].shape == (0, 3)
    assert {len(column) for column in table.columns().values()} == {0}
    with pytest.raises(a9812.InputError, match="no cases"):
        a9812.sweep_summary(lap, design, samples=samples)


@pytest.mark.parametrize(
    ("design", "options", "cause"),
    [
        ({"load": [1, 2], "pitches.length": [1, 2, 3]}, {}, "a9812.grid crosses them"),
        ({"bolts.modulus": [[1, 2]]}, {}, "covers 3 values, but its rows have 2"),
        ({"load": ["1"]}, {}, "expected real numbers"),
        ({"load": [1j]}, {}, "expected real numbers"),
        ({"load": a9812.uniform(1, 2)}, {"samples": 2.5}, "samples must be a whole number"),
        ({"load": a9812.uniform(1, 2)}, {"samples": 2, "seed": None}, "seed must be"),
        ({"load": a9812.uniform(1, 2)}, {"samples": 10**12}, "sweep_summary"),
    ],
)
def test_python_refusals(lap, design, options, cause):
    with pytest.raises(a9812.InputError, match=cause):
        a9812.sweep(lap, design, **options)


def test_a_file_name_is_not_a_record():
    with pytest.raises(TypeError, match="expected a record"):
        a9812.sweep("lap.dat", {"load": [1]})
