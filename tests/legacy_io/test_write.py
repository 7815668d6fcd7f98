"""Output editing, where no compiler is at hand or where we differ from gfortran on purpose."""

import math

import pytest

from legacy_io.fortran.write import edit


@pytest.mark.parametrize(
    ("descriptor", "value", "text"),
    [
        ("G10.4", 0.33, " .3300    "),
        ("G10.4", 0.015, " .1500E-01"),
        ("G10.4", 1e18, " .1000E+19"),
        ("G10.4", 9.9994, " 9.999    "),
        ("G10.4", 9.9995, " 10.00    "),
        ("G10.4", 9999.4, " 9999.    "),
        ("G10.4", 9999.5, " .1000E+05"),
        ("G10.4", 0.099996, " .1000    "),
        ("G10.4", -0.0, "  .000    "),
        ("G10.4", 1e-101, " .1000-100"),
        ("F6.0", -0.0, "    0."),
        ("F6.0", 9.57, "   10."),
        ("F6.0", 99999.5, "******"),
        ("F6.3", -0.25, "-0.250"),
        ("F5.3", -0.25, "-.250"),
        ("F6.4", 0.1, "0.1000"),
        ("F6.3", math.nan, "******"),
        ("G10.4", math.inf, "**********"),
        ("I3", -99, "-99"),
        ("I3", -100, "***"),
        ("A3", "kips", "kip"),
        ("A3", "N", "N  "),
    ],
)
def test_edit(descriptor, value, text):
    assert edit(descriptor, value) == text
