//! Progress on stderr: a bar on a terminal, plain lines elsewhere.

use std::collections::{BTreeMap, VecDeque};
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Value, json};

use super::memory;

const LINE_INTERVAL: Duration = Duration::from_secs(5);
/// The iterations from which the time left is extrapolated.
const WINDOW: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    Model,
    Solve,
    Round,
    Check,
}

impl Stage {
    fn name(self) -> &'static str {
        ["model", "solve", "round", "check"][self as usize]
    }
}

#[derive(Default, serde::Serialize)]
struct Cost {
    seconds: f64,
    cpu_seconds: f64,
    /// Of the whole run up to the stage's end.
    peak_bytes: Option<f64>,
}

fn cpu_seconds() -> f64 {
    cpu_time::ProcessTime::try_now().map_or(0.0, |now| now.as_duration().as_secs_f64())
}

#[derive(Default)]
pub(super) struct Progress {
    verbose: bool,
    bar: Option<ProgressBar>,
    stage: Option<(Stage, Instant, f64)>,
    costs: BTreeMap<Stage, Cost>,
    recent: VecDeque<(Instant, f64)>,
    last_line: Option<Instant>,
}

impl Progress {
    pub fn new(verbose: bool) -> Self {
        let animated = io::stderr().is_terminal()
            && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let bar = (verbose && animated).then(|| {
            let style = ProgressStyle::with_template("{prefix} [{bar:20}] {wide_msg}")
                .expect("a valid template");
            ProgressBar::new(100)
                .with_style(style.progress_chars("=> "))
                .with_finish(ProgressFinish::AndClear)
        });
        Self { verbose, bar, last_line: Some(Instant::now()), ..Self::default() }
    }

    pub fn note(&mut self, text: &str) {
        let print = || _ = writeln!(io::stderr(), "{text}");
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None if self.verbose => print(),
            None => {}
        }
    }

    fn close_stage(&mut self) {
        if let Some((stage, start, cpu_start)) = self.stage.take() {
            let cost = self.costs.entry(stage).or_default();
            cost.seconds += start.elapsed().as_secs_f64();
            cost.cpu_seconds += cpu_seconds() - cpu_start;
            cost.peak_bytes = memory::peak();
        }
    }

    pub fn enter(&mut self, stage: Stage) {
        self.close_stage();
        self.stage = Some((stage, Instant::now(), cpu_seconds()));
        if stage == Stage::Model {
            self.recent.clear();
        }
        if stage != Stage::Solve {
            self.show(stage, 0.0, "working");
        }
    }

    fn show(&mut self, stage: Stage, fraction: f64, text: &str) {
        if let Some(bar) = &self.bar {
            bar.set_message(text.to_owned());
            bar.set_prefix(stage.name());
            bar.set_position((100.0 * fraction) as u64);
        } else if self.last_line.is_some_and(|last| last.elapsed() >= LINE_INTERVAL) {
            self.last_line = Some(Instant::now());
            self.note(&format!("{}: {text}", stage.name()));
        }
    }

    pub fn iterated(&mut self, iterations: u32, accuracy: f64, target: i64) {
        self.recent.push_back((Instant::now(), accuracy));
        if self.recent.len() > WINDOW {
            self.recent.pop_front();
        }
        let (then, before) = self.recent[0];
        let seconds = then.elapsed().as_secs_f64() * (target as f64 - accuracy).max(0.0)
            / (accuracy - before);
        let left = Duration::try_from_secs_f64(seconds)
            .map(|left| format!("about {} left", HumanDuration(left)));
        let left = left.unwrap_or("time left unknown".into());
        let [gap, aim] = [accuracy, target as f64]
            .map(|bits| (-bits * std::f64::consts::LOG10_2).round() as i64);
        let text = format!("iteration {iterations}, gap 1e{gap}, aiming at 1e{aim}, {left}");
        self.show(Stage::Solve, (accuracy / target as f64).clamp(0.0, 1.0), &text);
    }

    pub fn costs(&mut self) -> Value {
        self.close_stage();
        self.costs.iter().map(|(stage, cost)| (stage.name(), json!(cost))).collect()
    }

    pub fn finish(&mut self) {
        self.close_stage();
        let parts = self
            .costs
            .iter()
            .map(|(stage, cost)| format!("{} {:.2} s", stage.name(), cost.seconds));
        let peak = memory::peak().map(|bytes| format!("{} of memory", memory::in_words(bytes)));
        let line = parts.chain(peak).collect::<Vec<_>>().join(", ");
        self.note(&line);
    }
}
