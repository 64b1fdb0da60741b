"""The solids of a STEP file or of a script's object: placed, named and in mm."""

import io
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from OCP.BRep import BRep_Tool
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.ShapeFix import ShapeFix_Solid
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_FACE, TopAbs_ShapeEnum, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Shape
from OCP.TopTools import TopTools_IndexedMapOfShape
from OCP.XCAFDoc import XCAFDoc_ColorTool, XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from crbgeom.errors import InputError
from crbgeom.files import MEGABYTE
from crbgeom.measure.leaves import PlacedShape, clean_name, inside, object_leaves
from crbgeom.measure.listing import about
from crbgeom.measure.mesh_files import is_mesh_file
from crbgeom.measure.progress import begin
from crbgeom.measure.step_text import EXPORT_AGAIN, step_text

# A small file can place one solid a great many times.
SOLID_LIMIT = 20_000
# The kernel takes a few seconds over a file of this size.
_SLOW_TO_READ = 5 * MEGABYTE


@dataclass(frozen=True, eq=False)
class NamedSolid:
    """One solid where it lies in its file. Copies of a part share their geometry."""

    name: str  # not unique. Without a name of its own it has its assembly's or its file's
    shape: TopoDS_Shape
    path: tuple[str, ...] = ()  # the sub-assemblies round it, outermost first, without the root
    is_named: bool = True  # whether `name` is its own
    instance: int = 0  # equal for the solids of one file that are placed copies of each other
    occurrence: str = ""  # the name of this copy, such as "Screw:3", where the file gives one

    @property
    def location(self) -> TopLoc_Location:
        """Where this copy of `original` lies."""
        return self.shape.Location()

    @property
    def original(self) -> TopoDS_Shape:
        """The solid in its own frame, which is the same for every copy."""
        return self.shape.Located(TopLoc_Location())


@dataclass(frozen=True)
class Contents:
    """What a file or an object holds."""

    label: str  # what messages call the source
    solids: list[NamedSolid]
    surfaces: list[str]  # the names of bodies that enclose nothing, and so cannot be measured
    notes: list[str] = field(default_factory=list)  # on how it was read, for the report


def read_solids(source: object) -> list[NamedSolid]:
    """The solids of a STEP file's path, a CadQuery or build123d object, or an OCP shape."""
    return read_contents(source, "part").solids


def read_contents(source: object, role: str) -> Contents:
    """As `read_solids`, with what else was there. Messages call an object by its role."""
    if isinstance(source, Contents):
        return source
    if not isinstance(source, str | os.PathLike):
        return _contents(f"The {role}", "body", object_leaves(source))
    path = Path(source)
    if is_mesh_file(path):
        raise InputError(
            f"{path} is a mesh, which can be checked only as one part of a ring bearing's mount. "
            f"Give the {role} as STEP, or give each mesh by itself with --housing, --shaft, "
            "--outer-flange or --inner-flange."
        )
    text, encoding_note = step_text(path)
    begin(f"reading the {role.replace('_', ' ')}", is_long=len(text) > _SLOW_TO_READ)
    contents = _contents(str(source), clean_name(path.stem) or "body", _step_leaves(text, path))
    begin("measuring")
    names = (name for s in contents.solids for name in (s.name, s.occurrence, *s.path))
    if encoding_note and not all(name.isascii() for name in names):
        contents.notes.append(encoding_note)
    return contents


def _contents(label: str, default_name: str, leaves: Iterable[PlacedShape]) -> Contents:
    contents = Contents(label, [], [])
    originals = TopTools_IndexedMapOfShape()
    filled_shells: dict[int, TopoDS_Shape | None] = {}
    hidden = []
    for leaf in leaves:
        name = leaf.name or (leaf.path[-1] if leaf.path else leaf.root or default_name)
        if leaf.is_hidden:
            hidden.append(name)
            continue
        has_open_faces = TopExp_Explorer(leaf.shape, TopAbs_FACE, TopAbs_SHELL).More()
        for body in _bodies(leaf.shape):
            original = body.Located(TopLoc_Location())
            instance = originals.Add(original)
            shape = body
            if body.ShapeType() == TopAbs_SHELL:
                if instance not in filled_shells:
                    filled_shells[instance] = _solid_inside(original)
                if (solid := filled_shells[instance]) is None:
                    has_open_faces = True
                    continue
                shape = solid.Moved(body.Location(), False)
            contents.solids.append(
                NamedSolid(name, shape, leaf.path, bool(leaf.name), instance, leaf.occurrence)
            )
        if has_open_faces:
            contents.surfaces.append(name)
        if len(contents.solids) + len(contents.surfaces) > SOLID_LIMIT:
            raise InputError(
                f"{label} holds over {SOLID_LIMIT} bodies, which is the limit. "
                "Export only the parts round the bearing."
            )
    contents.notes.extend(about(hidden, "These are hidden in the file, and were left out: {}."))
    if hidden and not contents.solids:
        raise InputError(f"All the bodies in {label} are hidden. Show them, and export it again.")
    if not contents.solids:
        found = "surfaces but no solid" if contents.surfaces else "no solid"
        raise InputError(f"{label} holds {found}. Give the part as a closed, solid body.")
    return contents


def _bodies(shape: TopoDS_Shape) -> Iterator[TopoDS_Shape]:
    """The solids, and the shells that belong to no solid."""
    searches = (TopAbs_SOLID, TopAbs_ShapeEnum.TopAbs_SHAPE), (TopAbs_SHELL, TopAbs_SOLID)
    for wanted, not_inside in searches:
        explorer = TopExp_Explorer(shape, wanted, not_inside)
        while explorer.More():
            yield explorer.Current()
            explorer.Next()


def _solid_inside(shell: TopoDS_Shape) -> TopoDS_Shape | None:
    """Surface modellers export a closed shell in place of a solid. None if the shell is open."""
    if not BRep_Tool.IsClosed_s(shell):
        return None
    return ShapeFix_Solid().SolidFromShell(TopoDS.Shell(shell))


def _step_leaves(text: bytes, path: Path) -> Iterator[PlacedShape]:
    reader = STEPCAFControl_Reader()
    for skip in (reader.SetGDTMode, reader.SetViewMode):
        skip(False)
    # What is hidden is stored with the colours and the layers, which are slow to read.
    for mode in (reader.SetColorMode, reader.SetLayerMode):
        mode(b"INVISIBILITY" in text)
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    damaged = InputError(f"{path} is a damaged STEP file. {EXPORT_AGAIN}")
    status = reader.ReadStream("part", io.BytesIO(text))
    # The kernel reads past a missing entity, and would hand back a part with a face missing.
    if status != IFSelect_ReturnStatus.IFSelect_RetDone or _has_lost_entities(reader):
        raise damaged
    try:
        reader.Transfer(document)
    except Exception as error:  # the kernel's exceptions share no base class
        raise damaged from error
    roots = TDF_LabelSequence()
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    for root in roots:
        # Where a file has several roots, each is a sub-assembly that a user may want to name.
        path_of_root = None if roots.Length() == 1 else ()
        yield from _label_leaves(root, TopLoc_Location(), path_of_root, "", "")


def _has_lost_entities(reader: STEPCAFControl_Reader) -> bool:
    check = reader.Reader().StepModel().GlobalCheck(True)
    failures = (check.CFail(i) for i in range(1, check.NbFails() + 1))
    return any("Unresolved" in failure or "Incorrect Syntax" in failure for failure in failures)


def _label_leaves(
    label: TDF_Label,
    location: TopLoc_Location,
    path: tuple[str, ...] | None,
    root: str,
    occurrence: str,
) -> Iterator[PlacedShape]:
    """The parts under one node of the file's tree. `path` is None at the file's only root."""
    name = _name_of(label)
    if not XCAFDoc_ShapeTool.IsAssembly_s(label):
        shape = XCAFDoc_ShapeTool.GetShape_s(label)
        for body, is_hidden in () if shape.IsNull() else _by_visibility(label, shape):
            placed = body.Moved(location, False)
            yield PlacedShape(placed, name, path or (), root, occurrence, is_hidden)
        return
    path, root = ((), name) if path is None else (inside(path, name), root)
    components = TDF_LabelSequence()
    XCAFDoc_ShapeTool.GetComponents_s(label, components)
    for component in components:
        product = TDF_Label()
        XCAFDoc_ShapeTool.GetReferredShape_s(component, product)
        place = location * XCAFDoc_ShapeTool.GetLocation_s(component)
        copy_name = _name_of(component)
        # Many exporters only number the copies, and a number is no name.
        leaves = _label_leaves(product, place, path, root, "" if copy_name.isdigit() else copy_name)
        is_hidden = _is_hidden(label) or _is_hidden(component)
        yield from (leaf._replace(is_hidden=leaf.is_hidden or is_hidden) for leaf in leaves)


def _by_visibility(label: TDF_Label, shape: TopoDS_Shape) -> list[tuple[TopoDS_Shape, bool]]:
    """A part whole, or body by body if only some of its bodies are hidden."""
    inside_it = TDF_LabelSequence()
    XCAFDoc_ShapeTool.GetSubShapes_s(label, inside_it)
    hidden = [XCAFDoc_ShapeTool.GetShape_s(each) for each in inside_it if _is_hidden(each)]
    if _is_hidden(label) or not hidden:
        return [(shape, _is_hidden(label))]
    return [(body, any(map(body.IsSame, hidden))) for body in _bodies(shape)]


def _is_hidden(label: TDF_Label) -> bool:
    layers, tool = TDF_LabelSequence(), XCAFDoc_DocumentTool.LayerTool_s(label)
    tool.GetLayers(label, layers)
    is_on_hidden_layers = layers.Length() > 0 and not any(map(tool.IsVisible, layers))
    return is_on_hidden_layers or not XCAFDoc_ColorTool.IsVisible_s(label)


def _name_of(label: TDF_Label) -> str:
    attribute, key = TDataStd_Name(), TDataStd_Name.GetID_s()
    if label.IsAttribute(key) and label.FindAttribute(key, attribute):
        return clean_name(attribute.Get().ToExtString())
    return ""
