"""The layout of an A9812 listing: ESDU 98012, Sections 2.4, 2.5.1.2 and 2.5.2.2.

The sections for given flexibilities and given Aps are not published. They follow the look of
the others.
"""

from __future__ import annotations

from legacy_io.esdu.messages import COMPLETED, TERMINATED
from legacy_io.layout import Section

WIDTH = 79
_STARS = "*" * WIDTH


def _quantity(label: str, path: str, unit: str = "", indent: int = 2, width: int = 36) -> str:
    """`label = value unit`, with the equals sign in the listing's usual column."""
    printed = len(label.replace("{count:I3}", "123"))
    line = f"{' ' * indent}{label}{' ' * (width - printed)}={{{path}:G13.4}}"
    return f"{line} {{unit.{unit}:A11}}" if unit else line


def _row(start: str, item: str, first_width: int, *names: str) -> str:
    widths = [first_width] + [14] * (len(names) - 1)
    return start + "".join(f"{{{item}.#.{n}:G{w}.4}}" for n, w in zip(names, widths, strict=True))


def _units(indent: int, *units: str) -> str:
    return " " * indent + "   ".join(f"{{unit.{unit}:A11}}" for unit in units)


def _underlined(title: str, mark: str) -> tuple[str, str]:
    return title, mark * len(title)


def _material(plate: str) -> tuple[str, str]:
    return (
        _quantity("Modulus of elasticity", f"deck.{plate}.modulus", "stress"),
        _quantity("Poisson`s ratio", f"deck.{plate}.poisson_ratio"),
    )


_BETWEEN = "{#:I2} and{#+1:I3}"

HEADER = (
    Section(
        _STARS,
        "ESDU International plc",
        "Program A9812",
        "",
        "ESDUpac Number:    A9812v10",
        "ESDUpac Title:     Flexibility of, and load distribution in,",
        "                   multi-bolt lap joints subject to in-plane axial loads",
        "Data Item Number:  98012",
        "Data Item Title:   Flexibility of, and load distribution in,",
        "                   multi-bolt lap joints subject to in-plane axial loads",
        "ESDUpac Version:   1.0 October 2001",
        "",
        "(See Data Item for full input/output specification and interpretation.)",
        _STARS,
        "{deck.titles.1:A75}",
        "{deck.titles.2:A75}",
        "{deck.titles.3:A75}",
        _STARS,
    ),
)

ECHO = (
    Section(
        *_underlined("INPUT DATA", "="),
        "Unit of force  {deck.force_unit:A3}",
        "Unit of length {deck.length_unit:A3}",
        "",
        _quantity("Applied load (tensile +ve, comp. -ve)", "deck.load", "force", 0, 38),
        "",
        "MATERIAL PROPERTIES OF PLATE A (commences before bolt 1  )",
        *_material("plate_a"),
        "",
        "MATERIAL PROPERTIES OF PLATE C (extends beyond bolt{count:I3})",
        *_material("plate_c"),
        "",
        *_underlined("JOINT GEOMETRY", "="),
        "Before bolt number 1",
        _quantity("Length LA to bolt 1", "deck.plate_a.length", "length"),
    ),
    Section(
        _quantity("Width of length LA", "deck.plate_a.width", "length"),
        _quantity("Thickness of length LA", "deck.plate_a.thickness", "length"),
        when="deck.plate_a.width",
    ),
    Section(
        "",
        " Between         Pitch              Plate A                     Plate C",
        "  Bolts                        Width       Thickness       Width       Thickness",
        _units(17, *["length"] * 5),
        "",
        _row(
            _BETWEEN,
            "deck.pitches",
            17,
            *("length", "width_a", "thickness_a", "width_c", "thickness_c"),
        ),
        when="deck.pitches.1.length",
    ),
    Section(
        "",
        "After bolt number{count:I3}",
        _quantity("Length LC after bolt{count:I3}", "deck.plate_c.length", "length"),
    ),
    Section(
        _quantity("Width of length LC from bolt{count:I3}", "deck.plate_c.width", "length"),
        _quantity("Thickness of length LC from bolt{count:I3}", "deck.plate_c.thickness", "length"),
        when="deck.plate_c.width",
    ),
    Section("", *_underlined("BOLT DATA", "=")),
    Section(
        *_underlined("Diameters and Given Flexibilities", "-"),
        "  Bolt      Diameter     Flexibility   Flexibility",
        " Number                  in Plate A    in Plate C",
        _units(13, "length", "flexibility", "flexibility"),
        "",
        _row("{#:I5}", "deck.bolts", 17, "diameter", "flexibility_a", "flexibility_c"),
        when="deck.bolts.1.flexibility_a",
    ),
    Section(
        *_underlined("Mechanical Properties and Plate Thicknesses", "-"),
        "  Bolt      Diameter       Modulus     Poisson`s      Thickness Under Bolt",
        " Number                      of          Ratio        Plate A       Plate C",
        "                          Elasticity",
        _units(13, "length", "stress") + _units(16, "length", "length"),
        "",
        _row(
            "{#:I5}",
            "deck.bolts",
            17,
            *("diameter", "modulus", "poisson_ratio", "thickness_a", "thickness_c"),
        ),
        "",
        *_underlined("Effective Stiffnesses and Rotational Restraints", "-"),
        "  Bolt         Effective Stiffness      Head Rotational Restraints",
        " Number          Supporting Bolt",
        "               Plate A       Plate C    Plate A end   Plate C end",
        _units(14, "stress", "stress") + _units(1, "restraint", "restraint"),
        "",
        _row("{#:I5}", "deck.bolts", 17, "support_a", "support_c", "restraint_a", "restraint_c"),
        when="deck.bolts.1.modulus",
    ),
    Section(
        "",
        "Default value for area of plates supporting the bolts",
        "has been selected, that is, area Aps  = 0.1Db*Db  {unit.area:A11}",
        when="default_area",
    ),
    Section(
        "",
        *_underlined("Areas of Plates Supporting the Bolts, Aps", "-"),
        "  Bolt       Plate A       Plate C",
        " Number" + _units(6, "area", "area"),
        "",
        _row("{#:I5}", "deck.bolts", 17, "shear_area_a", "shear_area_c"),
        when="deck.bolts.1.shear_area_a",
    ),
)

RESULTS = (
    Section("=" * WIDTH, *_underlined("RESULTS", "=")),
    Section("", *_underlined("Calculated Effective Widths of Plates", "-"), when="widths"),
    Section(
        "",
        _quantity("Plate A before bolt 1, length LA", "effective_width_a", "length", 0),
        when="effective_width_a",
    ),
    Section(
        "",
        " Between      Calculated Effective Width",
        "  bolts         Plate A       Plate C",
        _units(17, "length", "length"),
        "",
        _row(_BETWEEN, "pitches", 17, "effective_width_a", "effective_width_c"),
        when="pitches.1.effective_width_a",
    ),
    Section(
        "",
        _quantity("Plate C after bolt{count:I3}, length LC", "effective_width_c", "length", 0),
        when="effective_width_c",
    ),
    Section(
        "",
        *_underlined("Bolt Loads and Flexibilities", "-"),
        "  Bolt      Load       Flexibility   Flexibility       Total ",
        " Number                    in            in         Flexibility ",
        "                         Plate A       Plate C     (Both Plates) ",
        _units(12, "force") + _units(2, *["flexibility"] * 3),
        "",
        _row("{#:I4}", "bolts", 16, "load", "flexibility_a", "flexibility_c", "flexibility"),
        "",
        *_underlined(
            "Total Joint Stiffness, Flexibility and Extension Between Reference Points", "-"
        ),
        _quantity("Stiffness", "stiffness", "stiffness"),
        _quantity("Flexibility", "flexibility", "flexibility"),
        _quantity("Extension under applied load", "extension", "length"),
        _STARS,
        COMPLETED,
    ),
)

NO_SOLUTION = (Section(_STARS, TERMINATED),)
