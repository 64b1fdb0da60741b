"""The triangles of an STL or 3MF file, in mm."""

import io
import os
import re
import zipfile
from pathlib import Path
from typing import NamedTuple, TypeGuard
from xml.etree import ElementTree

import numpy as np

from crbgeom.errors import InputError
from crbgeom.files import CAD_FILE_LIMIT, read_bytes
from crbgeom.measure.space import Array
from crbgeom.measure.step_text import ARCHIVE_ERRORS
from crbgeom.measure.three_mf import Package

# A printed housing at a CAD system's finest setting has about 100,000.
TRIANGLE_LIMIT = 500_000

_AGAIN = "Export it again from your CAD, as STEP if you can."
_STL_HEADER = 84
_STL_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_STL_VERTEX = re.compile(rb"^\s*vertex\s+(\S+)\s+(\S+)\s+(\S+)", re.IGNORECASE | re.MULTILINE)


class MeshObject(NamedTuple):
    """The corners of some triangles, as an (n, 3, 3) array, and of what is cut away from them."""

    triangles: Array
    cuts: tuple[Array, ...] = ()


def is_mesh_file(source: object) -> TypeGuard[str | os.PathLike[str]]:
    """Whether the source is the path of an STL or 3MF file."""
    return isinstance(source, str | os.PathLike) and Path(source).suffix.lower() in (".stl", ".3mf")


def read_meshes(path: Path) -> list[MeshObject]:
    """Each object in the file. STL is taken to be in mm."""
    raw = read_bytes(path, CAD_FILE_LIMIT)
    if not raw or raw.isspace():
        raise InputError(f"{path} is empty. {_AGAIN}")
    is_3mf = path.suffix.lower() == ".3mf"
    found = _3mf_objects(raw, path) if is_3mf else [MeshObject(_stl(raw, path))]
    objects = [each for each in found if len(each.triangles)]
    if not objects:
        raise InputError(f"{path} holds no triangles. {_AGAIN}")
    meshes = (mesh for each in objects for mesh in (each.triangles, *each.cuts))
    if not all(np.abs(mesh).max() < 1e9 for mesh in meshes):  # also false for NaN
        raise InputError(f"{path} is damaged: some coordinates are not usable numbers. {_AGAIN}")
    return objects


def _refuse_too_many(count: int, path: Path) -> None:
    if count > TRIANGLE_LIMIT:
        raise InputError(
            f"{path} has over {TRIANGLE_LIMIT} triangles, which is the limit. "
            "Export it with coarser facets, or as STEP."
        )


def _stl(raw: bytes, path: Path) -> Array:
    count = int.from_bytes(raw[_STL_HEADER - 4 : _STL_HEADER], "little")
    spare = len(raw) - _STL_HEADER - count * _STL_RECORD.itemsize
    # A binary file may begin with "solid" too, so its length decides. Some have a few bytes added.
    if 0 <= spare < _STL_RECORD.itemsize:
        _refuse_too_many(count, path)
        records = np.frombuffer(raw, _STL_RECORD, count, _STL_HEADER)
        with np.errstate(invalid="ignore"):
            return np.asarray(records["corners"], dtype=np.float64)
    if b"solid" not in raw[:_STL_HEADER].lower() or b"\0" in raw[: 10 * _STL_HEADER]:
        raise InputError(f"{path} is truncated, or is not an STL file. {_AGAIN}")
    text = raw.lower()
    if b"endsolid" not in text[-1000:]:
        raise InputError(f"{path} is truncated: its last line is missing. Copy or export it again.")
    _refuse_too_many(text.count(b"endfacet"), path)
    try:
        # Some exporters follow the computer's language, and write a decimal comma.
        corners = _STL_VERTEX.findall(text.replace(b",", b".").replace(b"\r", b"\n"))
        return np.array(corners, dtype=np.float64).reshape(-1, 3, 3)
    except ValueError as error:
        raise InputError(f"{path} is a damaged STL file. {_AGAIN}") from error


def _3mf_objects(raw: bytes, path: Path) -> list[MeshObject]:
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            return [
                MeshObject(mesh, tuple(m for m, its in item if its == "cut" and len(m)))
                for item in Package(archive, path, _refuse_too_many).built()
                for mesh, use in item
                if use == "material"
            ]
    except InputError:
        raise
    except (*ARCHIVE_ERRORS, LookupError, ElementTree.ParseError) as error:
        raise InputError(f"{path} is damaged, or is not a 3MF file. {_AGAIN}") from error
