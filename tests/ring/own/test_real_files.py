"""Parts as people export them: hidden bodies, a slicer's volumes, a ring, halves and ribs."""

import re
import zipfile
from pathlib import Path

import cadquery as cq
import numpy as np
import pytest
from assembly_shapes import checked, clamped_parts, tube
from own_shapes import block, check, circle_of, disc, failed, housing, plate, verdict

import crbgeom


def test_a_hidden_body_is_left_out_with_a_note(tmp_path):
    whole = cq.Assembly().add(housing(), name="base")
    whole.add(block(120, 120, 0, 19), name="stock", color=cq.Color("red"))
    whole.export(str(path := tmp_path / "with stock.step"))
    text = path.read_text()
    (styled,) = re.findall(r"(#\d+) = STYLED_ITEM", text)
    path.write_text(
        re.sub(r"ENDSEC;(\s+END)", rf"#99999 = INVISIBILITY(({styled}));\nENDSEC;\1", text)
    )
    report = crbgeom.mount("RB5013").check(housing=path)
    assert report.ok
    assert "These are hidden in the file, and were left out: stock." in report.notes


def mesh_of(part):
    points, corners = part.val().tessellate(0.01, 0.1)
    return np.array([p.toTuple() for p in points]), np.array(corners)


def mesh_xml(points, corners):
    vertices = "".join(f'<vertex x="{x}" y="{y}" z="{z}"/>' for x, y, z in points.round(5))
    triangles = "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in corners)
    return f"<mesh><vertices>{vertices}</vertices><triangles>{triangles}</triangles></mesh>"


def sliced(path, slicer, kind):
    """The housing with a second volume, which comes within 3 of its seat."""
    (points, corners), (more, extra) = map(mesh_of, (housing(), block(30, 30, -5, 25, at=(58, 0))))
    if slicer == "bambu":
        objects = f'<object id="1">{mesh_xml(points, corners)}</object>'
        objects += f'<object id="2">{mesh_xml(more, extra)}</object><object id="3"><components>'
        objects += '<component objectid="1"/><component objectid="2"/></components></object>'
        name, parts = (
            "model_settings",
            f'<part id="1" subtype="normal_part"/><part id="2" subtype="{kind}"/>',
        )
    else:
        both = mesh_xml(np.vstack([points, more]), np.vstack([corners, extra + len(points)]))
        objects, name, count = f'<object id="3">{both}</object>', "Slic3r_PE_model", len(corners)
        parts = f'<volume firstid="0" lastid="{count - 1}"/>'
        parts += f'<volume firstid="{count}" lastid="{count + len(extra) - 1}">'
        parts += f'<metadata type="volume" key="volume_type" value="{kind}"/></volume>'
    with zipfile.ZipFile(path, "w") as archive:
        model = (
            f'<model><resources>{objects}</resources><build><item objectid="3"/></build></model>'
        )
        archive.writestr("3d/3DModel.model", model)
        archive.writestr(
            f"METADATA/{name}.config", f'<config><object id="3">{parts}</object></config>'
        )
    return path


@pytest.mark.parametrize(
    ("slicer", "kind", "wall"),
    [
        ("bambu", "negative_part", ("fail", 3)),
        ("bambu", "modifier_part", ("pass", 15)),
        ("prusa", "NegativeVolume", ("fail", 3)),
        ("prusa", "ParameterModifier", ("pass", 15)),
    ],
)
def test_a_negative_volume_is_cut_away_and_a_modifier_is_no_material(tmp_path, slicer, kind, wall):
    assert verdict(check(housing=sliced(tmp_path / "h.3mf", slicer, kind)), "housing-wall") == wall


def halves():
    shell = tube(73, 104, 0, 25).cut(disc(80, 6, 19))
    return [shell.intersect(block(120, 60, 0, 25, at=(0, y))) for y in (30, -30)]


def test_a_housing_in_two_halves_may_have_a_lip_on_each_side():
    upper, lower = halves()
    report = checked(base=upper, other=lower, cover=None)
    assert (report.ok, verdict(report, "seat", "housing")[0]) == (True, "warn")
    assert failed(checked(base=upper.union(lower), cover=None)) == {"seat"}


def test_the_halves_may_be_two_shells_of_one_stl(tmp_path):
    both = cq.Compound.makeCompound([half.val() for half in halves()])
    both.exportStl(str(path := Path(tmp_path, "halves.stl")), 0.01, 0.1)
    report = check(housing=path)
    assert (report.ok, verdict(report, "seat")[0]) == (True, "warn")


def test_a_ring_in_a_parts_file_gives_the_bearings_place():
    # The underside would be the likelier face: it stays outside Dh, where the top reaches Ø128.
    link = plate().union(tube(128, 137, 7, 10))
    ring = tube(126, 165, 10, 32).cut(circle_of(10, 148, 5.5, 10, 32, 7))
    assert verdict(check("RU124", housing=link.add(ring)), "housing-shoulder") == ("fail", 128)


def ribbed(crest):
    base = clamped_parts()["base"].cut(disc(80.6, 6, 19))
    return base.union(circle_of(12, crest + 1.6, 1.6, 6, 18))


@pytest.mark.parametrize(
    ("crest", "material", "is_sound"),
    [(79.5, "PETG", True), (79.3, "PETG", False), (79.8, "steel", False)],
)
def test_crush_ribs_are_a_designed_fit_in_plastic(crest, material, is_sound):
    report = checked({"housing": {"material": material}}, base=ribbed(crest))
    assert (verdict(report, "seat", "housing")[0] == "pass") == is_sound
    assert ("interference" not in failed(report)) == is_sound


@pytest.mark.parametrize(("play", "is_sound"), [(-0.2, True), (-0.1, False), (None, False)])
def test_a_round_plastic_seat_may_be_as_tight_as_its_stated_play(play, is_sound):
    report = check(
        housing=housing(seat=79.8), settings={"housing": {"material": "PLA", "play": play}}
    )
    assert ({"seat", "interference"} & failed(report) == set()) == is_sound


def test_a_generated_print_takes_a_negative_play_and_a_metal_does_not():
    mount = crbgeom.mount("RB5013", material="PETG", play=-0.1)
    assert (mount.dimensions.housing.seat, mount.dimensions.shaft.seat) == (79.9, 50.1)
    assert mount.check().ok
    with pytest.raises(crbgeom.InputError, match="A negative play is for a plastic"):
        crbgeom.mount("RB5013", play=-0.1)


@pytest.mark.parametrize(("crest", "is_sound"), [(79.7, True), (78.6, False)])
def test_a_ring_is_not_put_on_the_ends_of_the_ribs_of_a_separate_part(crest, is_sound):
    report = check(housing=ribbed(crest), settings={"housing": {"material": "PETG"}})
    assert ("seat" not in failed(report), "shoulder-contact" in failed(report)) == (is_sound, False)


def test_a_screw_that_is_assumed_in_plastic_is_long_enough():
    deep = housing().cut(circle_of(8, 92, 3.242, 3, 19))
    report = checked({"housing": {"material": "PETG"}}, base=deep)
    assert "thread-engagement" not in failed(report)
