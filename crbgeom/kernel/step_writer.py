"""STEP files in which every product, instance and body has a name."""

import re
from pathlib import Path

from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

from crbgeom.geometry.assembly import Group
from crbgeom.geometry.part import Part
from crbgeom.kernel.naming import instances, product_name
from crbgeom.kernel.solids import Solids
from crbgeom.kernel.topology import location


def write_step(item: Part | Group, stem: str, solids: Solids, path: Path) -> None:
    document = _Document(stem, solids)
    document.add(item)
    document.shapes.UpdateAssemblies()
    writer = STEPCAFControl_Writer()
    Interface_Static.SetCVal_s("write.step.unit", "MM")
    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)
    if not writer.Transfer(document.content) or (
        writer.Write(str(path)) != IFSelect_ReturnStatus.IFSelect_RetDone
    ):
        raise OSError(f"{path.name} could not be written")


class _Document:
    def __init__(self, stem: str, solids: Solids) -> None:
        self.stem, self.solids = stem, solids
        self.content = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
        self.shapes = XCAFDoc_DocumentTool.ShapeTool_s(self.content.Main())
        self.colours = XCAFDoc_DocumentTool.ColorTool_s(self.content.Main())
        self.labels: dict[Part, TDF_Label] = {}

    def add(self, item: Part | Group) -> TDF_Label:
        if isinstance(item, Part):
            if item not in self.labels:
                label = self.labels[item] = self.shapes.AddShape(self.solids[item], False)
                _name(label, product_name(item, self.stem))
                colour = Quantity_Color(*item.colour, Quantity_TOC_sRGB)
                self.colours.SetColor(label, colour, XCAFDoc_ColorSurf)
            return self.labels[item]
        label = self.shapes.NewShape()
        _name(label, product_name(item, self.stem))
        for member in item.members:
            if isinstance(member, Group):
                inner = self.shapes.AddComponent(label, self.add(member), TopLoc_Location())
                _name(inner, product_name(member, self.stem))
            else:
                for name, pose in instances(member, self.stem):
                    part = self.add(member.part)
                    _name(self.shapes.AddComponent(label, part, location(pose)), name)
        return label


def _name(label: TDF_Label, name: str) -> None:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(re.sub(r"[^ -~]", "_", name)))
