import json
import math
import shutil

import pytest

import a9812
from a9812.kinds import Options
from a9812.validation.archive import check_all
from a9812.validation.references import PUBLISHED, SNAPSHOT, Figure, Replay, replay
from a9812.validation.verifying import Settings
from tests.samples import EXAMPLE_1, REFERENCE_RUNS

CASES = sorted(path.parent for path in REFERENCE_RUNS.glob(f"*/{PUBLISHED}"))


def verified(folder, jit=None):
    """By the code behind `a9812 verify`."""
    ((checked,),) = check_all([str(folder)], 1, Settings(options=Options(jit=jit)))
    assert checked.comparison, checked.cause
    return checked.comparison


@pytest.mark.parametrize("jit", [False, True], ids=["plain", "compiled"])
@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_published_case(folder, jit):
    comparison = verified(folder, jit)
    assert [difference for difference in comparison.differences if not difference.excuse] == []
    assert comparison.agrees


@pytest.mark.parametrize("name", [PUBLISHED, SNAPSHOT])
def test_one_changed_digit_fails_the_replay(cli, tmp_path, name):
    folder = shutil.copytree(EXAMPLE_1.parent, tmp_path / "case")
    (folder / name).write_bytes((folder / name).read_bytes().replace(b".9437", b".9438"))
    done = cli("verify", folder)
    assert done.returncode == 1
    assert b"NOTHING" in done.out


def test_the_command_replays_every_case(cli):
    done = cli("verify", REFERENCE_RUNS, "--format", "json")
    files = [file for file in json.loads(done.out)["files"] if file["verdict"] != "skipped"]
    assert done.returncode == 0
    assert [file["file"] for file in files] == [str(case / PUBLISHED) for case in CASES]


def test_a_figure_that_ours_rounds_to_is_no_difference():
    def differences(ours, tolerance):
        figure = Figure("load", "2", ours, tolerance)
        return Replay("", (figure,), None).comparison().differences

    assert differences(1.58, 0.5) == differences(1.58, 3) == ()
    assert [bool(d.excuse) for d in differences(1.4, 3) + differences(1.4, 0.5)] == [True, False]
    assert [d.excuse for d in differences(1.58, 0.1) + differences(math.nan, 3)] == [None, None]


def test_a_wider_tolerance_needs_a_reason(tmp_path):
    folder = shutil.copytree(EXAMPLE_1.parent, tmp_path / "case")
    text = (folder / PUBLISHED).read_bytes().replace(b'"1000."', b'"1000.", tolerance = 9')
    (folder / PUBLISHED).write_bytes(text)
    with pytest.raises(a9812.InputError, match="no reason"):
        replay(folder)
