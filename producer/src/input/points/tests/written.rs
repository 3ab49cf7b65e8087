//! Points in every format, for the tests to read back and to damage.

use std::io::Read;

pub(super) type Code = Vec<Vec<f64>>;

fn joined(point: &[f64], separator: &str) -> String {
    point.iter().map(|x| format!("{x:.15}")).collect::<Vec<_>>().join(separator)
}

/// Each point as its coordinates in place of `@`, and its number in place of `$`.
fn each(code: &Code, pattern: &str, separator: &str, between: &str) -> String {
    let line = |(k, point): (usize, &Vec<f64>)| {
        pattern.replace('$', &(k + 1).to_string()).replace('@', &joined(point, separator))
    };
    code.iter().enumerate().map(line).collect::<Vec<_>>().join(between)
}

/// The texts for points of any dimension, and those for R^3 if it is that.
pub(super) fn texts(code: &Code) -> Vec<String> {
    let (count, dim) = (code.len(), code[0].len());
    let lines = |pattern: &str, separator: &str| each(code, pattern, separator, "\n") + "\n";
    let lists =
        |pattern: &str, separator: &str, between: &str| each(code, pattern, separator, between);
    let columns: Code = (0..dim).map(|j| code.iter().map(|point| point[j]).collect()).collect();
    let column_block = |range: std::ops::Range<usize>| {
        let block = columns.iter().map(|row| row[range.clone()].to_vec()).collect();
        let rows = each(&block, "   @", "   ", "\n");
        format!("  Columns {} through {}\n\n{rows}\n\n", range.start + 1, range.end)
    };
    let weight = 1.0 / count as f64;
    let mut texts = vec![
        lines("@", " "),
        lines("@", ","),
        lines("@", "\n"),
        lines("@", ";").replace('.', ","),
        lines("$) @", "\t"),
        lines("p$ = (@) // a point", ", "),
        lines("[$,] @", " "),
        lines("| @ |", " | "),
        lines("@ \\\\", " & "),
        lines(&format!("@ {weight:.15}"), " "),
        lines(&format!("$ @ {weight:.15}"), " "),
        format!("{count} 1.05 63.4 0.4 0.1 0.2 0.3\n{}", lines("$ @", " ")),
        format!("A code of {count} points\n{count} {dim}\n{}", lines("@", " ")),
        format!("{count}×{dim} Matrix{{Float64}}:\n{}", lines(" @", "  ")),
        format!("[{}]", lists("[@]", " ", "\n ")),
        format!("X = np.array([{}], dtype=np.float64)", lists("[@]", ", ", ",\n  ")),
        format!("array([{}], shape=({count}, {dim}))", lists("[@]", ",\n ", ",\n  ")),
        format!("[{}]", lists("array([@])", ", ", ", ")),
        format!("[{}]", lists("(np.float64(@))", "), np.float64(", ", ")),
        format!("X = [{}];", lists("@", " ", "; ...\n ")),
        format!("X = [\n{}];", lines("@", ", ")),
        format!("X =\n\n{}{}", column_block(0..3), column_block(3..count)),
        format!("(* a code *)\nOut[1]= {{{}}}", lists("{@`15.}", "`, ", ", ")),
        format!("/* a code */ double p[{count}][{dim}] = {{{}}};", lists("{@}", ", ", ",\n")),
        format!(
            "{{\"dim\": {dim}, \"edges\": [[0, 1]], \"points\": [{}]}}",
            lists("[@]", ", ", ",")
        ),
        format!("{{\"code\": {{\"rows\": [{}]}}}}", lists("[\"@\"]", "\", \"", ",\n")),
        format!("nOFF\n{dim}\n{count} 0 0\n{}", lines("@", " ")),
    ];
    if dim == 3 {
        let object =
            |p: &Vec<f64>| format!("{{\"x\": {}, \"y\": {}, \"z\": {}}}", p[0], p[1], p[2]);
        let [x, y, z] = [0, 1, 2].map(|j| joined(&columns[j], ", "));
        texts.extend([
            format!("{count}\n49.16 (the energy\n{}", lines("C @", " ")),
            format!("{count}\n\n{}", lines("Ar @", " ")),
            format!("# a mesh\no code\n{}vn 0 0 1\nf 1//1 2//1 3//1\n", lines("v @", " ")),
            format!("OFF\n{count} 1 3\n{}3 0 1 2\n", lines("@", " ")),
            format!("COFF {count} 1 0\n{}3 0 1 2 0.5 0.5 0.5\n", lines("@ 255 0 0 255", " ")),
            format!("[{}]", code.iter().map(object).collect::<Vec<_>>().join(",")),
            format!("{{\"x\": [{x}], \"y\": [{y}], \"z\": [{z}]}}"),
        ]);
    }
    texts
}

/// A NumPy file with this header and data.
pub(super) fn npy(descr: &str, fortran_order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '{descr}', 'fortran_order': {fortran_order}, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

pub(super) fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    flate2::read::GzEncoder::new(bytes, Default::default()).read_to_end(&mut packed).unwrap();
    packed
}

/// The texts, and the binary formats.
pub(super) fn files(code: &Code) -> Vec<Vec<u8>> {
    let shape = format!("{}, {}", code.len(), code[0].len());
    let by_rows: Vec<_> = code.concat().into_iter().flat_map(f64::to_le_bytes).collect();
    let column = |j: usize| code.iter().flat_map(move |point| point[j].to_be_bytes());
    let by_columns: Vec<_> = (0..code[0].len()).flat_map(column).collect();
    let mut files: Vec<_> = texts(code).into_iter().map(String::into_bytes).collect();
    files.push(npy("<f8", "False", &shape, &by_rows));
    files.push(npy(">f8", "True", &shape, &by_columns));
    files.extend([packed(&files[0]), packed(&files[files.len() - 1])]);
    files
}
