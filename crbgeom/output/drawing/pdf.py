"""Sheets as the pages of one PDF, with text that can be searched."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import shapely
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pathobject import PDFPathObject

from crbgeom.geometry.section import Point
from crbgeom.geometry.turned import polar
from crbgeom.output.drawing.marks import Arrow, Hatch, Pen, Plain, Round, Stroke, Text, plain
from crbgeom.output.drawing.sheet import PAPER, Sheet
from crbgeom.output.drawing.typefaces import CAPITAL, runs
from crbgeom.version import VERSION


def write_pdf(sheets: Sequence[Sheet], title: str, path: Path) -> None:
    # `invariant` leaves out the date, so that the same design gives the same file.
    canvas = Canvas(str(path), pagesize=(PAPER[0] * mm, PAPER[1] * mm), invariant=True)
    canvas.setTitle(title)
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setCreator(f"crbgeom {VERSION}")
    for sheet in sheets:
        canvas.bookmarkPage(sheet.heading.name)
        canvas.addOutlineEntry(sheet.heading.title, sheet.heading.name)
        canvas.scale(mm, mm)
        canvas.setLineJoin(1)
        for offset, figure in sheet.placed:
            for mark in (each for whole in figure.marks for each in plain(whole)):
                canvas.saveState()
                canvas.translate(*offset)
                _draw(canvas, mark)
                canvas.restoreState()
        canvas.showPage()
    canvas.save()


def _draw(canvas: Canvas, mark: Plain) -> None:
    match mark:
        case Stroke():
            _take(canvas, mark.pen)
            canvas.drawPath(_path(canvas, [mark.points]))
        case Round():
            _take(canvas, mark.pen)
            (x, y), r = mark.centre, mark.radius
            canvas.arc(x - r, y - r, x + r, y + r, mark.start, mark.sweep)
        case Arrow():
            canvas.drawPath(_path(canvas, [mark.corners]), stroke=0, fill=1)
        case Hatch():
            _hatch(canvas, mark)
        case Text():
            canvas.translate(*mark.at)
            canvas.rotate(90 if mark.turned else 0)
            written = canvas.beginText(-mark.anchor * mark.width, 0)
            for face, letters in runs(mark.text, mark.bold):
                written.setFont(face, mark.height / CAPITAL)
                written.textOut(letters)
            canvas.drawText(written)


def _take(canvas: Canvas, pen: Pen) -> None:
    canvas.setLineWidth(pen.value.width)
    canvas.setLineCap(0 if pen.value.dashes else 1)
    canvas.setDash(list(pen.value.dashes))


def _path(canvas: Canvas, runs: Iterable[Sequence[Point]]) -> PDFPathObject:
    path: PDFPathObject = canvas.beginPath()
    for first, *rest in runs:
        path.moveTo(*first)
        for point in rest:
            path.lineTo(*point)
    return path


def _hatch(canvas: Canvas, hatch: Hatch) -> None:
    rings = shapely.get_rings(shapely.get_parts(hatch.region))
    canvas.clipPath(_path(canvas, (list(ring.coords) for ring in rings)), stroke=0)
    _take(canvas, Pen.HATCH)
    canvas.rotate(hatch.angle)
    # The region's corners, measured along the hatch lines and across them.
    corners = shapely.get_coordinates(hatch.region)
    along, across = (corners @ polar(1, hatch.angle + turn) for turn in (0, 90))
    for i in range(int(across.min() // hatch.spacing), int(across.max() // hatch.spacing) + 1):
        canvas.line(along.min(), i * hatch.spacing, along.max(), i * hatch.spacing)
