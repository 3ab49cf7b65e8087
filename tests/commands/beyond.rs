//! What the certificates in `certificates/beyond/` must prove.

use std::fs;

use rug::Rational;
use serde_json::{Value, json};
use sharpbound_tests::root;

use crate::certificates::verdict;

/// A strongly regular graph with no triangles, whose eigenvalues are `degree`, `r` and `s`.
struct Graph {
    vertices: i64,
    degree: i64,
    /// The common neighbours of two vertices that are not adjacent.
    mu: i64,
    s: i64,
    /// The multiplicity of `s`.
    dim: i64,
}

/// The parameters with this positive eigenvalue, if they pass the integrality, Krein and absolute
/// conditions.
fn feasible(r: i64, mu: i64) -> Option<Graph> {
    let s = -r - mu;
    let k = mu - r * s;
    let others = (k * (k - 1) % mu == 0).then(|| k * (k - 1) / mu)?;
    let vertices = 1 + k + others;
    // The multiplicities f and g make the trace zero.
    let multiple_of_g = (vertices - 1) * r + k;
    let g = (multiple_of_g % (r - s) == 0).then(|| multiple_of_g / (r - s))?;
    let f = vertices - 1 - g;
    let krein = |a: i64, b: i64| (a + 1) * (k + a + 2 * a * b) <= (k + a) * (b + 1) * (b + 1);
    let absolute = |m: i64| 2 * vertices <= m * (m + 3);
    let passes = krein(r, s) && krein(s, r) && absolute(f) && absolute(g);
    passes.then_some(Graph { vertices, degree: k, mu, s, dim: g })
}

fn name(graph: &Graph) -> String {
    match graph.vertices {
        10 => "petersen".into(),
        16 => "clebsch".into(),
        50 => "hoffman-singleton".into(),
        56 => "gewirtz".into(),
        77 => "m22".into(),
        100 => "higman-sims".into(),
        vertices => format!("srg-{vertices}-{}-0-{}", graph.degree, graph.mu),
    }
}

/// Only the pentagon has irrational eigenvalues, and the complete bipartite graphs have r = 0.
#[test]
fn every_feasible_triangle_free_graph_up_to_1300_vertices_has_a_sharp_bound() {
    const MOST_VERTICES: i64 = 1300;
    // The degree is above r² and above mu.
    let pairs = (1..=MOST_VERTICES.isqrt()).flat_map(|r| (1..MOST_VERTICES).map(move |mu| (r, mu)));
    let mut graphs: Vec<_> = pairs.filter_map(|(r, mu)| feasible(r, mu)).collect();
    graphs.retain(|graph| graph.vertices <= MOST_VERTICES);
    assert_eq!(graphs.len(), 26);
    for graph in graphs {
        let Graph { vertices, degree, s, dim, .. } = graph;
        let adjacent = Rational::from((s, degree)).to_string();
        let cos = Rational::from((-1 - s, vertices - 1 - degree)).to_string();
        let verdict = verdict(&name(&graph));
        let found = ["dim", "cos", "bound", "inner_products"].map(|key| &verdict[key]);
        assert_eq!(json!(found), json!([dim, cos, vertices.to_string(), [adjacent, cos]]));
    }
}

fn read(path: &str) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

/// The verdicts on record in a folder. `make verify` holds the shipped files to theirs; the large
/// ones take minutes each, too long to check here again.
fn recorded(folder: &str) -> Vec<Value> {
    let lines = read(&format!("{folder}/expected.jsonl"));
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_snub_cube_is_optimal() {
    let is_it = |verdict: &Value| verdict["file"] == "certificates/beyond/snub-cube.sbc";
    let verdict = recorded("certificates").into_iter().find(is_it).unwrap();
    let found = ["dim", "bound", "field_degree", "optimal"].map(|key| &verdict[key]);
    assert_eq!(json!(found), json!([3, "24", 3, true]));
    assert_eq!(verdict["inner_products"].as_array().unwrap().len(), 11);
    assert!(verdict["statement"].as_str().unwrap().contains("an angle of about 43.6908 degrees"));
}

/// The upper bounds in Henry Cohn's table of kissing numbers, as of November 2026.
fn published(dim: u64) -> u64 {
    const FROM_11: [u64; 13] =
        [867, 1355, 2064, 3174, 4853, 7319, 10978, 16406, 24417, 36195, 53524, 80810, 122351];
    const FROM_25: [u64; 24] = [
        265006, 367775, 522212, 752292, 1075991, 1537707, 2213487, 3162316, 4494570, 6422593,
        9162403, 13017098, 18498316, 26496684, 37826766, 53589200, 76287040, 108404055, 153813582,
        220788272, 316735249, 441900184, 621658419, 867897072,
    ];
    if dim < 25 { FROM_11[dim as usize - 11] } else { FROM_25[dim as usize - 25] }
}

#[test]
fn the_table_of_kissing_numbers_has_the_shipped_bounds_and_no_others() {
    let page = read("docs/beyond.md");
    let (_, section) = page.split_once("## Kissing numbers").unwrap();
    let section = section.split("\n## ").next().unwrap();
    let mut rows = 0;
    for verdict in recorded("certificates") {
        let file = verdict["file"].as_str().unwrap();
        let Some(name) = file.strip_prefix("certificates/beyond/kissing-") else { continue };
        let (_, degree) = name.trim_end_matches(".sbc").rsplit_once("-d").unwrap();
        assert!(verdict["verdict"] == "verified" && verdict["cos"] == "1/2", "{verdict}");
        let [dim, ours] = ["dim", "max_points"].map(|key| verdict[key].as_u64().unwrap());
        let start = format!("| {dim} | {} | {ours} | {degree} |", published(dim));
        assert!(section.contains(&start), "{start}");
        // Only in dimension 11 is a tie all that is claimed.
        assert!(ours < published(dim) || (dim == 11 && ours == published(dim)), "{start}");
        rows += 1;
    }
    let is_row = |line: &&str| line.trim_start_matches("| ").starts_with(char::is_numeric);
    assert_eq!(section.lines().filter(|line| line.starts_with('|')).filter(is_row).count(), rows);
}
