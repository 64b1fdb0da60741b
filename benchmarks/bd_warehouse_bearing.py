"""Builds and writes bd_warehouse's cylindrical roller bearing, and prints the times as JSON.

It runs in a Python of its own, since bd_warehouse needs another release of the CAD kernel.
Arguments: the file to write, and how many times.
"""

import json
import sys
import time
from importlib.metadata import version

from bd_warehouse.bearing import SingleRowCylindricalRollerBearing
from build123d import export_step

# The size of its nine that has the most solids.
SIZE = "M25-52-15"


def main(path: str, repeats: str) -> None:
    wall, cpu = [], []
    for _ in range(int(repeats) + 1):
        wall_start, cpu_start = time.perf_counter(), time.process_time()
        bearing = SingleRowCylindricalRollerBearing(size=SIZE, bearing_type="SKT")
        export_step(bearing, path)
        wall.append(time.perf_counter() - wall_start)
        cpu.append(time.process_time() - cpu_start)
    name = f"bd_warehouse {version('bd_warehouse')}, {SIZE}, {len(bearing.solids())} solids"
    print(json.dumps({"name": name, "wall": min(wall), "cpu": min(cpu)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
