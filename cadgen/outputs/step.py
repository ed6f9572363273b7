"""STEP files in mm, written through XCAF: CadQuery's own exporter drops the writer's status."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cadquery import Shape
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.Quantity import Quantity_Color, Quantity_TypeOfColor
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_ColorType, XCAFDoc_DocumentTool

from cadgen.core.errors import BuildError
from cadgen.core.model import Model, Part, location
from cadgen.outputs.job import Job, made_parts

_SETTINGS = {
    "xstep.cascade.unit": "MM",
    "write.step.unit": "MM",
    "write.step.schema": "AP214IS",
}


def write_step(job: Job) -> None:
    _write(_assembly_document(job.model, job.angle_deg), job.file("assembly.step"))
    for part in made_parts(job.model):
        document = _new_document()
        _add_product(document, part)
        _write(document, job.file(f"step/{part.name}.step"))


def write_shape(shape: Shape, name: str, path: Path) -> None:
    document = _new_document()
    _named(XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).AddShape(shape.wrapped, False), name)
    _write(document, path)


def _assembly_document(model: Model, angle_deg: float) -> TDocStd_Document:
    document, poses = _new_document(), model.poses(angle_deg)
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    root = _named(shapes.NewShape(), model.design.name)
    products = {name: _add_product(document, part) for name, part in model.parts.items()}
    for instance in model.instances:
        pose = location(poses[instance.name]).wrapped
        _named(shapes.AddComponent(root, products[instance.part.name], pose), instance.name)
    shapes.UpdateAssemblies()
    return document


def _new_document() -> TDocStd_Document:
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    return document


def _add_product(document: TDocStd_Document, part: Part) -> TDF_Label:
    # A solid that carries a location would become an assembly of one nameless part, so move its geometry instead.
    solid = part.solid.wrapped
    copy = BRepBuilderAPI_Transform(solid.Located(TopLoc_Location()), solid.Location().Transformation(), True).Shape()
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    label = shapes.AddShape(copy, False)
    color = Quantity_Color(*part.color, Quantity_TypeOfColor.Quantity_TOC_sRGB)
    XCAFDoc_DocumentTool.ColorTool_s(document.Main()).SetColor(label, color, XCAFDoc_ColorType.XCAFDoc_ColorSurf)
    return _named(label, part.name)


def _named(label: TDF_Label, name: str) -> TDF_Label:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(_escaped(name)))
    return label


def _escaped(text: str) -> str:
    """ISO 10303-21's spelling for all but plain ASCII. The kernel would write raw UTF-8, and trips over quotes."""
    return re.sub(r"(?:[^ -~]|['\\])+", lambda run: f"\\X2\\{run[0].encode('utf-16-be').hex().upper()}\\X0\\", text)


def _write(document: TDocStd_Document, path: Path) -> None:
    with _quiet_kernel():
        writer = STEPCAFControl_Writer()
        for key, value in _SETTINGS.items():
            Interface_Static.SetCVal_s(key, value)
        if not writer.Transfer(document):
            raise BuildError(f"the CAD kernel could not convert {path.name} to STEP.")
        if writer.Write(str(path)) != IFSelect_ReturnStatus.IFSelect_RetDone:
            raise BuildError(f"cannot write {path}. Is the disk full?")


@contextmanager
def _quiet_kernel() -> Iterator[None]:
    """The kernel prints statistics to standard output, which belongs to the command's results."""
    levels = [(printer, printer.GetTraceLevel()) for printer in Message.DefaultMessenger_s().Printers()]
    for printer, _ in levels:
        printer.SetTraceLevel(Message_Gravity.Message_Fail)
    try:
        yield
    finally:
        for printer, level in levels:
            printer.SetTraceLevel(level)
