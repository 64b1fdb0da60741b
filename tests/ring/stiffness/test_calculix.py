"""The mount's share of the tilt against CalculiX, on solid models of the exported STEP files.

The solids have their real holes, and each flange screw is a spring of its own. Only the places
where the parts are held come from the code under test.
"""

import math
import shutil
import subprocess

import numpy as np
import pytest

import crbgeom
from crbgeom.designation.lookup import lookup
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.mount.generated import generated_joint
from crbgeom.ring.product import RingProduct
from crbgeom.ring.stiffness.holders import holding
from crbgeom.ring.stiffness.joint_tilt import joint_tilt

pytestmark = pytest.mark.client

MOMENT = 100  # N·m
# The ring is rigid. The first freedoms of these nodes are its shift along X and its turn about Y.
SHIFT, TURN = 1, 2
MOUNTS = {
    "RB5013": {
        "housing": {"material": "aluminium"},
        "shaft": {"material": "aluminium", "length": 50, "removal_holes": False},
    },
    "RU85": {"housing": {"foot": "square"}},
}


def tetrahedra(step_file, size):
    """Ten-node elements: the nodes' positions, and each element's nodes in CalculiX's order."""
    import gmsh

    gmsh.initialize(interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.model.occ.importShapes(str(step_file))
        gmsh.model.occ.synchronize()
        for option, value in {
            "MeshSizeMax": size,
            "MeshSizeExtendFromBoundary": 0,
            "MeshSizeFromCurvature": 6,
            "MeshSizeMin": 2.4,
            "ElementOrder": 2,
            "SecondOrderLinear": 1,
        }.items():
            gmsh.option.setNumber(f"Mesh.{option}", value)
        gmsh.model.mesh.generate(3)
        tags, places, _ = gmsh.model.mesh.getNodes()
        _, nodes = gmsh.model.mesh.getElementsByType(11)
    finally:
        gmsh.finalize()
    points = np.zeros((tags.max() + 1, 3))
    points[tags] = places.reshape(-1, 3)
    used, elements = np.unique(nodes, return_inverse=True)
    return points[used], elements.reshape(-1, 10)[:, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]]


class Deck:
    """A CalculiX input file."""

    def __init__(self):
        self.lines = ["*NODE, NSET=RING", f"{SHIFT}, 0, 0, 0", f"{TURN}, 0, 0, 0"]
        self.lines += ["*BOUNDARY", "RING, 2, 3"]
        self.last_node, self.last_element = TURN, 0

    def add_part(self, name, step_file, part, size):
        """Returns the positions and the numbers of the nodes that no support holds."""
        points, elements = tetrahedra(step_file, size)
        numbers = self.last_node + 1 + np.arange(len(points))
        self.last_node = numbers[-1]
        self.lines += ["*NODE"]
        self.lines += [
            f"{n}, {x:.6f}, {y:.6f}, {z:.6f}" for n, (x, y, z) in zip(numbers, points, strict=True)
        ]
        self.add_elements("C3D10", name, numbers[elements])
        self.lines += [f"*MATERIAL, NAME={name}", "*ELASTIC"]
        self.lines += [f"{part.material.modulus}, {part.material.poisson}"]
        self.lines += [f"*SOLID SECTION, ELSET={name}, MATERIAL={name}"]
        free = np.ones(len(points), dtype=bool)
        for support in part.supports:
            held = on_face(points, elements, support) & free
            assert held.sum() > 10
            free &= ~held
            for number, point in zip(numbers[held], points[held], strict=True):
                self.hold(number, point, support)
        return points[free], numbers[free]

    def add_elements(self, kind, name, elements):
        self.lines.append(f"*ELEMENT, TYPE={kind}, ELSET={name}")
        for nodes in elements:
            self.last_element += 1
            self.lines.append(", ".join(map(str, (self.last_element, *nodes))))

    def hold(self, node, point, support):
        x, y, z = point
        if support.held_to == "ground":
            self.lines += ["*BOUNDARY", f"{node}, 1, 3"]
        elif support.directions == (0,):
            c, s = x / math.hypot(x, y), y / math.hypot(x, y)
            own = sorted([(node, 1, c), (node, 2, s)], key=lambda term: -abs(term[2]))
            self.equation(*own, (SHIFT, 1, -c), (TURN, 1, -c * z))
        else:
            self.equation((node, 3, 1), (TURN, 1, x))
            if len(support.directions) == 3:
                self.equation((node, 1, 1), (SHIFT, 1, -1), (TURN, 1, -z))
                self.lines += ["*BOUNDARY", f"{node}, 2, 2"]

    def equation(self, *terms):
        self.lines += ["*EQUATION", str(len(terms))]
        self.lines += [f"{node}, {freedom}, {factor:.8f}" for node, freedom, factor in terms]

    def axial_mean(self, nodes, centre, reach):
        """A new node that moves along Z with the mean of those round a screw's head or thread."""
        points, numbers = nodes
        near = numbers[np.linalg.norm(points - centre, axis=1) < reach]
        self.last_node += 1
        self.lines += ["*NODE", f"{self.last_node}, " + ", ".join(f"{x:.6f}" for x in centre)]
        self.lines += ["*BOUNDARY", f"{self.last_node}, 1, 2"]
        self.equation((self.last_node, 3, -len(near)), *((node, 3, 1) for node in near))
        return self.last_node

    def tilt(self, folder):
        step = ["*STEP", "*STATIC", "*CLOAD", f"{TURN}, 1, {MOMENT * 1000}"]
        step += ["*NODE PRINT, NSET=RING", "U", "*END STEP"]
        (folder / "part.inp").write_text("\n".join([*self.lines, *step, ""]))
        subprocess.run(["ccx", "part"], cwd=folder, check=True, capture_output=True)
        return float((folder / "part.dat").read_text().split()[-3])


def on_face(points, elements, support):
    """The corner nodes on the support, and the middle nodes of the edges between them."""
    r, z = np.hypot(points[:, 0], points[:, 1]), points[:, 2]
    inside = (r > support.r[0] - 1e-3) & (r < support.r[1] + 1e-3)
    inside &= (z > support.z[0] - 1e-3) & (z < support.z[1] + 1e-3)
    for middle, ends in enumerate([(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)], start=4):
        inside[elements[:, middle]] |= inside[elements[:, ends]].all(axis=1)
    return inside


@pytest.mark.parametrize("name", MOUNTS)
def test_each_share_is_within_15_percent_of_a_solid_model(name, tmp_path):
    assert shutil.which("ccx"), "install calculix-ccx"
    settings = {**MOUNTS[name], "loads": {"moment": MOMENT}}
    files = crbgeom.mount(name, **settings).export(tmp_path, force=True)
    mounting = RingProduct(lookup(name, ())).mounting(settings)
    joint, _ = generated_joint(mounting.ring, mounting.choices, {})
    ours = joint_tilt(joint, mounting.choices.loads)

    for side, role in HOLDER.items():
        held, deck = holding(joint, side), Deck()
        size = mounting.ring.diameter(side) / 11
        holder = deck.add_part("HOLDER", files[role], held.holder, size)
        if held.clamp:
            flange = deck.add_part("FLANGE", files[FLANGE[side]], held.clamp.flange, size)
            screws, z_thread = joint.screws_of(side), held.clamp.thread[1]
            springs = [
                (
                    deck.axial_mean(flange, (*screw.centre, screw.z), screw.size.diameter),
                    deck.axial_mean(holder, (*screw.centre, z_thread), screw.size.diameter),
                )
                for screw in screws
            ]
            deck.add_elements("SPRINGA", "SCREWS", springs)
            deck.lines += ["*SPRING, ELSET=SCREWS", "", f"{held.clamp.stiffness / len(screws):.1f}"]
        solid = deck.tilt(tmp_path)
        print(f"{name}'s {role}: {ours.shares[role] / solid:.2f} of the solid model's tilt")
        assert ours.shares[role] == pytest.approx(solid, rel=0.15)
