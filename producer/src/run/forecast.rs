//! The time that a solve has left, when its recent pace is steady enough to tell.

use std::collections::VecDeque;

/// The iterations that are looked back on, in each of two halves.
const HALF_WINDOW: usize = 3;
/// The two halves must agree on the pace within this factor.
const STEADY: f64 = 2.0;

/// The latest (seconds, accuracy in bits) of one solve.
#[derive(Default)]
pub(super) struct Forecast(VecDeque<(f64, f64)>);

impl Forecast {
    pub fn record(&mut self, seconds: f64, accuracy: f64) {
        // Before the first digit is right, the pace says nothing about what follows.
        if accuracy <= 0.0 || self.0.back().is_some_and(|(_, latest)| accuracy < *latest) {
            self.0.clear();
        }
        self.0.push_back((seconds, accuracy));
        if self.0.len() > 2 * HALF_WINDOW + 1 {
            self.0.pop_front();
        }
    }

    pub fn seconds_to(&self, target: f64) -> Option<f64> {
        let [first, middle, last] = [0, 1, 2].map(|half| self.0.get(half * HALF_WINDOW).copied());
        let (first, middle, last) = (first?, middle?, last?);
        let pace = |from: (f64, f64), to: (f64, f64)| (to.1 - from.1) / (to.0 - from.0);
        let (earlier, later) = (pace(first, middle), pace(middle, last));
        let is_steady = earlier < STEADY * later && later < STEADY * earlier;
        is_steady.then(|| (target - last.1).max(0.0) / pace(first, last))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(accuracies: &[f64]) -> Option<f64> {
        let mut forecast = Forecast::default();
        for (iteration, accuracy) in accuracies.iter().enumerate() {
            forecast.record(10.0 * iteration as f64, *accuracy);
        }
        forecast.seconds_to(30.0)
    }

    #[test]
    fn only_a_steady_pace_gives_a_forecast() {
        assert_eq!(after(&[2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0]), Some(80.0));
        assert_eq!(after(&[-60.0, -20.0]), None);
        assert_eq!(after(&[-60.0, -50.0, -40.0, -30.0, -20.0, -10.0, 1.0]), None);
        assert_eq!(after(&[2.0, 8.0, 14.0, 20.0, 20.1, 20.2, 20.3]), None);
        assert_eq!(after(&[5.0; 7]), None);
    }
}
