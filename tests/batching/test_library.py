"""What a batch builds, leaves alone and reports."""

import hashlib
import json
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from crbgeom.api.bearing import bearing
from crbgeom.batching import batch
from crbgeom.cli.main import main
from crbgeom.errors import InputError
from crbgeom.folder.manifest import BATCH_RECORD

TWO = ["RB5013", "RA8008"]


@pytest.fixture
def run(tmp_path):
    """On threads, which spares each test the start of a kernel."""
    with ThreadPoolExecutor(2) as threads:
        yield lambda source=None, **options: batch(
            source, tmp_path / "out", executor=threads, **options
        )


def statuses(result):
    return [item.status for item in result.items]


def test_each_input_has_its_item_in_order_and_a_bad_one_costs_only_itself(run, tmp_path):
    result = run(["RB5013", "RB5014", bearing("RA8008"), "rb 5013", "nonsense"])
    assert statuses(result) == ["built", "failed", "built", "skipped", "failed"]
    assert not result.ok
    assert result.items[0].designation == "THK RB5013"
    assert "RB5013" in result.items[1].message
    files = {path for item in result.items for path in item.files.values()}
    assert set((tmp_path / "out").iterdir()) == files | {tmp_path / "out" / BATCH_RECORD}
    assert all(path.read_text().rstrip().endswith("END-ISO-10303-21;") for path in files)


def test_only_what_is_missing_or_altered_is_built_again(run):
    first = run(TWO)
    again = run(TWO)
    assert statuses(again) == ["unchanged"] * 2
    assert [item.files for item in again.items] == [item.files for item in first.items]
    one, other = (item.files["bearing"] for item in first.items)
    one.unlink()
    assert statuses(run(TWO)) == ["built", "unchanged"]
    before = other.stat()
    other.write_bytes(other.read_bytes().replace(b"CIRCLE", b"CIRCUS", 1))
    os.utime(other, ns=(before.st_atime_ns, before.st_mtime_ns))
    edited = other.read_bytes()
    result = run(TWO)
    assert statuses(result) == ["unchanged", "built"]
    kept = other.with_suffix(".edited.step")
    assert (kept.read_bytes(), str(kept) in result.items[1].message) == (edited, True)
    assert b"CIRCUS" not in other.read_bytes()
    assert run(TWO).items[1].message == ""


def test_a_manifest_of_the_first_release_still_tells_which_files_are_ours(run, tmp_path):
    folder = tmp_path / "out"
    folder.mkdir()
    files = {"bearing": "THK_RB5013_bearing.step", "bearing.stl": "THK_RB5013_bearing.stl"}
    digests = dict.fromkeys(files.values(), hashlib.sha256(b"as written").hexdigest())
    line = {"format": 1, "fingerprint": "0" * 64, "files": files, "digests": digests, "message": ""}
    (folder / BATCH_RECORD).write_text(json.dumps(line) + "\n")
    (folder / files["bearing"]).write_bytes(b"edited")
    (folder / files["bearing.stl"]).write_bytes(b"as written")
    assert statuses(run(["RB5013"])) == ["built"]
    assert (folder / "THK_RB5013_bearing.edited.step").read_bytes() == b"edited"
    assert not (folder / files["bearing.stl"]).exists()


def test_a_file_that_build_replaced_is_not_taken_for_an_edited_one(run, tmp_path):
    run(["RB5013"])
    bearing("RB5013").export(tmp_path / "out", detail="envelope")
    assert statuses(run(["RB5013"])) == ["built"]
    assert not list((tmp_path / "out").glob("*edited*"))


def test_other_options_or_another_version_build_again(run, monkeypatch):
    run(TWO)
    assert statuses(run(TWO, detail="envelope")) == ["built"] * 2
    assert statuses(run(TWO)) == ["built"] * 2
    monkeypatch.setattr("crbgeom.version.VERSION", "99.0")
    assert statuses(run(TWO)) == ["built"] * 2


@pytest.mark.parametrize("name", ["rows.csv", "sizing.py"])
def test_corrected_data_or_code_builds_again(run, monkeypatch, tmp_path, name):
    monkeypatch.setattr("crbgeom.batching.library.files", lambda package: tmp_path)
    run(TWO)
    (tmp_path / name).write_text("edited")
    assert statuses(run(TWO)) == ["built"] * 2


def test_an_edited_design_builds_again(run, tmp_path):
    design = tmp_path / "hip.toml"
    for wall, status in ((14, "built"), (14, "unchanged"), (15, "built")):
        design.write_text(f'bearing = "RB5013"\nhousing.wall = {wall}')
        assert statuses(run([design])) == [status]


@pytest.mark.parametrize("force", [False, True])
def test_a_failed_check_fails_every_time(run, force):
    for _ in range(2):
        (item,) = run(["RB5013"], settings={"housing": {"shoulder": 70}}, force=force).items
        assert (item.status, bool(item.files)) == ("failed", force)
        assert "housing-shoulder" in item.message


@pytest.mark.parametrize(
    "damage",
    [
        lambda line: line[:40],
        lambda line: b"\xff\x00[\n[]\n7\n{}\n",
        lambda line: line.replace(b'"format": 1', b'"format": 2'),
        lambda line: json.dumps(json.loads(line) | {"digests": {}}).encode(),
        lambda line: json.dumps(json.loads(line) | {"files": [1]}).encode(),
    ],
)
def test_a_damaged_line_of_the_manifest_costs_one_rebuild(run, tmp_path, damage):
    run(TWO)
    manifest = tmp_path / "out" / BATCH_RECORD
    first, last = manifest.read_bytes().splitlines(keepends=True)
    manifest.write_bytes(first + damage(last))
    assert sorted(statuses(run(TWO))) == ["built", "unchanged"]
    assert statuses(run(TWO)) == ["unchanged"] * 2


def test_a_file_that_cannot_be_replaced_fails_its_item(run):
    blocked = run(TWO).items[0].files["bearing"]
    blocked.unlink()
    blocked.mkdir()
    assert statuses(run(TWO)) == ["failed", "unchanged"]


def test_two_batches_in_one_folder_take_turns(run):
    with ThreadPoolExecutor(2) as callers:
        results = list(callers.map(run, [TWO, TWO]))
    assert sorted(map(statuses, results)) == [["built"] * 2, ["unchanged"] * 2]


def test_all_narrowed_by_maker_and_series(run):
    result = run(all=True, maker="CyberX", series="SHD", detail="envelope")
    assert statuses(result) == ["built"] * 5


def test_an_outline_cannot_be_mounted_which_is_no_failure_of_all(run):
    result = run(all=True, series="SHD", mount=True)
    assert (result.ok, statuses(result)) == (True, ["skipped"] * 5)
    assert "outline" in result.items[0].message
    assert statuses(run(["SHG-20"], mount=True)) == ["failed"]


def test_a_template_that_is_a_function_runs_in_this_process(tmp_path):
    def housing(dimensions, part):
        raise RuntimeError(f"in {os.getpid()}")

    (item,) = batch(["RB5013"], tmp_path, templates={"housing": housing}).items
    assert (item.status, f"in {os.getpid()}" in item.message) == ("failed", True)


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (None, {}, "either"),
        (TWO, {"all": True}, "either"),
        (TWO, {"maker": "THK"}, "narrows"),
        (TWO, {"jobs": 0}, "jobs"),
        (TWO, {"settings": {"housing": {"wal": 1}}}, "housing.wall"),
        (TWO, {"catalog": "absent.csv"}, "absent.csv"),
        (TWO, {"templates": {"housing": "absent.py"}}, "absent.py"),
        ("absent.txt", {}, "absent.txt"),
    ],
)
def test_a_mistake_in_the_call_is_one_error(run, tmp_path, source, options, words):
    with pytest.raises(InputError, match=words):
        run(source, **options)
    assert not (tmp_path / "out").exists()


def test_a_folder_that_cannot_be_made(run, tmp_path):
    (tmp_path / "out").touch()
    with pytest.raises(InputError, match="Cannot write"):
        run(TWO)


def test_progress_goes_to_stderr(run, capsys):
    run(TWO, progress=True)
    out, err = capsys.readouterr()
    assert (out, "2/2" in err) == ("", True)


def test_build_with_several_targets_always_builds(tmp_path, capsys):
    for _ in range(2):
        assert main(["build", *TWO, "RB5014", "--json", "-o", str(tmp_path)]) == 1
        items = json.loads(capsys.readouterr().out)["items"]
        assert [item["status"] for item in items] == ["built", "built", "failed"]
    assert [path.suffix for path in tmp_path.glob("[!.]*")] == [".step"] * 2
