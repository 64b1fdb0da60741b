import pickle
from dataclasses import replace

import pytest

import crbgeom


def test_the_public_names():
    assert set(crbgeom.__all__) == {
        *("bearing", "check", "mount", "batch", "rate", "select", "__version__"),
        *("Bearing", "Mount", "Report", "Finding", "CheckFailed", "InputError"),
    }
    assert all(callable(getattr(crbgeom, name)) for name in crbgeom.__all__ if name[0] != "_")


def test_a_bearing_is_a_frozen_value():
    bearing = crbgeom.bearing("RU124 UU G")
    assert (bearing.d, bearing.Dh, bearing.designation) == (80, 134, "RU124 UU G")
    assert bearing == crbgeom.bearing("ru124g uu") == pickle.loads(pickle.dumps(bearing))
    with pytest.raises(AttributeError):
        bearing.d = 81
    assert not hasattr(bearing, "stroke")


def test_none_is_no_catalogue():
    assert crbgeom.mount("RB5013", catalog=None).bearing == crbgeom.bearing("RB5013", catalog=None)


def test_export_checks_first(tmp_path):
    mount = crbgeom.mount("RB5013", housing={"wall": 8})
    with pytest.raises(crbgeom.CheckFailed, match="housing-wall") as failure:
        mount.export(tmp_path)
    assert not pickle.loads(pickle.dumps(failure.value)).report.ok
    assert not list(tmp_path.iterdir())
    assert mount.export(tmp_path, force=True)["housing"].is_file()


def test_a_report_is_true_only_if_it_passes():
    failed = crbgeom.mount("RB5013", housing={"wall": 8}).check()
    assert crbgeom.mount("RB5013").check()
    assert not failed
    assert str(failed).startswith("fail housing-wall: ")


def test_a_notebook_shows_a_reports_faults_and_escapes_its_text():
    report = crbgeom.mount("RB5013", housing={"wall": 8}).check()
    shown = replace(report, notes=("<b>mine</b>",))._repr_html_()
    assert shown.count("<tr>") == 1 + len(report.faults)
    assert ("housing-wall" in shown, "FAILED" in shown, "<b>" in shown) == (True, True, False)


def test_a_selected_ring_keeps_its_maker():
    ring = crbgeom.select(bore=50, maker="CyberX", series="RB")[0]
    assert crbgeom.mount(ring).bearing == crbgeom.bearing("CyberX RB5013") == crbgeom.bearing(ring)


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    assert crbgeom.bearing("RB5013").export("~/parts")["bearing"].parent == tmp_path / "parts"


def test_the_assembly_has_every_solid():
    # Three ring parts, four made parts, and eight screws in each flange.
    assert len(crbgeom.mount("RB5013").assembly().toCompound().Solids()) == 3 + 4 + 16


@pytest.mark.parametrize(
    "call",
    [
        lambda: crbgeom.bearing(None),
        lambda: crbgeom.mount("RB5013", housing={"wall": 8}).export(force="false"),
        lambda: crbgeom.batch(all="no"),
        lambda: crbgeom.mount(5013),
        lambda: crbgeom.mount("RB5013", housing={"wall": float("nan")}),
        lambda: crbgeom.mount("RB5013", housng={}),
        lambda: crbgeom.bearing("RB5013").export(detail="fine"),
        lambda: crbgeom.bearing("RB5013").export(formats="obj"),
        lambda: crbgeom.bearing("RB5013").export(None),
        lambda: crbgeom.mount("RB5013", templates="mine.py"),
        lambda: crbgeom.batch(["RB5013"], settings=["housing.wall=12"]),
        lambda: crbgeom.mount("RB5013").check(seats={"housing": 2}),
        lambda: crbgeom.select(maker=["THK", "IKO"]),
        lambda: crbgeom.rate(crbgeom.mount("RB5013")),
    ],
)
def test_bad_arguments_raise_input_error(call):
    with pytest.raises(crbgeom.InputError):
        call()
