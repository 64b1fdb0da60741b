"""The parts of an assembly tree, each placed and named, from the objects of a user's script."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import cadquery as cq
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Shape

from crbgeom.errors import InputError

_LONGEST_NAME = 60
# What the kernel and CadQuery call a shape that has no name of its own.
_NO_NAME = re.compile(
    r"Open CASCADE STEP translator.*|SOLID|SHELL|COMPOUND|[0-9a-f-]{36}|=>.*|NAUO\d+|"
)


class PlacedShape(NamedTuple):
    """One placed part of an assembly. It may hold several solids, or none."""

    shape: TopoDS_Shape
    name: str = ""  # empty if the part has no name of its own
    path: tuple[str, ...] = ()  # the named assemblies round it, from the root inwards
    root: str = ""  # the name of the whole file or object, which is not in `path`
    occurrence: str = ""  # the name of this copy of the part, where it has one
    is_hidden: bool = False  # as the file marks it


def clean_name(name: str) -> str:
    """The name as one printable line; empty if a program made it up."""
    with suppress(UnicodeError):
        # CadQuery's export encodes a name as UTF-8 twice, which makes "ä" into "Ã¤".
        name = name.encode("latin-1").decode()
    printable = " ".join("".join(c if c.isprintable() else " " for c in name).split())
    return "" if _NO_NAME.fullmatch(printable) else printable[:_LONGEST_NAME]


def inside(path: tuple[str, ...], name: str) -> tuple[str, ...]:
    """The path of the parts of a sub-assembly. One without a name adds nothing."""
    return (*path, name) if name else path


def object_leaves(source: object) -> Iterator[PlacedShape]:
    """The parts of a CadQuery or build123d object, or of a bare OCP shape."""
    if isinstance(source, cq.Assembly):
        yield from _assembly_leaves(source)
    elif isinstance(source, cq.Workplane):
        shapes = [each for each in source.vals() if isinstance(each, cq.Shape)]
        if not any(shape.Solids() for shape in shapes):
            # A chain that ends on a selection, such as .faces(">Z"), still means its solid.
            with suppress(ValueError):
                shapes = [source.findSolid()]
        yield from (PlacedShape(shape.wrapped) for shape in shapes)
    elif isinstance(source, TopoDS_Shape):
        yield PlacedShape(source)
    elif _wrapped(source) is not None:
        yield from _wrapper_leaves(source, TopLoc_Location(), None, "")
    elif _wrapped(part := getattr(source, "part", None)) is not None:  # build123d's BuildPart
        yield from object_leaves(part)
    else:
        raise InputError(
            f"A value of type {type(source).__name__} is not a part. Give the path of a STEP, STL "
            "or 3MF file, a CadQuery or build123d object that holds a solid, or an OCP shape."
        )


def _assembly_leaves(assembly: cq.Assembly) -> Iterator[PlacedShape]:
    for shape, full_name, location, _ in assembly:
        root, *names = (clean_name(name) for name in full_name.split("/"))
        path = tuple(name for name in names[:-1] if name)
        yield PlacedShape(shape.moved(location).wrapped, names[-1] if names else root, path, root)


def _wrapped(source: object) -> TopoDS_Shape | None:
    """The kernel's shape inside a CadQuery or build123d shape."""
    with suppress(AssertionError, ValueError):  # build123d raises these for an empty shape
        shape = getattr(source, "wrapped", None)
        if isinstance(shape, TopoDS_Shape):
            return shape
    return None


def _wrapper_leaves(
    source: object, location: TopLoc_Location, path: tuple[str, ...] | None, root: str
) -> Iterator[PlacedShape]:
    """A build123d assembly has `label` and `children`. `path` is None at the root."""
    shape = _wrapped(source)
    if shape is None:
        return
    name = clean_name(str(getattr(source, "label", "") or ""))
    children = getattr(source, "children", ())
    if not children or not isinstance(children, tuple | list):
        yield PlacedShape(shape.Moved(location, False), name, path or (), root)
        return
    path, root = ((), name) if path is None else (inside(path, name), root)
    for child in children:
        yield from _wrapper_leaves(child, location * shape.Location(), path, root)
