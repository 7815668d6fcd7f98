"""ESDU 98012, Tables 2.2 to 2.4, and Section 2.4's rules for what prints when."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

import a9812
from a9812 import Bolt, KnownBolt, LapDeck, LapPlate, Message, Pitch
from legacy_io.esdu.deck import read_deck
from legacy_io.esdu.messages import CATALOGUE
from tests.samples import source_of

PLATE = LapPlate(70000, 0.3, 40, 20, 5)
PITCH = Pitch(30, 20, 5, 20, 5)
BOLT = Bolt(6, 207000, 0.29, 5, 5, 60500, 60500, 1e18, 1e18)
KNOWN_BOLT = KnownBolt(6, 1e-5, 2e-5)
AREA_BOLT = replace(BOLT, shear_area_a=3.5, shear_area_c=4.5)


def joint(count=3, bolt=BOLT):
    titles = ("First", "Second", "Third")
    return LapDeck(1000, PLATE, PLATE, (PITCH,) * (count - 1), (bolt,) * count, titles, "N", "mm")


def changed(record, path, value):
    if not path:
        return value
    name, _, rest = path.partition(".")
    if name.isdigit():
        index = int(name) - 1
        return (*record[:index], changed(record[index], rest, value), *record[index + 1 :])
    return replace(record, **{name: changed(getattr(record, name), rest, value)})


def messages(deck):
    result = a9812.solve(deck)
    return result.warnings + result.errors


def numbers(deck):
    return [message.number for message in messages(deck)]


def listing(deck):
    return a9812.listing(a9812.solve(deck))


JOINT, KNOWN, AREAS = joint(), joint(bolt=KNOWN_BOLT), joint(bolt=AREA_BOLT)
BIG_MIDDLE = changed(JOINT, "bolts.2.diameter", 8)
SOFT = joint(bolt=replace(BOLT, support_a=1, shear_area_a=0, shear_area_c=0))

# Number, bolt named, deck, path, a value that raises it, and one just across the limit.
LIMITS = [
    (102, 0, BIG_MIDDLE, "plate_a.length", 2.999, 3),
    (103, 0, BIG_MIDDLE, "plate_a.width", 5.999, 6),
    (104, 0, changed(JOINT, "bolts.3.diameter", 8), "plate_c.length", 3.999, 4),
    (105, 0, changed(JOINT, "bolts.3.diameter", 8), "plate_c.width", 7.999, 8),
    (106, 0, JOINT, "plate_a.length", 18.673, 18.675),  # Equation 1.22 gives 18.674
    (107, 0, JOINT, "plate_a.width", 60.001, 60),
    (108, 0, JOINT, "plate_a.width", 9.999, 10),
    (109, 0, JOINT, "plate_c.width", 60.001, 60),
    (110, 0, JOINT, "plate_c.width", 9.999, 10),
    (111, 0, JOINT, "plate_c.length", 18.673, 18.675),
    (112, 1, JOINT, "pitches.1.width_a", 60.001, 60),
    (112, 3, JOINT, "pitches.2.width_a", 9.999, 10),
    (113, 2, JOINT, "pitches.1.width_c", 60.001, 60),
    (113, 2, JOINT, "pitches.2.width_c", 9.999, 10),
    (204, 0, JOINT, "load", 0, 1e-9),
    (204, 0, JOINT, "load", 0, -1e-9),
    (205, 0, JOINT, "plate_a.modulus", 0, 1e-9),
    (206, 0, JOINT, "plate_a.poisson_ratio", -1e-9, 0),
    (206, 0, JOINT, "plate_a.poisson_ratio", 0.5001, 0.5),
    (207, 0, JOINT, "plate_a.length", -1e-9, 0),
    (208, 0, JOINT, "plate_a.width", 0, 1e-9),
    (209, 0, JOINT, "plate_a.thickness", 0, 1e-9),
    (210, 0, JOINT, "plate_c.modulus", 0, 1e-9),
    (211, 0, JOINT, "plate_c.poisson_ratio", -1e-9, 0),
    (211, 0, JOINT, "plate_c.poisson_ratio", 0.5001, 0.5),
    (212, 0, JOINT, "plate_c.length", -1e-9, 0),
    (213, 0, JOINT, "plate_c.width", 0, 1e-9),
    (214, 0, JOINT, "plate_c.thickness", 0, 1e-9),
    (215, 2, KNOWN, "bolts.2.flexibility_a", 0, 1e-12),
    (216, 3, KNOWN, "bolts.3.flexibility_c", 0, 1e-12),
    (217, 2, BIG_MIDDLE, "pitches.2.length", 6.999, 7),
    (218, 2, JOINT, "pitches.2.width_a", 0, 1e-9),
    (219, 1, JOINT, "pitches.1.thickness_a", 0, 1e-9),
    (220, 1, JOINT, "pitches.1.width_c", 0, 1e-9),
    (221, 2, JOINT, "pitches.2.thickness_c", 0, 1e-9),
    (222, 2, JOINT, "bolts.2.diameter", 0, 1e-9),
    (222, 3, KNOWN, "bolts.3.diameter", 0, 1e-9),
    (223, 3, JOINT, "bolts.3.modulus", 0, 1e-9),
    (224, 1, JOINT, "bolts.1.poisson_ratio", -1e-9, 0),
    (224, 2, JOINT, "bolts.2.poisson_ratio", 0.5001, 0.5),
    (225, 2, JOINT, "bolts.2.restraint_a", -1e-9, 0),
    (226, 3, JOINT, "bolts.3.restraint_c", -1e-9, 0),
    (227, 1, JOINT, "bolts.1.thickness_a", 0, 1e-9),
    (228, 2, JOINT, "bolts.2.thickness_c", 0, 1e-9),
    (229, 3, JOINT, "bolts.3.support_a", 0, 1e-9),
    (230, 1, JOINT, "bolts.1.support_c", 0, 1e-9),
    *((231, i, BIG_MIDDLE, f"pitches.{i}.width_a", 7.999, 8) for i in (1, 2)),
    *((232, i, BIG_MIDDLE, f"pitches.{i}.width_c", 7.999, 8) for i in (1, 2)),
    *((233, 0, BIG_MIDDLE, f"pitches.{i}.length", 16, 16.001) for i in (1, 2)),
    (234, 2, AREAS, "bolts.2.shear_area_a", -1e-9, 0),
    (235, 3, AREAS, "bolts.3.shear_area_c", -1e-9, 0),
    # Equation 1.24 falls to zero at a width of 6.57.
    (301, 0, changed(JOINT, "pitches.1.length", 12.001), "pitches.1.width_a", 6.5, 6.6),
    (301, 0, JOINT, "plate_a.modulus", 1e-320, 1e-9),
    # Shear governs so stiff a support: η² is about k/GA, and η t is 709 near k = 4e10.
    (302, 0, JOINT, "bolts.2.support_c", 1e11, 1e10),
    # Bending governs so soft a support with no Aps: η⁴ is k/4EI, and η t is 709 at t = 60 400.
    (303, 0, SOFT, "bolts.2.thickness_a", 60700, 60100),
    (303, 0, JOINT, "bolts.2.thickness_c", 1e4, 1e3),
]
each_limit = pytest.mark.parametrize(
    ("number", "bolt", "deck", "path", "bad", "good"),
    LIMITS,
    ids=[f"{row[0]}-{row[3]}" for row in LIMITS],
)


def test_every_message_is_covered():
    published = {*range(101, 114), *range(201, 236), 301, 302, 303}
    assert set(CATALOGUE) == published == {row[0] for row in LIMITS} | {101, 201, 202, 203}


@each_limit
def test_each_side_of_a_limit(number, bolt, deck, path, bad, good):
    assert Message(number, bolt) in messages(changed(deck, path, bad))
    assert number not in numbers(changed(deck, path, good))


@pytest.mark.filterwarnings("ignore:k depends on", "ignore:the bolts' flexibilities are given")
@each_limit
def test_a_sweep_gives_the_same_status_and_warnings(number, bolt, deck, path, bad, good):
    table = a9812.sweep(deck, {path: [bad, good]}, threads=1)
    for row, value in enumerate((bad, good)):
        result = a9812.solve(changed(deck, path, value))
        assert table["status"][row] == result.status
        assert table["warnings"][row].split() == sorted({str(w.number) for w in result.warnings})
        assert np.isnan(table["flexibility"][row]) == bool(result.errors)


@each_limit
def test_a_message_prints_between_the_echo_and_the_ending(number, bolt, deck, path, bad, good):
    result = a9812.solve(read_deck(source_of(a9812.deck_text(changed(deck, path, bad)))))
    text = a9812.listing(result)
    echo, after = text.split(f"\n{'WARNING' if number < 200 else 'ERROR'} {number}\n", 1)
    assert "BOLT DATA" in echo
    assert Message(number, bolt).text in " ".join(after.split())
    assert ("RESULTS" in after) == (not result.errors)
    failed = "Computation terminated, no solution obtained.\n"
    assert after.endswith(
        failed if result.errors else "Computation completed, solution obtained.\n"
    )


@pytest.mark.parametrize(
    ("force", "length", "expected"),
    [("N", "", [101]), ("", "mm", [101]), ("N", "mm", []), ("", "", [])],
)
def test_101(force, length, expected):
    deck = replace(JOINT, force_unit=force, length_unit=length)
    assert numbers(deck) == expected
    assert a9812.sweep(deck, {"load": [1.0]})["warnings"][0].split() == list(map(str, expected))


@pytest.mark.parametrize(
    ("number", "line", "value"),
    [(201, 7, 0), (201, 7, 21), (202, 16, -1), (202, 16, 2), (203, 20, -1), (203, 20, 2)],
)
def test_201_to_203_print_after_the_titles_with_no_echo(number, line, value):
    lines = a9812.deck_text(JOINT).splitlines()
    lines[line - 1] = str(value)
    head, after = listing(read_deck(source_of("\n".join(lines)))).split(f"\nERROR {number}\n")
    assert head.split()[-4:] == ["First", "Second", "Third", "*" * 79]
    assert " ".join(after.split()) == CATALOGUE[number]


def test_every_failed_check_is_listed_in_order():
    deck = replace(joint(2, replace(BOLT, modulus=0)), load=0, length_unit="")
    assert messages(deck) == (Message(101), Message(204), Message(223, 1), Message(223, 2))
    assert a9812.solve(deck).status == 204


def test_warnings_on_effective_widths_apply_in_tension_only():
    deck = replace(
        JOINT,
        plate_a=replace(PLATE, length=5, width=8),
        plate_c=replace(PLATE, length=5, width=70),
        pitches=(replace(PITCH, width_a=8, width_c=70), PITCH),
    )
    assert numbers(deck) == [106, 108, 109, 111, 112, 112, 113, 113]
    assert numbers(replace(deck, load=-1000)) == []


def test_a_zero_length_skips_the_checks_on_its_section():
    plate = replace(PLATE, length=0, width=-1, thickness=-1)
    assert numbers(replace(JOINT, plate_a=plate, plate_c=plate)) == [102, 104]


def test_a_message_names_its_bolts_and_wraps_at_79_columns():
    assert (
        "\nERROR 231\n"
        "The width of plate A between bolts 2 and 3 is less than the diameter of bolt 2\n"
        "or bolt 3.\n"
    ) in listing(changed(JOINT, "pitches.2.width_a", 5))


@pytest.mark.parametrize(("path", "value", "status"), [("plate_a.length", 2, 0), ("load", 0, 1)])
def test_exit_status(cli, path, value, status):
    deck = changed(JOINT, path, value)
    done = cli(stdin=a9812.deck_text(deck).encode())
    assert (done.returncode, done.out.decode().splitlines()) == (status, listing(deck).splitlines())


@pytest.mark.parametrize("count", [1, 2, 20])
@pytest.mark.parametrize("bolt", [BOLT, KNOWN_BOLT, AREA_BOLT], ids=["default", "known", "areas"])
def test_the_listing_of_every_path_of_table_2_1(count, bolt):
    plates = (PLATE, LapPlate(70000, 0.3))
    units = (("N", "mm"), ("N", ""), ("", "mm"), ("", ""))
    for load, a, c, (force, length) in itertools.product((1000, -1000), plates, plates, units):
        deck = replace(joint(count, bolt), load=load, plate_a=a, plate_c=c)
        deck = replace(deck, force_unit=force, length_unit=length)
        assert read_deck(source_of(a9812.deck_text(deck))) == deck
        text, tension = listing(deck), load > 0
        printed = {
            "Width of length LA": a.length,
            "Width of length LC": c.length,
            " Between         Pitch": count > 1,
            "Given Flexibilities": bolt is KNOWN_BOLT,
            "Rotational Restraints": bolt is not KNOWN_BOLT,
            "Default value for area": bolt is BOLT,
            "3.500         4.500": bolt is AREA_BOLT,
            "Calculated Effective Widths": tension and (count > 1 or a.length or c.length),
            "Plate A before bolt 1": tension and a.length,
            "Plate C after bolt": tension and c.length,
            " Between      Calculated": tension and count > 1,
            "N/mm": force and length,
            "WARNING 101": bool(force) != bool(length),
            "Computation completed": True,
        }
        assert {k: k in text for k in printed} == {k: bool(v) for k, v in printed.items()}
        rows = [
            line.split() for line in text.split("(Both Plates)")[1].split("\n\n")[1].split("\n")
        ]
        assert [int(row[0]) for row in rows] == list(range(1, count + 1))
        # Four printed digits put each load within 5e-4 of itself.
        assert sum(float(row[1]) for row in rows) == pytest.approx(load, rel=5e-4)
