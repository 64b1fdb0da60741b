import html
import json
import random
import re
import sys
from dataclasses import replace
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
import shapely
from sheet_reading import checked, own_ring

from crbgeom.findings import Finding, Report
from crbgeom.geometry.body import Body
from crbgeom.geometry.materials import ALUMINIUM
from crbgeom.geometry.turned import polar, spaced
from crbgeom.output.report import write_report
from crbgeom.output.report.flags import elbows
from crbgeom.output.report.plots import crosswise
from crbgeom.output.slices import slices


def written(model, report, folder, bodies=()):
    return (folder / write_report(model, report, folder, bodies)["report"]).read_text("utf-8")


def without_scripts(page):
    return re.sub(r"<script.*?</script>", "", page, flags=re.DOTALL)


def section(page):
    return ElementTree.fromstring(
        re.search(r'<svg [^>]*class="section".*?</svg>(?=</div>)', page)[0]
    )


def outline(picture, part):
    path = picture.find(f"svg/path[@data-part='{part}'][@class='cut']").get("d")
    return shapely.MultiLineString(
        [
            [tuple(map(float, p.split())) for p in ring.split("L")]
            for ring in re.findall("M(.*?)Z", path)
        ]
    )


@pytest.fixture
def no_kernel(monkeypatch):
    """As on a machine where the CAD kernel cannot be imported. It also keeps these tests quick."""
    monkeypatch.setitem(sys.modules, "crbgeom.kernel.mesh", None)


@pytest.fixture(scope="module")
def failed():
    return checked("RB5013", housing={"shoulder": 66, "wall": 7})


def test_a_failure_is_marked_where_it_is_beside_its_figures(failed, tmp_path, no_kernel):
    page = written(failed.model, failed.report, tmp_path)
    assert "The check failed." in page
    picture = section(page)
    flags = {tuple(t.text for t in flag.findall("text"))[1:]: flag for flag in picture.findall("a")}
    assert ("housing-wall (fail)", "measured 7 mm, limit 9 mm") in flags
    spot = flags["housing-shoulder (fail)", "measured 66 mm, limit 72 mm"].find("circle")
    # The bearing's rings reach from Ø50 to Ø80, and the shoulder is on their lower face.
    left, _, right, bottom = shapely.total_bounds(
        [outline(picture, each.part.name) for each in failed.model.bearing.placed()]
    )
    assert float(spot.get("cx")) == pytest.approx(left + (right - left) * 16 / 30, abs=0.1)
    assert float(spot.get("cy")) == pytest.approx(bottom, abs=0.1)


def test_many_labels_at_one_place_stay_apart_and_in_the_picture(failed, tmp_path, no_kernel):
    findings = tuple(
        Finding("seat", "warn", "housing", i, 80, "", where=(40, -6)) for i in range(30)
    )
    picture = section(written(failed.model, Report(findings), tmp_path))
    rows = sorted(float(flag.find("rect").get("y")) for flag in picture.findall("a"))
    assert len(rows) == 30
    assert min(b - a for a, b in pairwise(rows)) > 36
    assert 0 < rows[0] < rows[-1] < float(picture.get("viewBox").split()[3]) - 24


def test_no_two_leaders_cross():
    chance = random.Random(1)
    for _ in range(20):
        spots = [(chance.uniform(50, 600), chance.uniform(200, 300)) for _ in range(8)]
        leaders = shapely.linestrings(list(zip(spots, elbows(spots, 714, 500), strict=True)))
        assert not any(a.intersects(b) for a, b in combinations(leaders, 2))


def test_a_failed_check_writes_its_report_and_nothing_else(command, tmp_path, no_kernel):
    for verb in ("build RB5013 --drawings --format stl", "check RB5013"):
        folder = verb.split()[0]
        assert command(f"{verb} --set housing.shoulder=70 --report -o {folder}").status == 1
        (page,) = (tmp_path / folder).glob("[!.]*")
        assert "measured 70 mm, limit 72 mm" in page.read_text("utf-8")


def test_a_seat_beyond_the_table_of_limits_keeps_its_class(tmp_path, no_kernel):
    mount = own_ring(tmp_path, "Acme,3,14,5,6,11,0.15")
    page = written(mount.model, mount.report, tmp_path)
    assert "<td>Ø3 h5</td><td></td><td></td>" in page
    assert "<td>Ø14 H7</td><td>+0.018/0</td><td>14.000 to 14.018</td>" in page


def test_the_page_has_every_chapter_and_fetches_nothing(tmp_path):
    mount = checked("RB5013 UU")
    page = written(mount.model, mount.report, tmp_path)
    text = without_scripts(page)
    for chapter in ("Section", "Findings", "3D view", "Fits", "Parts list", "Assembly"):
        assert f"<h2>{chapter}</h2>" in text
    assert "80.000 to 80.030" in text
    assert text.count('class="tightening"') == 2
    assert text.count('id="finding-') == len(mount.report.findings)
    assert not re.search(r'(src|href)="[^#]|url\(|@import', text)
    assert "Three.js Authors" in page
    meshes = json.loads(re.search('id="scene">(.*?)</script>', page)[1])["meshes"]
    assert {mesh["item"] for mesh in meshes} == set(range(1, 8))
    assert [len(mesh["poses"]) for mesh in meshes[-2:]] == [8, 8]


def test_without_the_kernel_only_the_3d_view_is_lost(failed, tmp_path, no_kernel):
    page = written(failed.model, failed.report, tmp_path)
    assert "There is no 3D view." in page
    assert "<script" not in page


def test_a_part_that_makes_no_solid_is_left_out_of_the_3d_view(failed, tmp_path, monkeypatch):
    from crbgeom.kernel import mesh as meshing

    real, broken = meshing.mesh, failed.model.parts[0].shape

    def mesh(shape, deflection):
        if shape is broken:
            raise RuntimeError
        return real(shape, deflection)

    monkeypatch.setattr(meshing, "mesh", mesh)
    page = written(failed.model, failed.report, tmp_path)
    assert "Housing: no solid could be made of it." in page
    assert "<canvas" in page


def test_users_text_stays_text(failed, tmp_path, no_kernel):
    text = '<img src="x">&'
    model = replace(failed.model, order_code=text, steps=(text,))
    report = Report(
        (Finding(text, "fail", text, 1, 2, text, text, (40, 0)),), notes=(text, "\udcff")
    )
    page = written(model, report, tmp_path)
    assert "<img" not in page
    assert html.unescape(re.search("<h1>(.*)</h1>", page)[1]) == text


def test_a_strict_check_fails_on_a_warning_and_no_check_never_passes(failed, tmp_path, no_kernel):
    warning = (Finding("fit", "warn", None, None, None, "loose"),)
    assert "passed, with warnings" in written(failed.model, Report(warning), tmp_path)
    assert "The check failed." in written(failed.model, Report(warning, strict=True), tmp_path)
    assert "Nothing was checked." in written(failed.model, Report(), tmp_path)


class Undescribed:
    volume = 1e6


def with_own_housing(folder, reach, material=None):
    model = checked("RB5013 UU").model
    own = replace(model.parts[0], shape=Undescribed(), tolerances=())
    swept, core = (shapely.box(40, -7, r, 7) for r in (reach, 55))
    body = Body("housing", swept, core, material=material)
    return written(replace(model, parts=(own,), screws=()), Report(), folder, [body])


def test_a_users_own_part_is_weighed_in_the_material_stated(tmp_path, no_kernel):
    # A litre of aluminium.
    assert "<td>aluminium</td><td>2.7</td>" in with_own_housing(tmp_path, 60, ALUMINIUM)


def test_a_large_part_does_not_shrink_the_bearing_to_a_speck(tmp_path, no_kernel):
    page = with_own_housing(tmp_path, 900)
    assert "far from the bearing is left out" in page
    _, top, _, bottom = outline(section(page), "inner_ring").bounds
    assert bottom - top > 200


def test_a_users_own_part_is_shown_as_measured_with_no_guess_at_its_mass(tmp_path, no_kernel):
    page = with_own_housing(tmp_path, 60)
    assert "is left out" not in page
    kinds = {path.get("class") for path in section(page).findall("svg/path[@data-part='housing']")}
    assert {"cut", "swept"} <= kinds
    assert "<td>your own part</td><td>not stated</td><td></td>" in page


@pytest.mark.parametrize("designation", ["RB5013 UU", "RU124 G", "VRU3105", "VRT2035A"])
def test_no_two_parts_overlap_in_the_section_of_a_good_mount(designation):
    model = checked(designation, "full").model
    cut = slices(model)
    assert {each.item for each in cut} == set(range(1, 2 + len(model.parts) + len(model.screws)))
    assert any(each.name == "roller" for each in cut)
    regions = [each.region for each in cut]
    assert shapely.union_all(regions).area == pytest.approx(shapely.area(regions).sum(), rel=1e-4)
    if designation.startswith("V"):
        assert shapely.union_all(regions).centroid.x == pytest.approx(0, abs=1e-6)


def test_eight_screws_are_tightened_in_the_usual_star():
    assert crosswise([polar(50, angle) for angle in spaced(8)], False) == [0, 4, 2, 6, 1, 5, 3, 7]


@pytest.mark.parametrize("count", [1, 2, 3, 5, 6, 10, 12, 24, 36])
def test_each_screw_is_followed_by_the_one_across_from_it(count):
    order = crosswise([polar(50, angle) for angle in spaced(count)], linear=False)
    assert sorted(order) == list(range(count))
    for first, second in zip(order[::2], order[1::2], strict=False):
        assert (second - first) % count in (count // 2, (count + 1) // 2)


def test_a_table_is_tightened_from_the_middle_outwards():
    centres = [(x, y) for x in (-90, -30, 30, 90) for y in (-20, 20)]
    assert [abs(centres[i][0]) for i in crosswise(centres, linear=True)] == [30] * 4 + [90] * 4


def test_a_users_own_parts_get_screws_and_an_order_of_assembly(command, tmp_path):
    assert command("build RU42 --mount").status == 0
    own = "--housing out/THK_RU42_housing.step --shaft out/THK_RU42_shaft.step"
    assert command(f"check RU42 {own} --report").status == 0
    page = without_scripts((tmp_path / "out" / "THK_RU42_report.html").read_text("utf-8"))
    assert "Screw the outer ring to the housing" in page
    # THK: six M3 in each ring, tightened to 2 N·m.
    assert len(re.findall(r"6 screws, M3 × \d+\. Tighten to 2 N·m", page)) == 2


def test_the_faults_and_the_view_come_first_and_the_passes_are_folded(failed, tmp_path, no_kernel):
    page = written(failed.model, failed.report, tmp_path)
    assert re.findall("<h2>(.*?)</h2>", page)[:3] == ["Section", "Faults", "3D view"]
    folded = re.search("<details>(.*?)</details>", page, re.DOTALL)[1]
    assert folded.count('class="status pass"') == page.count('class="status pass"') > 0


def test_the_view_is_coloured_by_side_with_the_faulty_part_in_red(tmp_path):
    mount = checked("RB5013", housing={"shoulder": 70})
    page = written(mount.model, mount.report, tmp_path)
    meshes = json.loads(re.search('id="scene">(.*?)</script>', page)[1])["meshes"]
    colours = {mesh["item"]: mesh["colour"] for mesh in meshes}
    housing, shaft, outer_flange, inner_flange = (colours[item] for item in (2, 3, 4, 5))
    assert housing[0] > 3 * max(housing[1:])
    assert outer_flange[2] > outer_flange[0]
    assert all(min(red, green) > blue for red, green, blue in (shaft, inner_flange))


def test_the_tilt_and_the_rollers_loads_are_plotted_only_with_loads(tmp_path):
    for loads, count in (({"moment": 100}, 1), (None, 0)):
        mount = checked("RB5013 C0", loads=loads)
        page = written(mount.model, mount.report, tmp_path)
        for title in ("Tilt against moment", "Load round the rollers"):
            assert page.count(f">{title}, estimated<") == count
