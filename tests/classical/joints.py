"""Joints for the hand methods. The joint solver shares no equation with them."""

from dataclasses import replace

import a9812
from a9812 import Fasteners, Joint, Method, Plate

SPLICE = {"held": True}, {"loaded": True}
DOUBLER = {"held": True, "loaded": True}, {}


def two_plates(roles, rows=6, fastener=1.0, base=5.0, other=3.0, loads=100.0, **more):
    plates = tuple(Plate(stiffness=k, **role) for k, role in zip((base, other), roles, strict=True))
    fasteners = Fasteners(stiffness=fastener, shear="single")
    return Joint(rows=rows, pitch=1.0, loads=loads, plates=plates, fasteners=fasteners, **more)


def sandwich(joint, outer):
    """With plate `outer` split in two, on each side of the other."""
    side = joint.plates[outer]
    half = {k: v / 2 for k in ("stiffness", "thickness") if (v := getattr(side, k))}
    side = replace(side, **half)
    joint = replace(joint, plates=(side, joint.plates[1 - outer], side))
    stiffness = joint.fasteners.stiffness
    if isinstance(stiffness, tuple):
        return with_fasteners(joint, stiffness=tuple(k / 2 for k in stiffness))
    return with_fasteners(joint, stiffness=stiffness and stiffness / 2)


def with_plate(joint, index, **changes):
    plates = (replace(p, **changes) if i == index else p for i, p in enumerate(joint.plates))
    return replace(joint, plates=tuple(plates))


def with_fasteners(joint, **changes):
    return replace(joint, fasteners=replace(joint.fasteners, **changes))


def with_method(joint, name, **keys):
    return replace(joint, method=Method(name=name, **keys))


def last_step(joint):
    result = a9812.solve(joint)
    assert result.status == 0
    return result.steps[-1]


def solved_loads(joint):
    return last_step(joint).fastener_loads[0]
