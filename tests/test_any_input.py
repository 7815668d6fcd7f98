"""Any bytes give a finite result or a located error. tests/fuzz makes the same checks at length."""

import random
import re
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.any_input import READERS, spoiled


@pytest.mark.parametrize(("reader", "tries"), [("decks", 600), ("listings", 150), ("sweeps", 300)])
def test_spoiled_files(reader, tries):
    check, samples = READERS[reader]
    good, chance, statuses = samples(), random.Random(9812), Counter()
    assert 2 not in map(check, good)
    for _ in range(tries):
        data = chance.choice(good)
        for _ in range(chance.randint(1, 2)):
            data = spoiled(data, chance)
        statuses[check(data)] += 1
    assert min(statuses[0], statuses[2]) > tries / 20  # both paths were really taken


@settings(max_examples=100)
@given(st.binary() | st.text().map(str.encode))
def test_any_bytes(data):
    assert [check(data) for check, _ in READERS.values()] == [2, 2, 2]


@pytest.mark.parametrize(
    ("sample", "old", "new", "status"),
    [
        (0, rb"(After bolt number) +1", rb"\1 5.E-324", 1),  # the relative difference overflows
        (4, rb"(CASE NO.=) *\d+", rb"\1 99999999999999999999", 2),  # no card can hold it
    ],
)
def test_listings_that_the_fuzzer_found(sample, old, new, status):
    check, samples = READERS["listings"]
    assert check(re.sub(old, new, samples()[sample])) == status
