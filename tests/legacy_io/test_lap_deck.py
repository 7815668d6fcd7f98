"""Lap decks as people save and mistype them."""

import unicodedata

import pytest

import a9812
from legacy_io.decoding import decode
from legacy_io.esdu.deck import read_deck
from legacy_io.sheets import strip_sheet_padding
from tests.samples import EXAMPLE_1, INPUTS, listing_of, source_of

TEXT = EXAMPLE_1.read_text(encoding="ascii")
LINES = TEXT.splitlines()


def with_line(number, text):
    return "\n".join([*LINES[: number - 1], text, *LINES[number:]]) + "\n"


def as_sheet(lines, delimiter):
    rows = [[line] for line in lines[:5]] + [line.split() for line in lines[5:]]
    source = source_of("\n".join(delimiter.join(row + [""] * (9 - len(row))) for row in rows))
    strip_sheet_padding(source)
    return source


@pytest.mark.parametrize(
    "name", ["notepad_utf16.dat", "fortran_numbers.dat", "annotated.dat", "spreadsheet.csv"]
)
def test_saved_forms_give_the_same_listing_and_no_notice(cli, name):
    done = cli(INPUTS / name, "--newline", "lf")
    assert (done.returncode, done.out.decode(), done.err) == (0, listing_of(EXAMPLE_1), "")


def test_a_dos_file_keeps_its_title():
    with pytest.warns(a9812.InputNotice, match="read as cp1252"):
        lines = listing_of(INPUTS / "dos_editor.dat").splitlines()
    pairs = zip(lines, listing_of(EXAMPLE_1).splitlines(), strict=True)
    assert [new for new, old in pairs if new != old] == ["Träger 6 mm, 20 °C".ljust(75)]


@pytest.mark.parametrize(
    ("name", "line", "cause"),
    [
        ("decimal_comma.dat", 8, "decimal comma"),
        ("fraction.dat", 10, "the fraction '3/16'"),
        ("titles_dropped.dat", 4, "starts with three title lines and two unit lines"),
    ],
)
def test_decks_that_fortran_would_misread_are_refused(cli, name, line, cause):
    done = cli(INPUTS / name)
    assert (done.returncode, done.out) == (2, b"")
    assert f"{name}:{line}: " in done.err
    assert cause in done.err


def test_an_error_shows_its_place(cli, tmp_path):
    (tmp_path / "joint.dat").write_text(TEXT.replace("0.29", "O.29"), encoding="ascii")
    done = cli("joint.dat")
    assert (done.returncode, done.out) == (2, b"")
    assert done.err.splitlines() == [
        "joint.dat:15: entry 9, bolt 1: expected the Poisson's ratio of the bolt, found 'O.29'",
        "    6       207000  O.29    5       5       60500   60500   1E+18   1E+18",
        "                    ^^^^",
    ]


def test_long_text_is_cut_with_a_notice():
    source = source_of("\n".join(["x" * 73, "y" * 72, "", "kips", "in", *LINES[5:]]))
    deck = read_deck(source)
    assert (deck.titles, deck.force_unit) == (("x" * 72, "y" * 72, ""), "kip")
    assert [notice.split(":")[1] for notice in source.notices] == ["1", "4"]


@pytest.mark.parametrize("kept", range(len(LINES)))
def test_every_truncated_deck_is_refused(kept):
    with pytest.raises(a9812.InputError, match=r"is empty|ends before|end of the file"):
        read_deck(source_of("\n".join(LINES[:kept])))


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(encoding, newline):
    text = with_line(1, "Träger, 20 °C")
    assert decode(text.replace("\n", newline).encode(encoding), "x").lines == text.splitlines()


def test_a_decomposed_accent_takes_one_column():
    source = source_of(with_line(1, unicodedata.normalize("NFD", "é" * 72)))
    assert (read_deck(source).titles[0], source.notices) == ("é" * 72, [])


@pytest.mark.parametrize(
    ("data", "cause"), [(b"PK\x03\x04", "workbook"), (b"title\nab\0cd\n" * 9, "zero bytes")]
)
def test_files_that_are_not_text(data, cause):
    with pytest.raises(a9812.InputError, match=cause):
        decode(data, "joint.dat")


@pytest.mark.parametrize("delimiter", [";", "\t"])
def test_sheets_with_other_delimiters(delimiter):
    source = as_sheet(LINES, delimiter)
    assert (read_deck(source), source.notices) == (a9812.read(EXAMPLE_1), [])


def test_a_sheet_with_decimal_commas_is_refused():
    with pytest.raises(a9812.InputError, match=r":8: .*decimal comma"):
        read_deck(as_sheet(TEXT.replace(".", ",").splitlines(), ";"))
