//! Files in which a careless reader loses a point or gains a coordinate, a kind to a test.

use super::kinds::{assert_noted, octahedron};
use super::written::npy;
use super::*;

#[track_caller]
fn assert_octahedron(text: &str) -> Points {
    let points = coordinates(text, None).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let expected = coordinates(&octahedron("@"), None).unwrap();
    assert_eq!(doubles(&points.vectors), doubles(&expected.vectors), "{text}");
    points
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let error = shape(text, None).expect_err(text);
    assert!(error.contains(cause), "{error}\n{text}");
}

#[test]
fn a_spreadsheets_error_is_refused_in_any_language_and_place() {
    let errors = "#N/A #NV #WERT! #¡DIV/0! #¿NOMBRE? #Н/Д #ДЕЛ/0! #N/D #SPILL! #YOK #BAŞV! #名前? \
        #HIÁNYZIK #NEW_ERROR ### ######## Err:502 NaN -nan(ind) NA <NA> missing Indeterminate ***** \
        ? - -- inf";
    for (error, separator) in errors.split(' ').flat_map(|x| [",", ";", "\t", " "].map(|y| (x, y)))
    {
        let clean = plain(1.0, separator);
        let clean = if separator == ";" { clean.replace('.', ",") } else { clean };
        for (line, columns) in
            [0, 2, 4].into_iter().flat_map(|k| [0..1, 0..2, 0..3, 2..3].map(|x| (k, x)))
        {
            let mut rows: Vec<Vec<_>> =
                clean.lines().map(|x| x.split(separator).collect()).collect();
            rows[line][columns].fill(error);
            let text: String = rows.iter().map(|row| row.join(separator) + "\n").collect();
            assert_refused(&text, &format!("line {}: ", line + 1));
        }
    }
    assert_refused(&written(1.0, ",", |_, line| line + ",####"), "line 1: '####'");
    assert_refused(&written(1.0, " ", |_, line| line + " -1.#IND"), "line 1: '#IND'");
    assert_refused(&format!("p0,#NV,#NV,#NV\n{}", octahedron("p @")), "line 1: '#NV'");
    assert_refused(&format!("p0 nan nan nan\n{}", octahedron("p @")), "line 1: 'nan'");
    assert_refused(&plain(1.0, "\n").replace("0.360000", "######"), "line 7: '######'");
}

#[test]
fn a_comment_is_no_error() {
    for comment in [
        "########",
        "### 6 points ###",
        "#N 6",
        "#DIM 3",
        "#x,y,z",
        "#X Y Z",
        "#0.6 0.8 0",
        "#CENTRE 0 0 0",
        "#TODO! check these",
        "# N/A",
        "#N=6 D=3",
    ] {
        assert_octahedron(&format!("{comment}\n{}{comment}", octahedron("@")));
    }
    assert_octahedron(&octahedron("@ #P1"));
    assert_octahedron(&octahedron("Na @"));
    assert_octahedron(&format!("|x|y|z|\n|---|---|---|\n{}", octahedron("|@|")));
}

#[test]
fn an_xyz_file_gives_the_positions_of_its_atoms() {
    for (comment, atom) in [
        ("", "6 @"),
        ("energy = -1.5", "118 @"),
        ("1 2 3 4", "C @"),
        ("no (balance", "Na @"),
        ("", "No @ # nobelium"),
        ("charges", "C7 @ -0.25"),
        ("forces", "Ar @ 0.1 0.2 0.3"),
        ("", "6 @ 0.1 0.2 0.3"),
        ("flags", "Pt @ T T F"),
        ("pbc=\"T T T\" Properties=species:S:1:pos:R:3:forces:R:3", "C @ 0.1 0.2 0.3"),
        ("properties=\"id:I:1:forces:R:2:pos:R:3:species:S:1\" energy=1", "7 0.1 0.2 @ Si"),
        ("Properties=pos:R:3", "@"),
    ] {
        assert_octahedron(&format!("  6\n{comment}\n{}", octahedron(atom)));
    }
    let frame = format!("6\n\n{}", octahedron("6 @"));
    assert_noted(&assert_octahedron(&frame), (6, 3), "if it is a coordinate, give `dim` 4");
    assert_eq!(shape(&frame, Some(4)), Ok((6, 4)));
    assert_refused(&frame.repeat(2), "line 9: a second frame");
    assert_refused(&format!("{frame}6 1 1 1"), "line 9: the first line of the xyz file does not");
    let extended = format!("\nProperties=species:S:1:pos:R:3:q:R:1\n{}", octahedron("C @ 1"));
    assert_refused(&format!("7{extended}"), "line 1: 7 atoms are counted, and 6 read");
    assert_refused(&format!("6{}", extended.replace("q:R:1", "q:R:2")), "line 3: 5 columns");
    assert_refused(&format!("6{}", extended.replace("pos", "vel")), "have no position");
}

#[test]
fn a_table_that_only_looks_like_xyz_or_obj_keeps_its_coordinates() {
    let tesseract = "@ 1 1 1 1\n@ 1 1 1 -1\n@ 1 -1 1 1\n@ -1 1 1 1\n@ 1 1 -1 1\n";
    for label in ["C", "p", ""] {
        assert_eq!(
            shape(&format!("5\ntitle\n{}", tesseract.replace('@', label)), None),
            Ok((5, 4))
        );
    }
    assert_eq!(shape(&tesseract.replace('@', "v"), None), Ok((5, 4)));
    assert_eq!(shape(&tesseract.replace('@', "v 0 1"), None), Ok((5, 6)));
    assert_eq!(
        shape(&format!("5\n\n{}", written(1.0, " ", |k, x| format!("{} {x}", k + 1))), None),
        Ok((5, 3))
    );
}

#[test]
fn meshes_are_read_by_their_specifications() {
    let vertices = octahedron("v @");
    for text in [
        format!("mg 1 0.5\n{vertices}f 1 2 3"),
        format!("{vertices}lod 1\nbevel on\ncstype bezier\ndeg 1\ncurv 0 1 1 2\nparm u 0 1\nend"),
        format!("{vertices}f 1 2 \\\n 3 \\\r\n 4"),
        vertices.replace(" 0\n", " \\\n0\n"),
        octahedron("v @ 1"),
        octahedron("v @ 1 1 1"),
        octahedron("v @ 0.5 0.25 0 1"),
        octahedron("v @ 255 0 0 255") + "f 1 2 3",
        format!("6 1 0\n{}3 0 1 2", octahedron("@")),
        format!("# a mesh\n6 2\n{}3 0 1 2\n4 0 2 1 3 255 0 0", octahedron("@")),
        format!("OFF6 1 0\n{}3 0 1 2", octahedron("@")),
    ] {
        assert_octahedron(&text);
    }
    assert_refused(&format!("new 1 2 3\n{vertices}f 1 2 3"), "line 1: 'new' is not read in OBJ");
    assert_refused("OFF BINARY\nabc", "binary OFF");
    assert_eq!(shape("2 1 0\n0 1 2\n1 0 2\n2 0 1", None), Ok((4, 3)));
}

#[test]
fn a_numpy_header_may_be_of_any_age() {
    let data = [3u8, 4, 4, 3, 5, 0];
    let usual = npy("|u1", "False", "3, 2", &data);
    let with_header = |header: &str| {
        [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), &data]
            .concat()
    };
    let read = |bytes: &[u8]| parse(bytes, Contents::Coordinates, None).map(|x| x.vectors);
    for bytes in [
        npy("|u1", "False", "3L, 2L", &data),
        npy("|u1", "False", "1, 3, 2,", &data),
        with_header("{\"shape\" : (3,2), \"fortran_order\" : False, \"descr\" : \"|u1\"}"),
        with_header("{u'descr': u'|u1', u'fortran_order': False, u'shape': (3L, 2L)}"),
    ] {
        assert_eq!(read(&bytes).unwrap(), read(&usual).unwrap());
    }
    assert!(read(&npy("|u1", "False", "3, 2), 'shape': (2, 3", &data)).is_err());
}

#[test]
fn a_repeated_key_is_refused_at_any_depth() {
    for (text, key) in [
        (r#"{"points": [[1, 0], [0, 1]], "p\u006fints": [[1, 0], [-1, 0]]}"#, "'points'"),
        (r#"[{"x": 1, "y": 0}, {"x": 0, "y": 1, "x": 2}]"#, "'x'"),
    ] {
        assert_refused(text, &format!("the key {key} occurs twice"));
    }
}

#[test]
fn angles_are_refused_where_they_are_named() {
    let angles = "0.94,1.86\n0.53,0.15\n1.50,0.83\n2.55,0.39\n";
    for header in [
        "theta,phi",
        "# θ φ",
        "\"Lat.\",\"Long.\"",
        "az_deg,el_deg",
        "r,theta",
        "4 points (ra, dec)",
    ] {
        assert_refused(&format!("{header}\n{angles}"), "line 1: the file names angles");
    }
    assert_refused("{\"angles\": [[0.9, 1.8], [0.5, 0.1], [1.5, 0.8]]}", "names angles");
    assert_refused(
        &format!("r,s,t,theta,phi\n{}", written(1.0, ",", |k, x| format!("{x},{k}.5,1"))),
        "names angles",
    );
    assert_octahedron(&format!("# from theta and phi\n{}", octahedron("@")));
    assert_eq!(shape(&format!("# theta = 63.4 degrees\n{angles}"), None), Ok((4, 2)));
}

#[test]
fn a_header_chooses_the_columns_of_the_axes() {
    for (header, row) in [
        ("id,x,y,z", "1042, @"),
        ("X,Y,Z,theta,phi", "@, 1.5, 0.5"),
        ("name;charge;x;y;z;remark", "p;-1;@;checked"),
    ] {
        let points = assert_octahedron(&format!("{header}\n{}", octahedron(row)));
        assert_noted(&points, (6, 3), "the columns x, y and z are read");
    }
    assert_refused("x,y,z\n0.6,0.8,\n0.8,0.6,\n-0.6,0.8,", "line 1: the header names x, y and z");
    assert_eq!(shape(&format!("x,y,z,w\n{}", octahedron("@ 1")), None), Ok((6, 4)));
    assert_eq!(shape(&format!("x,y,z,time\n{}", octahedron("@ 1")), Some(4)), Ok((6, 4)));
}

#[test]
fn a_row_of_totals_is_no_point() {
    let table = written(1.0, ",", |k, line| format!("p{k},{line}"));
    assert_refused(&format!("{table}Summe,-0.76,0.48,0.8"), "line 6: this row is the sum");
    assert_refused(&format!("{table}mean,-0.152,0.096,0.16"), "line 6: this row is the mean");
    assert_eq!(shape("1 0 0\n0 1 0\n0 0 1\n1 1 1", None), Ok((4, 3)));
}

#[test]
fn a_graph_is_no_code() {
    assert_refused("c a path\np edge 4 3\ne 1 2\ne 2 3\ne 3 4", "the DIMACS format");
}
