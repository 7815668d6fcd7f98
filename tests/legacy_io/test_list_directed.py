"""The rules of list-directed reading, and the misreads that must not be silent."""

import pytest

from legacy_io.fortran.list_directed import ListReader
from legacy_io.source import InputError
from tests.samples import source_of


def read(text):
    source = source_of(text)
    reader = ListReader(source)
    values = [field.value for field in reader.read("entry 5", ["the width", "the thickness"])]
    reader.finish()
    return values, source.notices


@pytest.mark.parametrize(
    ("text", "values"),
    [
        *((f"15{gap}5", [15, 5]) for gap in (" ", "\t", ",", " , ", ";", "\u00a0")),
        ("\n  \n15 5\n\n", [15, 5]),
        ("15 5 width, thickness (was 3/16)", [15, 5]),
        ("15 5 D1 is 6", [15, 5]),
        ("15 5 / a remark", [15, 5]),
        ("15,5,,,", [15, 5]),
        ("15 5\r\n\x1a", [15, 5]),
        ("2*5.0", [5, 5]),
        ("1D3 1.5+3", [1000, 1500]),
        (".5 -5.", [0.5, -5]),
        ("+1e-2 \u22122", [0.01, -2]),
    ],
)
def test_read_with_no_notice(text, values):
    assert read(text) == (values, [])


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("5 5 7", 1, "entry 5 takes 2 value(s)"),
        ("5.0,5,7", 1, "entry 5 takes 2 value(s)"),
        ("3*5", 1, "entry 5 takes 2 value(s)"),
        ("5\n\n5", 1, "read on to line 3"),
        ("5,\n5", 1, "read on to line 2"),
        ("5 5\n\n7", 3, "the deck ended on line 1"),
        ("5 5 E+3", 1, "'E+3' was ignored"),
        ("5 5 e3", 1, "'e3' was ignored"),
        ("5 5 x 10^3", 1, "'x 10^3' was ignored"),
        ("5 5 ½", 1, "'½' was ignored"),
    ],
)
def test_read_as_fortran_reads_with_a_notice(text, line, words):
    values, (notice,) = read(text)
    assert values == [5, 5]
    assert notice.startswith(f"joint.dat:{line}: notice: ")
    assert words in notice


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (",5", "expected the width, found no value"),
        ("15,,5", "expected the thickness, found no value"),
        ("2*", "a repeat count with no value"),
        ("0*5 5", "found '0*5'"),
        ("9999999999*5", "above the limit"),
        ("15 /", "expected the thickness, found '/'"),
        ("1/4 5", "the fraction '1/4'"),
        ("15 1/4", "the fraction '1/4'"),
        ("15 1 1/4", "the fraction '1/4'"),
        ("15 nan", "not a finite number"),
        ("-Inf 5", "not a finite number"),
        ("15 1E999", "too large or too small"),
        ("15 1E-999", "too large or too small"),
        ("15 5mm", "found '5mm'"),
        ("15 1_000", "thousands separators"),
        ("200000 0,3", "'0,3' has a decimal comma"),
        ("15,5 5", "'15,5' has a decimal comma"),
        ("15;1,5E+3", "'1,5E+3' has a decimal comma"),
        ("200,000 0.3", "thousands separator"),
        ("200 000 0.3", "thousands separator"),
    ],
)
def test_refused(text, words):
    with pytest.raises(InputError, match=r"^joint\.dat:1: entry 5: ") as caught:
        read(text)
    assert words in str(caught.value)


def test_the_end_of_the_file_names_the_missing_value():
    with pytest.raises(InputError, match=r":2: .* the thickness, found the end of the file"):
        read("15\n")


@pytest.mark.parametrize("text", ["3", "3.", "3.0", "+3"])
def test_a_count_may_have_a_point(text):
    assert ListReader(source_of(text)).read_count("entry 4", "the number of bolts") == 3


def test_a_count_must_be_whole():
    with pytest.raises(InputError, match=r"a whole number, found '2\.5'"):
        ListReader(source_of("2.5")).read_count("entry 4", "the number of bolts")
