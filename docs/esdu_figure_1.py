"""Redraws Figure 1 of ESDU 98012: the flexibility of a bolt in one plate. Units are kN and mm.

python docs/esdu_figure_1.py figure_1.png
"""

import sys

import numpy as np
from matplotlib.figure import Figure

import a9812

BOLTS = {6.35: 22.0, 12.7: 44.0}  # diameter: the plate's support, k
RESTRAINTS = {0.0: ("0", "-"), 1e3: ("10³", "--"), 1e4: ("10⁴", "-."), 1e18: ("10¹⁸", ":")}


def flexibility(diameter, restraint, thickness):
    plate = a9812.LapPlate(modulus=68.8, poisson_ratio=0.33, length=100, width=40, thickness=10)
    both = {"thickness": thickness, "support": BOLTS[diameter], "restraint": restraint}
    sides = {f"{name}_{side}": value for name, value in both.items() for side in "ac"}
    bolt = a9812.Bolt(diameter=diameter, modulus=200, poisson_ratio=0.29, **sides)
    deck = a9812.LapDeck(load=1, plate_a=plate, plate_c=plate, pitches=(), bolts=(bolt,))
    return a9812.solve(deck).bolts[0].flexibility_a


def draw():
    ax = Figure((7, 4.5), layout="constrained").add_subplot()
    thicknesses = np.linspace(0.5, 25, 99).tolist()
    for diameter, colour in zip(BOLTS, ("#16324f", "#b4500f"), strict=True):
        for restraint, (name, dashes) in RESTRAINTS.items():
            values = [flexibility(diameter, restraint, t) for t in thicknesses]
            label = f"λ = {name} kN mm/rad" if diameter == min(BOLTS) else None
            ax.plot(thicknesses, values, dashes, color=colour, linewidth=1.2, label=label)
        ax.text(24.8, values[-1] + 0.001, f"D = {diameter} mm", ha="right")
    ax.set(xlim=(0, 25), ylim=(0, 0.03), xlabel="Plate thickness, t (mm)")
    ax.set(ylabel="Flexibility in one plate, $f_b$ (mm/kN)", title="ESDU 98012, Figure 1, redrawn")
    ax.grid(color="#e4e4e4")
    ax.legend()
    return ax.figure


if __name__ == "__main__":
    draw().savefig(sys.argv[1] if len(sys.argv) > 1 else "figure_1.png", dpi=150)
