//! What the certificates in `certificates/beyond/` must prove.

use rug::Rational;
use serde_json::json;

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
