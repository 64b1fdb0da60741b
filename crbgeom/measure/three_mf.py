"""The meshes in a 3MF archive, with what a slicer says that each is for."""

import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Literal
from xml.etree import ElementTree

import numpy as np

from crbgeom.errors import InputError
from crbgeom.files import CAD_FILE_LIMIT, MEGABYTE
from crbgeom.measure.space import Array

Use = Literal["material", "cut", "setting"]

# Bambu Studio and OrcaSlicer list an object's parts in the first. PrusaSlicer lists runs of its
# triangles in the second. A kind that is not named here only changes how the part is printed.
_PART_LIST = "Metadata/model_settings.config"
_VOLUME_LIST = "Metadata/Slic3r_PE_model.config"
_USES: dict[str, Use] = {
    "normal_part": "material",
    "negative_part": "cut",
    "modelpart": "material",
    "negativevolume": "cut",
}
_MM_PER_UNIT = {
    "micron": 0.001,
    "millimeter": 1.0,
    "centimeter": 10.0,
    "inch": 25.4,
    "foot": 304.8,
    "meter": 1000.0,
}
_USUAL_MODEL = "3D/3dmodel.model"
_PRODUCTION_PATH = "{http://schemas.microsoft.com/3dmanufacturing/production/2015/06}path"
# Objects may hold other objects, so a small file can place a great many.
_MOST_PLACEMENTS = 20_000


class Package:
    """A 3MF archive. Slicers keep each object in a model file of its own."""

    def __init__(
        self, archive: zipfile.ZipFile, path: Path, refuse_too_many: Callable[[int, Path], None]
    ) -> None:
        self._archive, self._path, self._refuse_too_many = archive, path, refuse_too_many
        # The format says that the names inside it match in any letter case.
        self._names = {name.casefold(): name for name in archive.namelist()}
        self._documents: dict[str, ElementTree.Element] = {}
        self._bytes = self._triangles = self._placements = 0

    def built(self) -> Iterator[list[tuple[Array, Use]]]:
        """For each object that the file places, the triangles of each of its meshes, in mm."""
        links = self._optional("_rels/.rels")
        targets = (
            each.attrib["Target"] for each in links if each.attrib["Type"].endswith("3dmodel")
        )
        name = next(targets, _USUAL_MODEL)
        model = self._document(name)
        scale = _MM_PER_UNIT[model.get("unit", "millimeter")]
        for item in model.iterfind("{*}build/{*}item"):
            yield list(self._placed(item, name, np.diag([scale, scale, scale, 1.0])))

    def _optional(self, name: str) -> ElementTree.Element:
        return self._document(name) if name.casefold() in self._names else ElementTree.Element("")

    def _settings(
        self, name: str, kind: str, target: ElementTree.Element
    ) -> list[ElementTree.Element]:
        """What one of the slicers' lists has on the parts of an object."""
        objects = (each for each in self._optional(name) if each.get("id") == target.get("id"))
        return [part for each in objects for part in each.iterfind(kind)]

    def _volumes(self, corners: Array, target: ElementTree.Element) -> Iterator[tuple[Array, Use]]:
        volumes = self._settings(_VOLUME_LIST, "volume", target)
        if not volumes:
            yield corners, "material"
        for volume in volumes:
            said = {each.get("key"): each.get("value", "") for each in volume.iterfind("metadata")}
            kind = said.get("volume_type", "" if said.get("modifier") == "1" else "ModelPart")
            first, last = (int(volume.attrib[key]) for key in ("firstid", "lastid"))
            yield corners[first : last + 1], _USES.get(kind.casefold(), "setting")

    def _document(self, name: str) -> ElementTree.Element:
        name = self._names[name.lstrip("/").casefold()]
        if name not in self._documents:
            self._bytes += self._archive.getinfo(name).file_size
            if self._bytes > CAD_FILE_LIMIT:
                raise InputError(
                    f"{self._path} unpacks to more than the limit of "
                    f"{CAD_FILE_LIMIT // MEGABYTE} MB. Export it with coarser facets, or as STEP."
                )
            text = self._archive.read(name)
            self._refuse_too_many(text.count(b"<triangle "), self._path)
            if b"<!DOCTYPE" in text:
                raise ValueError("3MF forbids a document type, whose entities could fill memory")
            self._documents[name] = ElementTree.fromstring(text)
        return self._documents[name]

    def _placed(
        self, link: ElementTree.Element, name: str, outer: Array
    ) -> Iterator[tuple[Array, Use]]:
        """The meshes that an item or a component refers to. 3MF multiplies rows by matrices."""
        self._placements += 1
        if self._placements > _MOST_PLACEMENTS:
            raise InputError(
                f"{self._path} places over {_MOST_PLACEMENTS} objects, which is the limit. "
                "Export only the one part."
            )
        matrix = np.eye(4)
        if transform := link.get("transform"):
            matrix[:, :3] = np.array(transform.split(), dtype=np.float64).reshape(4, 3)
        matrix = matrix @ outer
        name = link.get(_PRODUCTION_PATH, name)
        objects = self._document(name).iterfind("{*}resources/{*}object")
        target = {each.get("id"): each for each in objects}[link.attrib["objectid"]]
        # Supports, and a slicer's modifiers, are not part of what is printed.
        if target.get("type", "model") != "model":
            return
        for mesh in target.iterfind("{*}mesh"):
            yield from self._volumes(self._corners(mesh, matrix), target)
        parts = self._settings(_PART_LIST, "part", target)
        kinds = {part.get("id"): part.get("subtype", "normal_part") for part in parts}
        for component in target.iterfind("{*}components/{*}component"):
            kind = kinds.get(component.get("objectid"))
            for corners, use in self._placed(component, name, matrix):
                yield corners, _USES.get(kind.casefold(), "setting") if kind else use

    def _corners(self, mesh: ElementTree.Element, matrix: Array) -> Array:
        points = [[v.attrib[key] for key in "xyz"] for v in mesh.iterfind("{*}vertices/{*}vertex")]
        triangles = [
            [int(each.attrib[key]) for key in ("v1", "v2", "v3")]
            for each in mesh.iterfind("{*}triangles/{*}triangle")
        ]
        self._triangles += len(triangles)
        self._refuse_too_many(self._triangles, self._path)
        placed = np.array(points, dtype=np.float64).reshape(-1, 3) @ matrix[:3, :3] + matrix[3, :3]
        corners: Array = placed[np.array(triangles, dtype=np.intp).reshape(-1, 3)]
        return corners
