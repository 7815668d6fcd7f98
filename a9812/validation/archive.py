"""Verifying every listing under some folders, in memory that does not grow with their number."""

from __future__ import annotations

import gc
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from hashlib import sha256
from itertools import chain, groupby, islice
from pathlib import Path
from typing import NamedTuple

from a9812.validation.comparing import DIFFERENT, PASSES, Comparison
from a9812.validation.references import INPUT, PUBLISHED, SNAPSHOT, replay
from a9812.validation.verifying import Settings, verify_source
from a9812.workers import cores, in_order, process_pool
from legacy_io.decoding import decode, read_file
from legacy_io.listings import NotAListingError
from legacy_io.marks import is_listing
from legacy_io.source import InputError, Source, printable

NOT_UNDERSTOOD, SKIPPED = "not understood", "skipped"
VERDICTS = (*PASSES, DIFFERENT, NOT_UNDERSTOOD, SKIPPED)

_OUR_RECORD = re.compile(rb'(<!DOCTYPE html>.{,99}content=|\{\s*"program": )"a9812', re.DOTALL)
_LARGE = 1000  # jobs; fewer do not pay for starting processes and loading compiled code
_JOBS_A_TASK = 100
_JIT = True  # a large archive would come to compiled code anyway, but only after a slow second


class Checked(NamedTuple):
    """One file's line in the record. `cause` says why it has no comparison."""

    file: str
    sha256: str | None
    comparison: Comparison | None
    cause: str | None = None
    skipped: bool = False
    deck: str | None = None
    deck_sha256: str | None = None

    @property
    def verdict(self) -> str:
        if self.comparison:
            return self.comparison.verdict
        return SKIPPED if self.skipped else NOT_UNDERSTOOD


class Job(NamedTuple):
    """Files with one stem, so that a deck is not reported apart from its listing."""

    paths: tuple[str, ...]
    named: bool = False  # by the user, so it must be a listing
    fault: str | None = None


def jobs_in(paths: Iterable[str]) -> Iterator[Job]:
    for path in paths:
        yield from _walk(path) if os.path.isdir(path) else [Job((path,), named=True)]


def _walk(top: str) -> Iterator[Job]:
    faults: list[OSError] = []
    for folder, folders, files in os.walk(top, onerror=faults.append):
        folders.sort()
        if PUBLISHED in files:
            yield Job((os.path.join(folder, PUBLISHED),))
            own = SNAPSHOT, INPUT, "table.csv"
            files = [name for name in files if name not in own and not name.endswith(".toml")]
        files += [name for name in folders if os.path.islink(os.path.join(folder, name))]
        files.sort(key=os.path.splitext)
        for _, names in groupby(files, lambda name: os.path.splitext(name)[0]):
            if paths := [os.path.join(folder, n) for n in names if not n.startswith(".a9812-")]:
                yield Job(tuple(paths))
    for fault in faults:
        yield Job((fault.filename,), fault=f"{fault.filename}: cannot read it: {fault.strerror}")


def check_all(paths: Sequence[str], count: int, settings: Settings) -> Iterator[list[Checked]]:
    """The files of each of the `count` jobs, in order."""
    jobs = jobs_in(paths)
    if count < _LARGE:
        yield from (_check_job(job, settings) for job in jobs)
        return
    work = partial(_check_jobs, settings._replace(options=settings.options._replace(jit=_JIT)))
    tasks = iter(lambda: list(islice(jobs, _JOBS_A_TASK)), [])
    if cores() == 1:
        yield from chain.from_iterable(map(work, tasks))
        return
    with process_pool() as pool:
        yield from chain.from_iterable(in_order(pool, work, tasks, 2 * cores()))


def _check_jobs(settings: Settings, jobs: list[Job]) -> list[list[Checked]]:
    gc.set_threshold(20_000)  # by default a tenth of the time goes on looking for cycles
    return [_check_job(job, settings) for job in jobs]


def _check_job(job: Job, settings: Settings) -> list[Checked]:
    if job.fault:
        return [Checked(printable(job.paths[0]), None, None, job.fault)]
    found = [_check_file(path, job.named, settings) for path in job.paths]
    decks = {checked.deck for checked in found}
    return [c for c in found if not (c.skipped and c.file in decks)]


def _check_file(path: str, named: bool, settings: Settings) -> Checked:
    name = printable(path)
    if not named and not os.path.isfile(path):
        return Checked(
            name, None, None, f"{name}: not a plain file; links to folders are not followed", True
        )
    try:
        data = read_file(path)
    except InputError as fault:
        return Checked(name, None, None, str(fault))
    if not named and _OUR_RECORD.match(data):  # which may quote a listing
        return Checked(name, sha256(data).hexdigest(), None, f"{name}: written by a9812", True)
    try:
        if os.path.basename(path) == PUBLISHED:
            replayed = replay(Path(path).parent, settings.options.jit)
            return Checked(name, sha256(data).hexdigest(), replayed.comparison())
        source = decode(data, name, settings.options.encoding)
    except InputError as fault:
        other = (
            not named and not path.endswith(PUBLISHED) and not is_listing(data.decode("latin-1"))
        )
        return Checked(name, sha256(data).hexdigest(), None, str(fault), other)
    return check_source(source, path, named, settings)


def check_source(source: Source, path: str | None, named: bool, settings: Settings) -> Checked:
    digest = sha256(source.data).hexdigest()
    try:
        comparison, deck = verify_source(source, path, settings)
    except InputError as fault:
        other = isinstance(fault, NotAListingError) and not named
        return Checked(source.name, digest, None, str(fault), other)
    except Exception as fault:  # our own fault on one file must not cost the rest of the record
        cause = f"{source.name}: not verified, because of a fault in a9812: {fault!r}"
        return Checked(source.name, digest, None, cause)
    if not settings.every_value:
        comparison = replace(comparison, _runs=())
    if deck is None:
        return Checked(source.name, digest, comparison)
    return Checked(
        source.name, digest, comparison, None, False, deck.name, sha256(deck.data).hexdigest()
    )
