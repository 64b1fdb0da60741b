"""The rows about a batch of the whole catalogue. These are always by the wall clock."""

import json
import subprocess
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil
from timing import CRBGEOM, Bench, Row, duration

# Seconds between looks at the workers' memory: often enough, and too seldom to slow them.
SAMPLING = 0.25
MEGABYTE = 1e6
# Memory is flat if the second half of a worker's life peaks within this share of the first.
FLAT = 0.1


class Run(NamedTuple):
    seconds: float
    statuses: list[str]
    memory: list[list[int]]  # each process's resident bytes, sample by sample


def catalogue(bench: Bench) -> Iterator[Row]:
    one, two = (_batch(bench, bench.folder / f"on-{jobs}", jobs) for jobs in (1, 2))
    again = _batch(bench, bench.folder / "on-2", 2)
    if "built" in again.statuses:
        raise SystemExit("The second run built something again.")
    name = " ".join(("batch --all", *bench.batch_options))
    speed_up = one.seconds / two.seconds
    yield Row(
        f"`{name}`, {two.statuses.count('built')} sizes, on 2 cores",
        duration(two.seconds),
        f"1 core: {duration(one.seconds)}",
        f"{speed_up:.2f}x",
        "1.7x or more",
        speed_up >= 1.7,
    )
    peak = max(max(samples) for samples in one.memory + two.memory) / MEGABYTE
    yield Row("its largest process", f"{peak:.0f} MB", "", "", "under 1000 MB", peak < 1000)
    worker = max(one.memory, key=max)
    middle = (len(worker) + 1) // 2
    early, late = max(worker[:middle]) / MEGABYTE, max(worker[-middle:]) / MEGABYTE
    yield Row(
        "a lone worker's peak in its second half",
        f"{late:.0f} MB",
        f"first half: {early:.0f} MB",
        f"{late / early - 1:+.0%}",
        f"flat: under {FLAT:+.0%}",
        late / early - 1 < FLAT,
    )
    yield Row(
        "the same batch again, unchanged",
        duration(again.seconds),
        f"first run: {duration(two.seconds)}",
        f"1/{two.seconds / again.seconds:.0f} of it",
        "under 1/20",
        again.seconds < two.seconds / 20,
    )


def _batch(bench: Bench, folder: Path, jobs: int) -> Run:
    words = [*CRBGEOM, "batch", "--all", *bench.batch_options, "-j", str(jobs), "-o", folder]
    reply = bench.folder / "batch.json"
    memory = defaultdict(list)
    start = time.perf_counter()
    with reply.open("wb") as stdout, subprocess.Popen([*words, "--json"], stdout=stdout) as batch:
        while batch.returncode is None:
            with suppress(psutil.Error):  # a process may end while it is being looked at
                parent = psutil.Process(batch.pid)
                for process in (parent, *parent.children(recursive=True)):
                    memory[process.pid].append(process.memory_info().rss)
            with suppress(subprocess.TimeoutExpired):
                batch.wait(SAMPLING)
    seconds = time.perf_counter() - start
    if batch.returncode:
        raise SystemExit(f"crbgeom batch failed with exit status {batch.returncode}.")
    statuses = [item["status"] for item in json.loads(reply.read_bytes())["items"]]
    return Run(seconds, statuses, list(memory.values()))
