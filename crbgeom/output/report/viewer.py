"""The 3D view: the parts' meshes, coloured by side, and three.js from trimesh's own viewer."""

import base64
import io
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import resources
from typing import Any, NamedTuple

from markupsafe import Markup
from numpy.typing import NDArray

from crbgeom.errors import InputError
from crbgeom.findings import Report, Status
from crbgeom.geometry.materials import Colour
from crbgeom.geometry.model import Model, Placed
from crbgeom.output.labels import title
from crbgeom.output.parts_list import BEARING_ITEM, items
from crbgeom.output.report.rendering import render
from crbgeom.output.slices import Slice, bounds

# Chords stray from a curve by this share of the model's size: under a pixel on a screen.
_FINENESS = 1 / 3000
_EXPOSED = ("roller", "spacer", "inner_ring")
# Neighbouring parts of one side take the shades in turn, so that they can be told apart.
FIXED_SHADES = ((0.36, 0.5, 0.68), (0.56, 0.7, 0.86), (0.24, 0.35, 0.54))
_TURNING_SHADES = ((0.88, 0.68, 0.22), (0.96, 0.84, 0.48), (0.68, 0.52, 0.14))
FAILED = (0.84, 0.16, 0.13)


class Switch(NamedTuple):
    """A check box that shows or hides one item of the parts list."""

    item: int
    name: str
    colour: Colour
    fault: Status | None


@dataclass(frozen=True)
class Scene:
    """What viewer.html and viewer.js need to show a model."""

    data: dict[str, Any]  # the argument of showScene
    switches: list[Switch]
    missing: list[str]  # the parts of which no solid could be made
    is_by_side: bool


def embedded_viewer(model: Model, report: Report, cut: Sequence[Slice]) -> Markup:
    """The view with its scripts and meshes, or else the reason why there is none."""
    try:
        return render("embedded_viewer.html", three_js=three_js(), scene=scene(model, report, cut))
    except (ImportError, InputError) as error:
        return render("embedded_viewer.html", scene=None, reason=error)


def scene(model: Model, report: Report, cut: Sequence[Slice]) -> Scene:
    """The model's meshes. `cut` is its section, whose size decides how fine they are."""
    from crbgeom.kernel.mesh import mesh

    left, low, right, high = bounds([each.region for each in cut])
    deflection = _FINENESS * max(2 * right, right - left, high - low)
    groups = [
        list(model.bearing.placed()),
        *([Placed(part)] for part in model.parts),
        *([Placed(screws.part, screws.poses)] for screws in model.screws),
    ]
    switches = _switches(model, report, [group[0].part.colour for group in groups])
    meshes, missing = [], []
    for switch, group in zip(switches, groups, strict=True):
        for placed in group:
            try:
                vertices, triangles = mesh(placed.part.shape, deflection)
            except Exception:
                # A design that failed its check may be no solid, and the kernel's errors have no
                # common base. That is when the report is needed most.
                missing.append(title(placed.part.name))
                continue
            colour = placed.part.colour if switch.item == BEARING_ITEM else switch.colour
            data = packed(
                switch.item, colour, vertices, triangles, [p.matrix for p in placed.poses]
            )
            is_exposed = not model.is_linear and placed.part.name.startswith(_EXPOSED)
            meshes.append(data | {"exposed": is_exposed})
    data = {"linear": model.is_linear, "meshes": meshes}
    return Scene(data, switches, missing, is_by_side=bool(model.sides))


def packed(
    item: int,
    colour: Colour,
    vertices: NDArray[Any],
    corners: NDArray[Any],
    poses: Sequence[NDArray[Any]],
) -> dict[str, Any]:
    """One mesh as viewer.js reads it. Each pose is a 4 x 4 matrix."""
    return {
        "item": item,
        "exposed": False,
        "colour": colour,
        "vertices": base64.b64encode(vertices.astype("<f4").tobytes()).decode(),
        "triangles": base64.b64encode(corners.astype("<u4").tobytes()).decode(),
        "poses": [pose.T.round(5).ravel().tolist() for pose in poses],
    }


def _switches(model: Model, report: Report, own_colours: Sequence[Colour]) -> list[Switch]:
    """One for the bearing, each part and each set of screws, as the parts list numbers them."""
    worst = {
        body: finding.status
        for finding in reversed(report.faults)
        for body in (finding.part, *finding.bodies)
    }
    faults = [None, *(worst.get(part.name) for part in model.parts), *(None for _ in model.screws)]
    sides = [
        None,
        *(model.sides.get(part.name) for part in model.parts),
        *(screws.side for screws in model.screws),
    ]
    switches = []
    for index, (item, colour) in enumerate(zip(items(model), own_colours, strict=False)):
        side, fault = sides[index], faults[index]
        if fault == "fail":
            colour = FAILED
        elif side:
            shades = _TURNING_SHADES if side == model.rotating else FIXED_SHADES
            colour = shades[sides[:index].count(side) % len(shades)]
        switches.append(Switch(item.number, item.name, colour, fault))
    return switches


def three_js() -> Markup:
    """The library that trimesh ships, with its licence notice and without trimesh's own page."""
    packed = resources.files("trimesh").joinpath("resources/templates/viewer.zip")
    if packed.is_file():
        with zipfile.ZipFile(io.BytesIO(packed.read_bytes())) as archive:
            page = archive.read(archive.namelist()[0]).decode()
        if found := re.search(r"<script>(.*?)var camera\b", page, re.DOTALL):
            return Markup(found[1])
    raise ImportError("This version of trimesh has no three.js in it. Install trimesh 5.")
