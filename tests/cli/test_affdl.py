"""The four 1968 programs from the command line."""

import csv
import io
import json

import pytest

import a9812
from tests.legacy_io.affdl_decks import PROGRAMS, cards_for, deck_of, retyped, with_field


def as_bytes(cards):
    return "\n".join(cards).encode("ascii") + b"\n"


@pytest.mark.parametrize("program", PROGRAMS)
def test_each_starter_runs_as_it_does_from_python(cli, tmp_path, program):
    (tmp_path / "joint.dat").write_bytes(cli("new", program).out)
    done = cli("joint.dat")
    deck = a9812.read(tmp_path / "joint.dat")
    assert type(deck) is type(deck_of(program))
    assert (done.returncode, done.err) == (0, "")
    assert done.out.decode() == a9812.listing(a9812.solve(deck))


def test_an_earlier_problem_is_listed_when_a_later_one_is_bad(cli):
    done = cli(stdin=as_bytes(cards_for("doubler", problems=2)[:-1]))
    assert done.returncode == 2
    assert done.out.decode() == a9812.listing(a9812.solve(deck_of("doubler")))
    assert "problem 2, cut-off card of row 2: expected cut-off 1, found the end" in done.err


def test_cards_option(cli):
    done = cli("--cards", "fixed", stdin=as_bytes(retyped(cards_for("splice"))))
    assert (done.returncode, done.out) == (2, b"")
    assert "case card, columns 1 to 10" in done.err


def test_printer(cli):
    deck = as_bytes(cards_for("doubler"))
    plain, printed = (cli(*option, stdin=deck).out.split(b"\n") for option in ([], ["--printer"]))
    controls = {b"1": b"\f", b" ": b"", b"": b""}
    assert printed == [controls[line[:1]] + line[1:] for line in plain]
    assert printed[0].startswith(b"\f")


def test_a_value_too_wide_for_its_field_prints_as_asterisks():
    listing = a9812.listing(a9812.solve(deck_of("doubler", doubler_modulus=2e11)))
    assert " XED=*********\n" in listing


@pytest.mark.parametrize("program", ["doubler", "stacked-splice"])
def test_json_and_csv_have_full_precision(cli, program):
    deck = as_bytes(cards_for(program, problems=2))
    loads = list(a9812.solve(deck_of(program)).fastener_loads)
    content = json.loads(cli("--format", "json", stdin=deck).out)
    assert content["kind"] == program
    assert [problem["fastener_loads"] for problem in content["problems"]] == [loads] * 2
    rows = list(csv.DictReader(io.StringIO(cli("--format", "csv", stdin=deck).out.decode())))
    assert [float(row["fastener_load"]) for row in rows] == loads * 2
    assert [row["problem"] + row["row"] for row in rows] == ["11", "12", "21", "22"]


def test_the_limit_on_rows(cli):
    cards = cards_for("stacked-splice", rows=2000)
    done = cli("--printer", stdin=as_bytes(cards))
    assert done.returncode == 0
    assert "2000 rows is more than the original program's 99" in done.err
    assert done.out.splitlines()[-1].split()[0] == b"2000."
    done = cli(stdin=as_bytes([*with_field(cards, 5, 0, " 2001."), cards[-1]]))
    assert (done.returncode, done.out) == (2, b"")
    assert "limit of 2,000, found 2001" in done.err
