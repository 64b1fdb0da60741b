"""Time crbgeom beside its baselines and print a Markdown table. Exits 1 if a target is missed."""

import argparse
import compileall
import os
import platform
import sys
import tempfile
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

import catalogue
import machines
import own_parts
import page
import psutil
import selecting
import single
from timing import Bench

BENCHMARKS = {
    "bearing": single.bearing,
    "mount": single.mount,
    "full": single.full_detail,
    "start": single.start_up,
    "select": selecting.rate_and_select,
    "page": page.edits,
    "catalogue": catalogue.catalogue,
    "own": own_parts.own_parts,
    "machine": machines.machines,
}
VERDICTS = {True: "yes", False: "**no**", None: "not run"}


def main() -> int:
    args = _arguments()
    options = ("--series", args.series) if args.series else ()
    print(_conditions(args), end="\n\n")
    print("| Work | crbgeom | Against | Result | Target | Met |\n|---|---|---|---|---|---|")
    _compile_sources()
    verdicts = []
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), args.repeats, args.cpu, args.bd_python, options)
        for name in args.only or BENCHMARKS:
            for *cells, met in BENCHMARKS[name](bench):
                print("|", " | ".join([*cells, VERDICTS[met]]), "|", flush=True)
                verdicts.append(met)
    return int(False in verdicts)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=BENCHMARKS, help="run just these")
    parser.add_argument("--bd-python", type=Path, help="a Python that has bd_warehouse")
    parser.add_argument("--repeats", type=int, default=5, help="take the best of this many")
    parser.add_argument("--cpu", action="store_true", help="processor time, for a busy machine")
    parser.add_argument("--series", help="narrow the catalogue to one series")
    args = parser.parse_args()
    if args.repeats < 1:
        parser.error("--repeats must be 1 or more")
    if args.bd_python and not args.bd_python.is_file():
        parser.error(f"{args.bd_python} is not a file")
    return args


def _compile_sources() -> None:
    """As pip does on installing. A checkout may otherwise be compiled anew by every process."""
    for package in ("crbgeom", "crbgeom.templates"):
        compileall.compile_dir(str(files(package)), quiet=1)


def _conditions(args: argparse.Namespace) -> str:
    memory = psutil.virtual_memory().total / 2**30
    return (
        f"{_processor()}, {os.cpu_count()} cores, {memory:.0f} GiB; {platform.system()}, "
        f"Python {platform.python_version()}, CadQuery {version('cadquery')}, "
        f"crbgeom {version('crbgeom')}. "
        f"{'Processor' if args.cpu else 'Wall-clock'} time, best of {args.repeats}."
    )


def _processor() -> str:
    linux = Path("/proc/cpuinfo")
    for line in linux.read_text().splitlines() if linux.exists() else ():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


if __name__ == "__main__":
    sys.exit(main())
