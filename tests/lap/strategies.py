"""Random valid lap decks."""

from hypothesis import strategies as st

import a9812

POISSON = st.floats(0, 0.5)
MODULUS = st.floats(2e4, 3e5)
DIAMETER = st.floats(3, 12)
THICKNESS = st.floats(0.5, 40)
WIDTH = st.floats(13, 90)
SUPPORT = st.floats(5e3, 3e5)
RESTRAINT = st.sampled_from([0.0, 1e18]) | st.floats(1e3, 1e9)
FLEXIBILITY = st.floats(1e-7, 1e-4)
TITLE = st.text("abcXYZ 019-.<&ä°", max_size=72).map(str.rstrip)

PLATES = st.builds(a9812.LapPlate, MODULUS, POISSON) | st.builds(
    a9812.LapPlate, MODULUS, POISSON, st.floats(15, 200), WIDTH, THICKNESS
)
PITCHES = st.builds(a9812.Pitch, st.floats(25, 200), WIDTH, THICKNESS, WIDTH, THICKNESS)
_BOLT = DIAMETER, MODULUS, POISSON, THICKNESS, THICKNESS, SUPPORT, SUPPORT, RESTRAINT, RESTRAINT
_AREA = st.just(0.0) | st.floats(0.01, 30)
BOLT_STYLES = [
    st.builds(a9812.Bolt, *_BOLT),
    st.builds(a9812.Bolt, *_BOLT, _AREA, _AREA),
    st.builds(a9812.KnownBolt, DIAMETER, FLEXIBILITY, FLEXIBILITY),
]


@st.composite
def lap_decks(draw):
    count, bolts = draw(st.integers(1, 20)), draw(st.sampled_from(BOLT_STYLES))
    return a9812.LapDeck(
        load=draw(st.floats(1, 1e5)) * draw(st.sampled_from([1, -1])),
        plate_a=draw(PLATES),
        plate_c=draw(PLATES),
        pitches=tuple(draw(PITCHES) for _ in range(count - 1)),
        bolts=tuple(draw(bolts) for _ in range(count)),
        titles=(draw(TITLE), draw(TITLE), draw(TITLE)),
        force_unit=draw(st.sampled_from(["N", "lbf", ""])),
        length_unit=draw(st.sampled_from(["mm", ""])),
    )
