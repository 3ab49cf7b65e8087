//! Formats that are not read, so that a refusal can name them.

use crate::error::{Error, Result};

const UNPACK: &str = "unpack it first";
const AS_TEXT: &str = "save the numbers as text";
const AS_MESH: &str = "save it as OBJ or OFF";
const AS_SDPA: &str = "convert it to SDPA's format";
const FOR_A_GRAPH: &str = "give the program or the points that it stands for";
const DOWNLOAD: &str = "fetch the data itself";

/// How a file begins, what it then is, and what to do.
const SIGNATURES: [(&[u8], &str, &str); 26] = [
    (b"\x1f\x8b", "packed with gzip", UNPACK),
    (b"\x1f\x9d", "packed with compress", UNPACK),
    (b"\xfd7zXZ", "packed with xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "packed with zstd", UNPACK),
    (b"BZh", "packed with bzip2", UNPACK),
    (b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (b"Rar!\x1a", "a RAR archive", UNPACK),
    (b"PK\x03\x04", "a zip archive, as .npz files and spreadsheets are", "unpack or export it"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook", "export it as CSV"),
    (b"MATLAB 5.0 MAT", "a MATLAB MAT-file", "save it as text, or a program in SDPA's format"),
    (b"MATLAB 7.3 MAT", "a MATLAB MAT-file", "save it as text, or a program in SDPA's format"),
    (b"\x89HDF", "in the HDF5 format", AS_TEXT),
    (b"\x93NUMPY", "a NumPy array", AS_TEXT),
    (b"\x80\x04\x95", "a Python pickle", AS_TEXT),
    (b"\x80\x05\x95", "a Python pickle", AS_TEXT),
    (b"PAR1", "in the Parquet format", AS_TEXT),
    (b"%PDF-", "a PDF document", AS_TEXT),
    (b"{\\rtf", "an RTF document", AS_TEXT),
    (b"(* Content-type: application/vnd.wolfram", "a Mathematica notebook", AS_TEXT),
    (b"%%MatrixMarket", "in the Matrix Market format", "write the matrix out, a row a line"),
    (b"ply\n", "in the PLY format", AS_MESH),
    (b"ply\r", "in the PLY format", AS_MESH),
    (b"# vtk DataFile", "in the VTK format", AS_MESH),
    (b"version https://git-lfs", "a Git LFS pointer", DOWNLOAD),
    (b"<!DOCTYPE html", "a web page", DOWNLOAD),
    (b"<html", "a web page", DOWNLOAD),
];
/// How much of a refused text is searched for the name of its format.
const SEARCHED_BYTES: usize = 1 << 24;
/// Where a tar archive has its signature.
const TAR_OFFSET: usize = 257;

/// Words that all begin lines of a text format, what the file then is, and what to do.
const KEYWORDS: [(&[&str], &str, &str); 17] = [
    (&["VER", "OBJSENSE"], "in the CBF format", AS_SDPA),
    (&["VER", "VAR"], "in the CBF format", AS_SDPA),
    (&["ROWS", "COLUMNS"], "in the MPS format", AS_SDPA),
    (&["Subject", "End"], "in the LP format", AS_SDPA),
    (&["Task", "Objective"], "in the PTF format", AS_SDPA),
    (&["phase.value", "objValPrimal"], "SDPA's output", "give the program itself"),
    (&["Minimize", "End"], "in the LP format", AS_SDPA),
    (&["Maximize", "End"], "in the LP format", AS_SDPA),
    (&["graph", "node", "edge"], "a graph in the GML format", FOR_A_GRAPH),
    (&["*Vertices"], "a graph in Pajek's format", FOR_A_GRAPH),
    (&["digraph"], "a graph in the DOT format", FOR_A_GRAPH),
    (&["graph", "}"], "a graph in the DOT format", FOR_A_GRAPH),
    (&["solid", "facet"], "in the STL format", AS_MESH),
    (&["HETATM"], "in the PDB format", "save it as xyz"),
    (&["ATOM", "END"], "in the PDB format", "save it as xyz"),
    (&["V-representation"], "in cdd's format", AS_TEXT),
    (&["H-representation"], "in cdd's format", "give the vertices"),
];

/// Texts that show a format wherever they stand, since its lines mean nothing.
const MARKS: [(&str, &str, &str); 11] = [
    ("\"PositiveMatrixWithPrefactorArray\"", "in SDPB's JSON format", AS_SDPA),
    ("PositiveMatrixWithPrefactor[", "in SDPB's Mathematica format", AS_SDPA),
    ("<sdp>", "in SDPB's XML format", AS_SDPA),
    ("\"Task/", "in MOSEK's JSON format", AS_SDPA),
    ("[objective ", "in the OPF format", AS_SDPA),
    ("\"ScalarAffineFunction\"", "in MathOptFormat", AS_SDPA),
    ("\"PositiveSemidefiniteConeTriangle\"", "in MathOptFormat", AS_SDPA),
    (">>graph6<<", "a graph in the graph6 format", FOR_A_GRAPH),
    (">>sparse6<<", "a graph in the sparse6 format", FOR_A_GRAPH),
    ("<graphml", "a graph in the GraphML format", FOR_A_GRAPH),
    ("<?xml", "XML", AS_TEXT),
];
/// The problems that the first line of a DIMACS file, such as `p edge 5 5`, may name.
const DIMACS_PROBLEMS: [&str; 10] =
    ["edge", "edges", "col", "clq", "sp", "max", "min", "asn", "cnf", "wcnf"];

fn refusal(what: &str, advice: &str) -> Error {
    Error::Input(format!("the file is {what}; {advice}"))
}

/// Refuses a file whose first bytes show another format.
pub(super) fn ensure_no_signature(bytes: &[u8]) -> Result<()> {
    for (signature, what, advice) in SIGNATURES {
        if bytes.get(..signature.len()).is_some_and(|start| start.eq_ignore_ascii_case(signature)) {
            return Err(refusal(what, advice));
        }
    }
    match bytes.get(TAR_OFFSET..) {
        Some([b'u', b's', b't', b'a', b'r', 0 | b' ', ..]) if bytes.contains(&0) => {
            Err(refusal("a tar archive", UNPACK))
        }
        _ => Ok(()),
    }
}

/// Refuses a DIMACS file at once, since its lines `e 1 2` would pass for labelled points.
pub(super) fn ensure_no_graph(text: &str) -> Result<()> {
    let mut lines = text.lines().map(|line| line.split_whitespace().take(3).collect::<Vec<_>>());
    match lines.find(|words| words.first().is_some_and(|word| *word != "c")).as_deref() {
        Some(["p", problem, _]) if DIMACS_PROBLEMS.contains(problem) => {
            Err(refusal("a graph or a formula in the DIMACS format", FOR_A_GRAPH))
        }
        _ => Ok(()),
    }
}

/// For a text that was refused: the name of its format, which says more than the first fault.
pub(super) fn named_refusal(text: &str) -> Option<Error> {
    let text = (0..=SEARCHED_BYTES).rev().find_map(|end| text.get(..end.min(text.len())))?;
    if let Some((_, what, advice)) = MARKS.iter().find(|(mark, ..)| text.contains(mark)) {
        return Some(refusal(what, advice));
    }
    let begins_a_line = |keyword: &&str| {
        let mut first_words = text.lines().filter_map(|line| line.split_whitespace().next());
        first_words.any(|word| word.eq_ignore_ascii_case(keyword))
    };
    let (_, what, advice) = KEYWORDS.iter().find(|(words, ..)| words.iter().all(begins_a_line))?;
    Some(refusal(what, advice))
}
