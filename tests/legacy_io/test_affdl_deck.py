"""Reading and writing the cards of the 1968 programs."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import a9812
from legacy_io.affdl.deck import card_values, rounded_values, write_deck
from tests.legacy_io.affdl_decks import (
    PROGRAMS,
    cards_for,
    deck_of,
    numbered,
    reading_of,
    retyped,
    with_field,
)
from tests.samples import INPUTS, ROOT

# Typed from the READ statements, not by our writer.
DOUBLER = """\
    1.
         7        12
    0.
 16000000. 10300000.
    2.
 0.101
      0.04       0.8       0.6
       0.9      0.05       1.4       1.1       0.1       2.5     0.002        2.
       0.9      0.05       1.4       1.1       0.1       2.5     0.002        2.
      100.
      100.
  1800.
    117500.     69700.
    117500.     69700.
      750.     1390.
      750.     1390.
""".splitlines()
STACKED_DOUBLER = """\
         7        12
    1.
    9.
      5000.      6000.
    1.
  1800.
       0.9   470000.  2470000.  1230000.  3100000.                  2.
""".splitlines()
IMPLIED = with_field(DOUBLER, 8, 10, "       500")


def read(lines, **options):
    reading = reading_of(lines, **options)
    assert reading.fault is None
    return reading.records, "\n".join(reading.notices)


def with_card(cards, line, text):
    return [*cards[: line - 1], text, *cards[line:]]


def test_each_field_goes_to_its_place():
    assert read(DOUBLER) == ([deck_of("doubler")], "")
    assert read(STACKED_DOUBLER) == ([deck_of("stacked-doubler", 1)], "")


def test_implied_decimals():
    records, notices = read(IMPLIED)
    assert records == [deck_of("doubler")]
    assert "'500' has no point, so F10.4 reads the thickness of the doubler" in notices
    assert "give --cards fixed or --cards free" in notices
    assert "--cards" not in read(IMPLIED, cards="fixed")[1]
    assert read(IMPLIED, cards="free")[0][0].rows[0].doubler_thickness == 500


def test_trailing_blanks_are_not_zeros():
    records, notices = read(with_card(DOUBLER, 12, "1800"))
    assert records == [deck_of("doubler")]
    assert "FORTRAN IV read them as zeros" in notices


def test_a_blank_card_is_zero():
    (deck,), notices = read(with_card(with_card(DOUBLER, 3, ""), 10, ""))
    assert (deck.residual_flag, deck.rows[0].shear_flow, notices) == (0, 0, "")


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("separator", [" ", "   ", ",", ", ", "\t", ";"])
def test_free_format(program, separator):
    cards = retyped(cards_for(program, problems=2), separator)
    assert read(cards) == ([deck_of(program)] * 2, "")
    assert read(numbered(cards[:5]) + cards[5:]) == ([deck_of(program)] * 2, "")


@pytest.mark.parametrize("program", PROGRAMS)
def test_free_format_has_no_implied_decimals(program):
    cards = [card.replace(". ", " ").removesuffix(".") for card in retyped(cards_for(program))]
    assert read(cards) == ([deck_of(program)], "")


@pytest.mark.parametrize("prefix", ["000", "DBL"])
@pytest.mark.parametrize("program", PROGRAMS)
def test_sequence_numbers(program, prefix):
    assert read(numbered(cards_for(program), prefix)) == ([deck_of(program)], "")


def test_a_retyped_example():
    starter = ROOT / "a9812" / "starters" / "stacked_splice.dat"
    assert a9812.read(INPUTS / "retyped_stacked_splice.dat") == a9812.read(starter)


def test_an_indented_count_does_not_hide_that_a_deck_is_retyped():
    cards = ["        1", *retyped(DOUBLER)[1:]]
    assert read(cards) == ([deck_of("doubler")], "")


def test_everyday_cutoffs_are_not_taken_for_one_number():
    (deck,), notices = read(with_card(retyped(DOUBLER), 15, "300 450"))
    assert (deck.rows[0].cutoffs, notices) == ((300, 450), "")


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("indent", [4, 8])
def test_an_indented_deck(program, indent):
    assert read([" " * indent + card for card in cards_for(program)])[0] == [deck_of(program)]


def test_a_deck_moved_one_column_to_the_right():
    assert read([" " + card for card in DOUBLER]) == ([deck_of("doubler")], "")


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("delimiter", ",;\t")
def test_saved_from_a_spreadsheet(program, delimiter):
    cards = [delimiter.join((card.split() + [""] * 8)[:8]) for card in cards_for(program)]
    assert read(cards) == ([deck_of(program)], "")


def test_a_remark_does_not_make_a_deck_free_format():
    cards = with_field(cards_for("doubler", problems=2), 8, 10, "        -1")
    assert "must be positive" in str(reading_of([*cards, "END OF A RUN"]).fault)


def test_a_wide_retyped_card_keeps_its_last_value():
    cards = with_card(retyped(DOUBLER), 15, f"{'750.':74}1390.")
    assert read(cards) == ([deck_of("doubler")], "")


@pytest.mark.parametrize(
    ("cards", "notice"),
    [
        (with_card(DOUBLER, 12, "    18000."), "load card ends at column 7"),
        (with_card(DOUBLER, 13, "    1175 01.   69700."), "whole deck was read free-format"),
        (with_card(DOUBLER, 13, "       117500."), "was read as '1175' and '00.'"),
        (with_card(IMPLIED, 2, "7 12"), "seems to be in columns, with implied decimals"),
        (with_card(retyped(DOUBLER), 7, "0.04\t\t0.6"), "seems to leave a field blank"),
        (with_card(retyped(DOUBLER), 7, f"{'0.04':20}0.6"), "seems to leave a field blank"),
        (with_card(retyped(DOUBLER), 13, "700,500"), "'700,500' was read as two numbers"),
        (with_card(retyped(DOUBLER), 13, "700 500"), "'700 500' was read as two numbers"),
        (with_card(retyped(DOUBLER), 15, "1 390"), "'1 390' was read as two numbers"),
        (with_card(retyped(DOUBLER), 15, f"{'750':74}1390"), "taken for a sequence number"),
        ([*DOUBLER, *DOUBLER[1:]], "the rest was not read"),
    ],
)
def test_a_doubtful_reading_is_never_silent(cards, notice):
    assert notice in "\n".join(reading_of(cards).notices)


@pytest.mark.parametrize(
    "card",
    [
        *("117,500 69,700", "117500,5;69700,5", "1,175E5 6,97E4", "100 000", "117\u202f500"),
        *("117 500", "117,500", "117 500.", "117500 69 700"),
    ],
)
def test_separators_inside_the_numbers_of_a_short_card(card):
    fault = reading_of(with_card(retyped(DOUBLER), 13, card)).fault
    assert "slope card of row 1" in str(fault)
    assert "decimal comma" in str(fault)


def test_a_later_typing_slip_does_not_change_an_earlier_problem():
    reading = reading_of(["    2.", *IMPLIED[1:], *with_card(DOUBLER, 12, "  18OO.")[1:]])
    assert reading.records == [deck_of("doubler")]
    assert "problem 2, load card, columns 1 to 7" in str(reading.fault)


@pytest.mark.parametrize("retype", [list, retyped])
@pytest.mark.parametrize(
    ("line", "start", "text", "complaint"),
    [
        (1, 0, "    0.", "problems card: expected the number of problems, from 1"),
        (1, 0, "10001.", "limit of 10,000"),
        (4, 0, "        0.", "moduli card: the modulus of the doubler (XED) must be positive"),
        (4, 10, "       -1.", "moduli card: the modulus of the base (XES) must be positive"),
        (5, 0, "   2.5", "rows card: expected the number of rows (XN), a whole number"),
        (5, 0, " 2001.", "rows card: expected the number of rows (XN), from 1 to the limit of 2,"),
        (6, 0, "  -0.1", "density card: the density (XW) must not be negative"),
        (8, 10, "        0.", "row 1: the thickness of the doubler (XDT) must be positive"),
        (8, 20, "       -1.", "row 1: the width of the doubler (XWD) must be positive"),
        (8, 30, "        0.", "row 1: the pitch (XLU) must be positive"),
        (8, 40, "        0.", "row 1: the thickness of the base (XTS) must be positive"),
        (8, 50, "        0.", "row 1: the width of the base (XWS) must be positive"),
        (9, 60, "    -0.002", "station card of row 2: the gap (XS) must not be negative"),
        (9, 70, "        0.", "row 2: the number of fasteners (XNR) must be positive"),
        (9, 10, "      O.05", "expected the thickness of the doubler (XDT), found 'O.05'"),
        (12, 0, "    nan", "expected the applied load, found 'nan'"),
        (14, 11, "         0.", "slope card of row 2: slope 2 must be positive"),
        (15, 0, "        0.", "cut-off card of row 1: cut-off 1 must be positive"),
        (16, 10, "      750.", "cut-off card of row 2: cut-off 2 must be above"),
    ],
)
def test_refusals_name_card_and_field(retype, line, start, text, complaint):
    fault = reading_of(retype(with_field(DOUBLER, line, start, text))).fault
    assert complaint in str(fault)
    assert fault.line == line


@pytest.mark.parametrize(
    ("start", "name"), [(10, "XKA"), (20, "XKD1"), (30, "XKD2"), (40, "XKS"), (60, "XNR")]
)
def test_stacked_refusals(start, name):
    fault = reading_of(with_field(cards_for("stacked-splice"), 7, start, "        0.")).fault
    assert "station card of row 1" in str(fault)
    assert f"({name}) must be positive" in str(fault)


def test_the_first_problems_card_of_a_stacked_doubler_governs():
    cards = with_card(STACKED_DOUBLER, 2, "    2.") + with_card(STACKED_DOUBLER, 2, "")
    assert read(cards) == ([deck_of("stacked-doubler", 1)] * 2, "")


@pytest.mark.parametrize("program", ["doubler", "splice"])
def test_unloading_cards_come_only_when_flagged(program):
    plain = deck_of(program)
    rows = tuple(replace(row, unloading_slopes=(9e4,)) for row in plain.rows)
    decks = [replace(plain, residual_flag=1, rows=rows), plain]
    assert read(write_deck(decks).splitlines()) == (decks, "")


@settings(max_examples=100)
@given(st.sampled_from(PROGRAMS), st.lists(st.floats(1e-7, 1e11), min_size=9, max_size=9))
def test_a_written_deck_reads_back_as_its_rounded_values(program, sizes):
    deck = deck_of(program, load=-sizes.pop())
    names = [name for name, value in vars(deck.rows[0]).items() if isinstance(value, float)]
    deck = replace(deck, rows=(replace(deck.rows[0], **dict(zip(names, sizes, strict=False))),))
    (back,), notices = read(write_deck([deck]).splitlines())
    assert (type(back), notices) == (type(deck), "")
    assert card_values(back) == card_values(deck) | rounded_values(deck)
    # Seven columns hold a sign, an exponent and at least two digits.
    assert card_values(back) == pytest.approx(card_values(deck), rel=0.05)


def test_one_deck_is_for_one_program():
    with pytest.raises(a9812.InputError, match="same program"):
        write_deck([deck_of("doubler"), deck_of("splice")])
