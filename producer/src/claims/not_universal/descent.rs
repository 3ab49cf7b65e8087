//! Local minimisation by L-BFGS, with every sum in a fixed order so that all machines agree.

use std::collections::VecDeque;

const MEMORY: usize = 8;
const MAX_STEPS: usize = 2000;

pub(super) fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

/// `x + factor * y`.
fn shifted(x: &[f64], factor: f64, y: &[f64]) -> Vec<f64> {
    x.iter().zip(y).map(|(a, b)| a + factor * b).collect()
}

/// A past change `s` of the point and `y` of the gradient, with `s·y > 0`.
struct Secant {
    s: Vec<f64>,
    y: Vec<f64>,
    curvature: f64,
}

/// The gradient times the inverse Hessian that the secants suggest: the two-loop recursion.
fn newton_direction(gradient: &[f64], secants: &VecDeque<Secant>) -> Vec<f64> {
    let (mut direction, mut weights) = (gradient.to_vec(), Vec::new());
    for Secant { s, y, curvature } in secants.iter().rev() {
        weights.push(dot(s, &direction) / curvature);
        direction = shifted(&direction, -weights[weights.len() - 1], y);
    }
    let scale = match secants.back() {
        Some(last) => last.curvature / dot(&last.y, &last.y),
        None => 1.0 / (1.0 + dot(gradient, gradient).sqrt()),
    };
    direction.iter_mut().for_each(|entry| *entry *= scale);
    for (Secant { s, y, curvature }, weight) in secants.iter().zip(weights.iter().rev()) {
        direction = shifted(&direction, weight - dot(y, &direction) / curvature, s);
    }
    direction
}

/// Descends from `x` on a function that gives its value and gradient. Returns value and point.
pub(super) fn descend(mut x: Vec<f64>, f: impl Fn(&[f64]) -> (f64, Vec<f64>)) -> (f64, Vec<f64>) {
    let ((mut value, mut gradient), mut secants) = (f(&x), VecDeque::new());
    for _ in 0..MAX_STEPS {
        let direction = newton_direction(&gradient, &secants);
        let slope = dot(&gradient, &direction);
        if slope <= 1e-13 * (1.0 + value.abs()) {
            break;
        }
        let step = (0..30).map(|halvings| 1.0 / f64::from(1 << halvings)).find_map(|length| {
            let next = shifted(&x, -length, &direction);
            let there = f(&next);
            (there.0 < value - 1e-4 * length * slope).then_some((next, there))
        });
        let Some((next, there)) = step else { break };
        let (s, y) = (shifted(&next, -1.0, &x), shifted(&there.1, -1.0, &gradient));
        let curvature = dot(&s, &y);
        if curvature > 0.0 {
            secants.push_back(Secant { s, y, curvature });
            secants.drain(..secants.len().saturating_sub(MEMORY));
        }
        (x, (value, gradient)) = (next, there);
    }
    (value, x)
}

#[cfg(test)]
mod tests {
    #[test]
    fn follows_rosenbrocks_valley() {
        let (value, x) = super::descend(vec![-1.2, 1.0], |x| {
            let (a, b) = (1.0 - x[0], x[1] - x[0] * x[0]);
            (a * a + 100.0 * b * b, vec![-2.0 * a - 400.0 * x[0] * b, 200.0 * b])
        });
        assert!(value < 1e-10 && (x[0] - 1.0).abs() < 1e-4, "{value} at {x:?}");
    }
}
