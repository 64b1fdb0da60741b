import pickle
import random
from pathlib import Path

import openpyxl
import pytest
from table_formats import save_table

import crbgeom
from crbgeom.catalog import hole_styles, recommended_fits, sizes, width_tolerance_is_borrowed
from crbgeom.catalog.data import FOLDER
from crbgeom.catalog.index import index
from crbgeom.catalog.makers import MAKERS
from crbgeom.catalog.makers import maker as maker_named
from crbgeom.catalog.reader import read_catalog
from crbgeom.catalog.row import Row
from crbgeom.catalog.row_checks import doubts
from crbgeom.designation.lookup import lookup, names_a_bearing
from crbgeom.errors import InputError
from crbgeom.ring.describe import describe_ring
from crbgeom.text import stated_encoding

CLAMPED = {"name": "XR-55", "d": 55, "D": 85, "B": 13, "ds": 62.5, "Dh": 77, "r": 0.6}
BOLTED = {
    **{"name": "XB80", "d": 80, "D": 165, "B": 22, "ds": 114, "Dh": 134, "r": 1},
    **{"inner_pcd": 97, "inner_count": 10, "inner_thread": "M5"},
    **{"outer_pcd": 148, "outer_count": 10, "outer_hole": 5.5},
    **{"outer_counterbore": 9.5, "outer_counterbore_depth": 5.4},
}


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8", name="mine.csv"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return [tmp_path / name]

    return save


def table(*rows):
    lines = [rows[0], *(row.values() for row in rows)]
    return "".join(",".join(map(str, line)) + "\n" for line in lines)


def test_seven_columns_are_enough(saved):
    catalogs = saved(table(CLAMPED))
    ring = lookup("xr 55 UU C1", catalogs)
    assert (ring.maker, ring.series, ring.designation) == ("Custom", "XR", "XR-55 UU C1")
    assert (ring.ds, ring.dp, ring.C, ring.pitch) == (62.5, None, None, 70)
    assert (ring.rules, ring.borrowed_rules, ring.mounting) == ("THK", True, "clamped")
    assert recommended_fits(ring, "inner", "shock").shaft == ("k5",)
    assert width_tolerance_is_borrowed(ring)
    assert describe_ring(ring, catalogs).data["accuracy"]["bore"] is None
    assert pickle.loads(pickle.dumps(ring)) == ring
    assert [size.name for size in sizes("custom", catalogs=catalogs)] == ["XR-55"]


def test_hiwins_made_to_order_series_follows_hiwin(saved):
    catalogs = saved("# maker: hiwin\n" + table(CLAMPED | {"name": "CRBX 055 13"}))
    ring = lookup("CRBX05513WWC8PD5", catalogs)
    assert (ring.maker, ring.rules, ring.borrowed_rules) == ("HIWIN", "HIWIN", False)
    assert describe_ring(ring).data["accuracy"]["bore"] == [-9, 0]


def test_a_spreadsheets_own_columns_do_no_harm(saved):
    extras = {"Price (EUR)": "ask", "#shelf": 4, "note": "Spare.", "Remarks": "Oiled."}
    assert lookup("XR-55", saved(table(CLAMPED | extras))).notes == ("Spare.", "Oiled.")


def test_like_lends_a_familys_tables(saved):
    ring = lookup("XR-55", saved(table(CLAMPED | {"like": "thk ra"})))
    assert describe_ring(ring).data["accuracy"]["A"] == 0.12


def test_a_bolted_row_has_the_styles_that_it_gives(saved):
    assert lookup("XB80", saved(table(BOLTED))).inner_holes.tapped
    with pytest.raises(InputError, match="hole style G"):
        lookup("XB80 G", saved(table(BOLTED)))
    bored = {"inner_hole": 5.5, "inner_counterbore": 9.5, "inner_counterbore_depth": 5.4}
    styles = hole_styles(lookup("XB80", saved(table(BOLTED | bored))))
    assert [ring.designation for ring in styles] == ["XB80", "XB80 G", "XB80 X"]


def test_an_edited_copy_takes_the_place_of_the_makers_file(saved):
    text = (FOLDER / "thk" / "rb.csv").read_text(encoding="utf-8")
    catalogs = saved(text.replace("RB5013,,50,80,13,64,57,", "RB5013,,50,80,13,64,56,"))
    ring = lookup("RB5013", catalogs)
    assert ring.ds == 56
    assert "your own catalogue" in " ".join(ring.remarks)
    assert lookup("RB10020 USP", catalogs) == lookup("RB10020 USP")
    assert len(sizes(catalogs=catalogs)) == len(sizes())


def test_a_size_beyond_the_tables_is_still_described(saved):
    huge = {"name": "Big", "d": 2000, "D": 2400, "B": 150, "ds": 2100, "Dh": 2300, "r": 6}
    fit = describe_ring(lookup("Big", saved(table(huge)))).data["fits"][0]
    assert fit["shaft"] == [{"class": "h5", "limits": None, "fit": None}]


@pytest.mark.parametrize(
    "name",
    [
        *("7", "XU 08 0149", "转台-1", "Größe 5", "Подшипник-2", "50x80x13", "bearing", "A/B_1.5"),
        *("RB5013", "RB5013UU", "RB5014", "THK", "THK-1", "Re", "CSF-17-100", "x2", "=1+2", "U"),
        *("IKOCRB1", "www.x1", "Acme", "Acme 1", "RA5008CC", "SHF20 holder"),
    ],
)
@pytest.mark.parametrize("maker", ["Acme", "Müller & Söhne", "洛阳轴承", "THK"])
def test_any_name_can_be_found(saved, name, maker):
    catalogs = saved(table(CLAMPED | {"name": name, "maker": maker}))
    for text in (name, f"{maker} {name}"):
        assert lookup(text, catalogs).d == 55
        assert lookup(text, catalogs, free_text=True).d == 55
        assert names_a_bearing(text, catalogs)
    ring = lookup(f"{name} UU C0", catalogs)
    assert ring.d == 55
    assert lookup(f"{ring.maker} {ring.designation}", catalogs) == ring


def test_short_names_do_not_capture_other_words(saved):
    catalogs = saved(table(*(CLAMPED | {"name": name} for name in ("A", "B", "2"))))
    assert lookup("RU124 P2 B x 2", catalogs) == lookup("RU124 P2 B")
    assert not names_a_bearing("Aluminium bracket", catalogs)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252", "gb18030"])
@pytest.mark.parametrize(("delimiter", "mark"), [(",", "."), (";", ","), ("\t", ",")])
def test_it_reads_alike_from_any_spreadsheet(saved, encoding, delimiter, mark):
    row = CLAMPED | {"mass": 1.125}
    clean = lookup("XR-55", saved("# r: 0.6\n" + table(row)))
    text = "Our bearings,,\n# r: 0.6,,\n,,\n" + table(row).replace("name", " Name ")
    text = text.replace("mass", "Mass (kg)").replace(",", delimiter).replace(".", mark)
    assert lookup("XR-55", saved(text.replace("\n", "\r\n"), encoding)) == clean


@pytest.mark.parametrize(
    ("base", "changes", "column", "phrase"),
    [
        (CLAMPED, {"d": ""}, "d", "missing"),
        (CLAMPED, {"Dh": ""}, "Dh", "missing"),
        (CLAMPED, {"B": "wide"}, "B", "not a number"),
        (CLAMPED, {"B": "nan"}, "B", "not a number"),
        (CLAMPED, {"B": -13}, "B", "greater than"),
        (CLAMPED, {"D": 1e9}, "D", "less than"),
        (CLAMPED, {"D": 50}, "D", "less than"),
        (CLAMPED, {"ds": 54}, "ds", "less than"),
        (CLAMPED, {"Dh": 86}, "Dh", "less than"),
        (CLAMPED, {"dp": 78}, "dp", "less than"),
        (CLAMPED, {"dp": 60}, "dp", "less than"),
        (CLAMPED, {"ds_advised": 63}, "ds_advised", "at most"),
        (CLAMPED, {"C": 17400}, "C", "looks like N: write 17.4"),
        (CLAMPED, {"C0": 2305}, "C0", "too much for a ring of 55 × 85 × 13"),
        (CLAMPED, {"C": 0.0174}, "C", "too little"),
        (CLAMPED, {"mass": 290}, "mass", "looks like g: write 0.29"),
        (CLAMPED, {"B": 0.512}, "B", "inches"),
        (CLAMPED, {"d": 2.2, "D": 3.3, "B": 0.5, "ds": 2.5, "Dh": 3, "r": 0.02}, "B", "inches"),
        (CLAMPED, {"B": "13 kg"}, "B", "Give it in mm"),
        (CLAMPED, {"r": 4}, "r", "flat face"),
        (CLAMPED, {"split": "outter"}, "split", "Did you mean outer"),
        (CLAMPED, {"like": "THK RBB"}, "like", "Did you mean"),
        (CLAMPED, {"format": 2}, "format", "upgrade"),
        (CLAMPED, {"name": "???"}, "name", "no letter"),
        (CLAMPED, {"oil_holes": 2}, "oil_diameter", "missing"),
        (CLAMPED, {"oil_holes": 2, "oil_diameter": 12}, "oil_diameter", "under"),
        (CLAMPED, {"envelope": "yes"}, "ds", "envelope"),
        (CLAMPED, {"option": "USP"}, "name", "row above"),
        (BOLTED, {"inner_pcd": 110}, "inner_pcd", "outside the ring"),
        (BOLTED, {"outer_pcd": 160}, "outer_pcd", "outside the ring"),
        (BOLTED, {"outer_pcd": ""}, "outer_pcd", "missing"),
        (BOLTED, {"outer_count": 60}, "outer_count", "run into"),
        (BOLTED, {"inner_count": 2.5}, "inner_count", "integer"),
        (BOLTED, {"inner_thread": "M7"}, "inner_thread", "not a screw"),
        (BOLTED, {"outer_counterbore": 8}, "outer_counterbore", "head"),
        (BOLTED, {"outer_counterbore_depth": 22}, "outer_counterbore_depth", "under B"),
    ],
)
def test_errors_name_the_file_row_and_column(saved, base, changes, column, phrase):
    with pytest.raises(InputError, match=rf"mine\.csv, row 4, column {column}: .*{phrase}"):
        sizes(catalogs=saved("# format: 1\n\n" + table(base | changes)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table(CLAMPED, CLAMPED | {"name": "xr 55"}), "row 3, column name: xr55 repeats row 2"),
        (table(CLAMPED | {"maas": 1}), "row 1, column maas: .*Did you mean mass"),
        (table(CLAMPED | {"C (kg)": 900}), "unit must be kN"),
        (table(CLAMPED).upper(), "appears twice"),
        (table(CLAMPED | {"r": "0,6"}), "row 2, column 8: .*decimal comma"),
        ("# splitt: outer\n" + table(CLAMPED), "row 1, .*Did you mean split"),
        ("name;d;D;B;ds;Dh;r\nA1;900;1,050;70;937;1001;4", "column D: .*ambiguous"),
        ("name,d,D,B\n", "no bearings"),
        ("", "no row of headings"),
        ("#" * 1_000_001, "limit"),
    ],
    ids=lambda value: value[:20],
)
def test_broken_files(saved, text, message):
    with pytest.raises(InputError, match=message):
        sizes(catalogs=saved(text))


def test_two_files_may_not_share_a_size(saved):
    first = saved(table(CLAMPED))
    assert lookup("XR-55", first * 2).d == 55
    with pytest.raises(InputError, match=r"both .*mine\.csv and .*other\.csv"):
        lookup("XR-55", first + saved(table(CLAMPED), name="other.csv"))


def test_any_damaged_cell_gives_a_ring_or_a_clear_error(saved):
    chance = random.Random(3)
    extras = ("option", "aliases", "envelope", "nipple", "inner_hole", "like", "inferred", "note")
    cells = (
        "",
        "0",
        "1",
        "-1",
        "3.4",
        "1e999",
        "yes",
        "M8",
        "G",
        "IKO CRBS",
        '"',
        "#",
        "d",
        "9999",
    )
    read = 0
    for _ in range(300):
        row = chance.choice([CLAMPED, BOLTED])
        row = row | {chance.choice([*row, *extras]): chance.choice(cells) for _ in range(2)}
        try:
            ring = sizes(catalogs=saved(table(row)))[0]
        except InputError as error:
            assert "mine.csv" in str(error)
        else:
            read += 1
            assert describe_ring(ring).data["name"] == row["name"]
    assert read > 10


FIGURES = {"name": "XR7013", "d": 70, "D": 100, "B": 13, "ds": 77.5, "Dh": 92, "r": 0.6}
FIGURES |= {"C": 19.4, "C0": 27.7, "mass": 0.35}
PLAIN = "XR7013,70,100,13,77.5,92,0.6,19.4,27.7,0.35"


def figures_of(catalogs):
    own = sizes("Custom", catalogs=catalogs)
    assert [ring.remarks for ring in own if "guess" not in str(ring.remarks)] in ([], [()])
    return [{column: getattr(ring, column) for column in FIGURES} for ring in own]


@pytest.mark.parametrize(
    "text",
    [
        f"Model,ID,OD,Width,ds max,Dh (min),r min,Cr,C0r,Weight\n{PLAIN}",
        f"Part No.,d/mm,D（mm）,B [mm],da,Da,rmin,C kN,C₀ (kN),m (kg)\n{PLAIN}",
        f"型号,内径 d,外径 D,宽度 B,ds,Dh,倒角,额定动载荷,额定静载荷,重量\n{PLAIN}",
        f"Designation,Bore (d),Outer dia. D,H,ds,Dh,r,Dynamic load C,Static rating,Mass\n{PLAIN}",
        f"ID,Type,name,d,D,B,ds,Dh,r,C,C0,mass\n1,thin,{PLAIN}",
        f"#,name,d,D,B,ds,Dh,r,C,C0,mass\n#1.1,{PLAIN}",
        "name,d,D,B,ds,Dh,r,C,C0,mass\nXR7013*,Ø70,φ100 mm,13mm,77.5,92,R0.6,19400 N,27.7 kN,350 g",
        "Model,Main dimensions (mm),,,Shoulders,,,Load ratings (N),,Mass (g)\n"
        ",d,D,B,ds,Dh,r,C,C0,\nXR7013,70,100,13,77.5,92,0.6,19400,27700,350",
        f"Maker:,Acme,Series:,XR\n\nname,d,D,B,ds,Dh,r,C,C0,mass\nThin rings\n{PLAIN}\n"
        "Total,70,100,13,77.5,92,0.6,19.4,27.7,0.35\n* Ratings to ISO 281, 2007\nAsk us, or visit",
    ],
    ids=range(9),
)
def test_usual_headings_cells_and_rows(saved, text):
    assert figures_of(saved(text)) == [FIGURES]


@pytest.mark.parametrize(
    "title", ["Dimensions in inches\nname,d,D,B,ds,Dh,r", "name,d,D,B,ds,Dh,r\n" + ",in" * 6]
)
def test_inches_are_converted_where_the_file_says_so(saved, title):
    ring = lookup("XI-2", saved(f"{title}\nXI-2,2,3.25,0.5,2.25,3,0.025"))
    assert (ring.d, ring.D, ring.B, ring.r) == (50.8, 82.55, 12.7, 0.635)


def test_a_workbook_with_merged_headings_and_a_cover_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Acme rings", 2026])
    sheet = book.create_sheet("XR")
    sheet.append(["Model", "Size", None, None, "Shoulders", None, "r", "Ratings", None, "Mass"])
    sheet.append([None, "d", "D", "B", "ds", "Dh", None, "C", "C0"])
    sheet.append([None, "mm", *[None] * 5, "N", None, "kg"])
    sheet.append(["XR7013", 70, 100, 13, 77.5, 92, 0.2 * 3, 19400, 27700, 0.35])
    for cells in ("A1:A3", "B1:D1", "E1:F1", "G1:G2", "H1:I1", "J1:J2", "B3:G3", "H3:I3"):
        sheet.merge_cells(cells)
    book.save(tmp_path / "mine.xlsx")
    assert figures_of([tmp_path / "mine.xlsx"]) == [FIGURES]


def test_a_catalogue_gives_the_same_figures_in_every_format_and_layout(tmp_path):
    chance = random.Random(17)
    others = {"name": "Model", "d": "Bore", "D": "OD", "B": "Width", "r": "r min", "mass": "Weight"}
    units = {"C": [("kN", 1), ("N", 1000)], "mass": [("kg", 1), ("g", 1000)]}
    units["C0"] = units["C"]
    for _ in range(60):
        where = chance.choice(["{} ({})", "{}/{}", "own row", "cell"])
        mark = chance.choice(".,")
        rows = [[], [], []]
        for column in chance.sample(list(FIGURES), len(FIGURES)):
            heading, unit, cell = chance.choice([column, others.get(column, column)]), "", "XR7013"
            if column != "name":
                unit, factor = chance.choice(units.get(column, [("mm", 1)]))
                cell = f"{FIGURES[column] * factor:g}".replace(".", mark)
                cell += f" {unit}" if where == "cell" else ""
                heading = where.format(heading, unit) if "{" in where else heading
            for row, text in zip(rows, (heading, unit, cell), strict=True):
                row.append(text)
        if where != "own row":
            del rows[1]
        rows[:0] = chance.choice([[], [["Kreuzrollenlager, Größe 70"]]])
        rows += chance.choice([[], [["Total", "1"]], [["1) Ratings are to ISO 281."]]])
        assert figures_of([save_table(tmp_path, rows, chance)]) == [FIGURES], rows


def test_each_makers_file_reads_the_same_as_a_users_own_with_no_doubt():
    files = [
        FOLDER / name.lower() / f"{each}.csv" for name in MAKERS for each in maker_named(name).files
    ]
    assert len(files) > 25
    for file in files:
        assert read_catalog(file) == read_catalog(file, own=False), file


def test_an_unusual_figure_is_read_with_a_note(saved):
    # In pounds, this ring's 0.29 kg is 0.64: more than a solid steel ring of its size.
    ring = lookup("XR-55", saved(table(CLAMPED | {"mass": 0.64})))
    assert ring.mass == 0.64
    assert ring.remarks[0].startswith("Check mass in mine.csv, row 2: 0.64 kg is too much")


def test_a_guessed_encoding_is_noted_and_can_be_stated(saved):
    catalogs = saved(table(CLAMPED | {"maker": "신한정밀"}), "cp949")
    guessed = lookup("XR-55", catalogs)
    assert (guessed.maker, "--encoding" in guessed.remarks[0]) == ("신한정밀", True)
    with stated_encoding("cp949"):
        assert lookup("XR-55", catalogs).remarks == ()


def test_rate_and_select_take_the_encoding(saved):
    catalogs = saved(table(CLAMPED | {"maker": "Société", "C": 17, "C0": 22}), "cp850")
    assert crbgeom.rate("XR-55", catalog=catalogs, encoding="cp850").maker == "Société"
    assert len(crbgeom.select(maker="Société", catalog=catalogs, encoding="cp850")) == 1


def test_a_catalogue_of_format_1_still_opens():
    catalogs = [Path(__file__).with_name("format_1_catalogue.csv")]
    clamped, bolted, envelope = sizes("Acme", catalogs=catalogs)
    assert (clamped.d, clamped.D, clamped.B, clamped.ds, clamped.C0) == (55, 85, 13, 62.5, 22.6)
    assert (clamped.oil.count, clamped.notes) == (2, ("From the 2024 list, page 3.", "Spare."))
    assert (bolted.inner_holes.screw, bolted.outer_holes.pcd, bolted.r) == ("M5", 148, 1)
    assert (envelope.envelope_only, envelope.outer_width) == (True, 16)
    assert lookup("X55 USP", catalogs).ds == 62


def test_a_rating_in_kgf_is_told_from_one_in_newtons(saved):
    with pytest.raises(InputError, match=r"looks like kgf: write 18,"):  # 1835 × 9.80665 N
        lookup("XR-55", saved(table(CLAMPED | {"C": 1835})))


def test_a_thread_may_carry_its_coarse_pitch_but_no_other(saved):
    ring = lookup("XB80", saved(table(BOLTED | {"inner_thread": "M5x0.8"})))
    assert ring.holes("inner").screw == "M5"
    with pytest.raises(InputError, match="not a screw size"):
        lookup("XB80", saved(table(BOLTED | {"inner_thread": "M5x0.5"})))


def test_the_index_names_each_size_as_its_row_does():
    for listing in index().listings:
        assert (listing.maker, listing.name) == (listing.size.maker, listing.size.name)
        assert listing.aliases == getattr(listing.size, "aliases", listing.aliases)


def test_list_prints_doubts_about_a_users_rows_and_no_others(saved, command):
    assert command("list").err == ""
    (file,) = saved(table(CLAMPED | {"mass": 0.64}))
    assert "Check mass" in command(f"list --catalog '{file}'").err


def test_swapped_ratings_are_remarked_on(saved):
    (remark,) = lookup("XR-55", saved(table(CLAMPED | {"C": 20.9, "C0": 16.7}))).remarks
    assert remark.startswith("Check C0 in mine.csv, row 2: C0 (16.7 kN) is less than C (20.9 kN)")
    assert lookup("XR-55", saved(table(CLAMPED | {"C": 16.7, "C0": 20.9}))).remarks == ()


def test_a_swap_is_noticed_on_all_but_the_smallest_rings_and_no_ring_on_file_is_doubted():
    rows = [each.size for each in index().listings if isinstance(each.size, Row)]
    for row in (row for row in rows if row.C and row.C0):
        assert list(doubts(row)) == []
        if row.d >= 40 and row.maker != "INA":
            swapped = row.model_copy(update={"C": row.C0, "C0": row.C})
            assert any("swapped" in doubt.problem for doubt in doubts(swapped)), row.name


def test_a_formula_with_no_saved_value_is_not_taken_for_an_empty_cell(tmp_path):
    def ring(**formula):
        book, row = openpyxl.Workbook(), CLAMPED | formula
        book.active.append(list(row))
        book.active.append(list(row.values()))
        book.save(tmp_path / "mine.xlsx")
        return lookup("XR-55", [tmp_path / "mine.xlsx"])

    with pytest.raises(InputError, match="row 2, column dp: Cell H2 is a formula with no saved"):
        ring(dp="=(B2+C2)/2")
    assert ring(mass="=0.3*1").remarks[0].startswith("mine.xlsx: Cell H2 is a formula")
    assert ring(price="=3*4").remarks == ()
