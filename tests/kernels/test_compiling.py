"""The compile cache, tried on a copy of the kernels with a small one that compiles quickly."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.samples import ROOT

DRIVER = """
from a9812.kernels.widths import influence_length
def probe(x: float) -> float:
    return influence_length(x, 1.0)
"""
SCRIPT = """
from a9812.kernels.compiling import build, numba
from a9812.kernels.probe import probe
function = build(probe, (numba.float64,))
print(function(0.0), sum(function.stats.cache_hits.values()))
"""


@pytest.fixture
def start(tmp_path):
    shutil.copytree(ROOT / "a9812", tmp_path / "a9812", ignore=shutil.ignore_patterns("__py*"))
    (tmp_path / "a9812/kernels/probe.py").write_text(DRIVER, encoding="utf-8")

    def started(cache="cache"):
        env = os.environ | {"A9812_CACHE_DIR": str(tmp_path / cache)}
        command = [sys.executable, "-B", "-c", SCRIPT]
        return subprocess.Popen(command, cwd=tmp_path, env=env, stdout=subprocess.PIPE)

    return started


def answer(process):
    """(result, whether it came from the cache)."""
    value, hits = process.communicate()[0].split()
    return float(value), int(hits) > 0


def test_the_cache_is_used_until_a_callee_in_another_file_changes(start, tmp_path):
    assert answer(start()) == (0.403, False)
    assert answer(start()) == (0.403, True)
    callee = tmp_path / "a9812/kernels/widths.py"
    callee.write_bytes(callee.read_bytes().replace(b"0.403", b"0.503"))
    assert answer(start()) == (0.503, False)


def test_two_first_runs_at_once_and_then_a_damaged_cache(start, tmp_path):
    assert [answer(process)[0] for process in [start(), start()]] == [0.403, 0.403]
    (code,) = (tmp_path / "cache").rglob("*.nbc")
    data = code.read_bytes()
    code.write_bytes(data[:400] + bytes(200) + data[600:])
    assert answer(start()) == (0.403, False)
    assert answer(start()) == (0.403, True)


def test_an_unwritable_cache_is_done_without_and_the_install_is_never_written(start, tmp_path):
    (tmp_path / "file").touch()
    before = set(tmp_path.rglob("*"))
    assert answer(start("file/cache")) == (0.403, False)
    assert set(tmp_path.rglob("*")) == before
