"""The messages of ESDUpac A9812, in its words: ESDU 98012, Tables 2.2 to 2.4."""

from __future__ import annotations

from dataclasses import dataclass

COMPLETED = "Computation completed, solution obtained."
TERMINATED = "Computation terminated, no solution obtained."

FIRST_ERROR = 201
ERRORS_WITHOUT_ECHO = (201, 202, 203)  # Section 2.4.4

_TOO_SMALL = (
    "the bolt diameter is less than 0.1 of the plate width and the calculated effective width of "
    "the plate is out of range, see Section 1.4.1.4 of the Data Item."
)
_TOO_LARGE = (
    "the bolt diameter is greater than 0.6 of the plate width and the calculated effective width "
    "is out of range, see Section 1.4.1.4 of the Data Item."
)
_BELOW_LINF = "is less than linf (see the definition of linf in the Data Item)."
_RATIO_OUTSIDE = (
    "is outside the range 0.1 to 0.6 for which the equation for calculating the effective width "
    "of the plate is applicable."
)
_POISSON_RANGE = "should be in the range 0 to 0.5 inclusive."
_TOO_NARROW = "between bolts {i} and {j} is less than the diameter of bolt {i} or bolt {j}."
_RESTRAINT = "The rotational stiffness of the nut or head of bolt {i} in plate"
_SHEAR_AREA = "The effective area over which shear acts in plate"
_EXPONENT = (
    "Calculation failed. Exponentiation attempted which would exceed machine limit. "
    "A possible cause is an abnormally large value"
)

# {i} is a bolt's number and {j} the next.
CATALOGUE = {
    101: "Only one of the two units, force or length, has been specified. "
    "Therefore no units are appended throughout the output.",
    102: "The length LA is less than the radius of the first bolt.",
    103: "The width of the length LA is less than the diameter of the first bolt.",
    104: "The length LC is less than the radius of the last bolt.",
    105: "The width of the length LC is less than the diameter of the last bolt.",
    106: f"The length LA {_BELOW_LINF}",
    107: f"For the length LA, {_TOO_SMALL}",
    108: f"For the length LA, {_TOO_LARGE}",
    109: f"For the length LC, {_TOO_SMALL}",
    110: f"For the length LC, {_TOO_LARGE}",
    111: f"The length LC {_BELOW_LINF}",
    112: "The ratio of the diameter of bolt {i} to the width of plate A " + _RATIO_OUTSIDE,
    113: "The ratio of the diameter of bolt {i} to the width of plate C " + _RATIO_OUTSIDE,
    201: "The number of bolts specified should be in the range 1 to 20 inclusive.",
    202: "The number indicating whether bolt flexibilities are known or are to be calculated "
    "should be either 0 or 1.",
    203: "The number indicating whether Aps is to be taken at its default value or whether "
    "values are to be supplied should be either 0 or 1.",
    204: "The applied load should not be zero.",
    205: "The modulus of elasticity of plate A should be positive.",
    206: f"The Poisson's ratio of plate A {_POISSON_RANGE}",
    207: "The length LA should not be negative.",
    208: "The width of the length LA should be positive.",
    209: "The thickness of the length LA should be positive.",
    210: "The modulus of elasticity of plate C should be positive.",
    211: f"The Poisson's ratio of plate C {_POISSON_RANGE}",
    212: "The length LC should not be negative.",
    213: "The width of the length LC should be positive.",
    214: "The thickness of the length LC should be positive.",
    215: "The flexibility of bolt {i} in plate A should be positive.",
    216: "The flexibility of bolt {i} in plate C should be positive.",
    217: "The pitch between bolts {i} and {j} is less than the sum of the radii of the "
    "adjacent bolts.",
    218: "The width of plate A between bolts {i} and {j} should be positive.",
    219: "The thickness of plate A between bolts {i} and {j} should be positive.",
    220: "The width of plate C between bolts {i} and {j} should be positive.",
    221: "The thickness of plate C between bolts {i} and {j} should be positive.",
    222: "The diameter of bolt {i} should be positive.",
    223: "The modulus of elasticity of bolt {i} should be positive.",
    224: "The Poisson's ratio of bolt {i} " + _POISSON_RANGE,
    225: f"{_RESTRAINT} A should not be negative.",
    226: f"{_RESTRAINT} C should not be negative.",
    227: "The thickness of plate A under bolt {i} should be positive.",
    228: "The thickness of plate C under bolt {i} should be positive.",
    229: "The effective stiffness of plate supporting bolt {i} in plate A should be positive.",
    230: "The effective stiffness of plate supporting bolt {i} in plate C should be positive.",
    231: f"The width of plate A {_TOO_NARROW}",
    232: f"The width of plate C {_TOO_NARROW}",
    233: "One of the bolt diameters is greater than or equal to half the pitch to an "
    "adjacent bolt.",
    234: _SHEAR_AREA + " A for bolt {i} should not be negative.",
    235: _SHEAR_AREA + " C for bolt {i} should not be negative.",
    301: "Calculation failed. Attempted division by near zero in solution of equations for "
    "either a bolt flexibility or the overall joint flexibility. Check input data.",
    302: f"{_EXPONENT} for the effective stiffness of the plate supporting the bolts. "
    "Check input data.",
    303: f"{_EXPONENT} of plate thickness. Check input data.",
}


@dataclass(frozen=True)
class Message:
    """A warning or an error. `bolt` is the bolt that its text names first, or 0."""

    number: int
    bolt: int = 0

    @property
    def text(self) -> str:
        return CATALOGUE[self.number].format(i=self.bolt, j=self.bolt + 1)

    @property
    def heading(self) -> str:
        return f"{'WARNING' if self.number < FIRST_ERROR else 'ERROR'} {self.number}"

    def __str__(self) -> str:
        return f"{self.heading}: {self.text}"


def names_a_bolt(number: int) -> bool:
    return "{i}" in CATALOGUE[number]
