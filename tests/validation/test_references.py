import shutil

import pytest

import a9812
from a9812.validation.references import PUBLISHED, SNAPSHOT, replay
from tests.samples import EXAMPLE_1, REFERENCE_RUNS

CASES = sorted(path.parent for path in REFERENCE_RUNS.glob(f"*/{PUBLISHED}"))


@pytest.mark.parametrize("jit", [False, True], ids=["plain", "compiled"])
@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_published_case(folder, jit):
    replayed = replay(folder, jit)
    assert [figure for figure in replayed.figures if not figure.agrees] == []
    assert replayed.snapshot_matches is not False


@pytest.mark.parametrize("name", [PUBLISHED, SNAPSHOT])
def test_one_changed_digit_fails_the_replay(tmp_path, name):
    folder = shutil.copytree(EXAMPLE_1.parent, tmp_path / "case")
    (folder / name).write_bytes((folder / name).read_bytes().replace(b".9437", b".9438"))
    assert not replay(folder).agrees


def test_a_wider_tolerance_needs_a_reason(tmp_path):
    folder = shutil.copytree(EXAMPLE_1.parent, tmp_path / "case")
    text = (folder / PUBLISHED).read_bytes().replace(b'"1000."', b'"1000.", tolerance = 9')
    (folder / PUBLISHED).write_bytes(text)
    with pytest.raises(a9812.InputError, match="no reason"):
        replay(folder)
