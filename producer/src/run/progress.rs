//! Progress on stderr: a bar on a terminal, plain lines elsewhere.
//!
//! A thread of its own keeps the time, so that a long step is not a silent one.

use std::f64::consts::LOG10_2;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::Value;

use super::costs::{Costs, Event, Stage};
use super::forecast::Forecast;
use super::locked;

/// How often the display is looked at. Off a terminal, the first line comes at the first look.
const TICK: Duration = Duration::from_secs(1);
const LINE_INTERVAL: Duration = Duration::from_secs(5);
/// The clock's thread only formats a line, and a large stack would count against `ulimit -v`.
const CLOCK_STACK: usize = 1 << 17;

struct Display {
    bar: Option<ProgressBar>,
    start: Instant,
    last_line: Option<Instant>,
    stage: &'static str,
    text: String,
    /// How far the solve is toward its target, from 0 to 1.
    fraction: f64,
    forecast: Forecast,
}

impl Display {
    fn new() -> Self {
        let is_animated = io::stderr().is_terminal()
            && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let bar = is_animated.then(|| {
            let style = ProgressStyle::with_template("{prefix} [{bar:20}] {wide_msg}")
                .expect("a valid template");
            ProgressBar::new(100)
                .with_style(style.progress_chars("=> "))
                .with_finish(ProgressFinish::AndClear)
        });
        Self {
            bar,
            start: Instant::now(),
            last_line: None,
            stage: "search",
            text: "working".into(),
            fraction: 0.0,
            forecast: Forecast::default(),
        }
    }

    fn note(&self, text: &str) {
        let print = || _ = writeln!(io::stderr(), "{text}");
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    fn status(&self) -> String {
        format!("{} ({} s so far)", self.text, self.start.elapsed().as_secs())
    }

    fn draw_bar(&self) {
        if let Some(bar) = &self.bar {
            bar.set_message(self.status());
            bar.set_prefix(self.stage);
            bar.set_position((100.0 * self.fraction) as u64);
        }
    }

    fn tick(&mut self) {
        self.draw_bar();
        let is_due = self.last_line.is_none_or(|last| last.elapsed() >= LINE_INTERVAL);
        if self.bar.is_none() && is_due {
            self.last_line = Some(Instant::now());
            self.note(&format!("{}: {}", self.stage, self.status()));
        }
    }

    fn iterated(&mut self, iterations: u32, accuracy: f64, target: f64) {
        self.forecast.record(self.start.elapsed().as_secs_f64(), accuracy);
        let [gap, aim] = [accuracy, target].map(|bits| (-bits * LOG10_2).round() as i64);
        self.text = format!("iteration {iterations}, gap 1e{gap}, aiming at 1e{aim}");
        let left = self.forecast.seconds_to(target).map(Duration::try_from_secs_f64);
        if let Some(Ok(left)) = left
            && left >= TICK
        {
            self.text += &format!(", in about {}", HumanDuration(left));
        }
        self.fraction = (accuracy / target).clamp(0.0, 1.0);
        self.draw_bar();
    }
}

/// The default shows nothing, and only counts the costs.
#[derive(Default)]
pub(crate) struct Progress {
    costs: Mutex<Costs>,
    display: Option<Arc<Mutex<Display>>>,
    /// The thread that ticks until the sender is dropped.
    clock: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn new(verbose: bool) -> Self {
        if !verbose {
            return Self::default();
        }
        let display = Arc::new(Mutex::new(Display::new()));
        let (sender, receiver) = mpsc::channel();
        let shared = Arc::clone(&display);
        let spawned = thread::Builder::new().stack_size(CLOCK_STACK).spawn(move || {
            while receiver.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                locked(&shared).tick();
            }
        });
        // A run without its clock is quieter, but no worse.
        let clock = spawned.ok().map(|thread| (sender, thread));
        Self { costs: Mutex::default(), display: Some(display), clock }
    }

    fn show(&self, change: impl FnOnce(&mut Display)) {
        if let Some(display) = &self.display {
            change(&mut locked(display));
        }
    }

    pub fn note(&self, text: &str) {
        self.show(|display| display.note(text));
    }

    pub fn count(&self, event: Event) {
        locked(&self.costs).count(event);
    }

    pub fn enter(&self, stage: Stage) {
        locked(&self.costs).enter(stage);
        self.show(|display| {
            display.stage = stage.name();
            display.text = "working".into();
            display.fraction = 0.0;
            if stage == Stage::Model {
                display.forecast = Forecast::default();
            }
        });
    }

    pub fn iterated(&self, iterations: u32, accuracy: f64, target: i64) {
        self.show(|display| display.iterated(iterations, accuracy, target as f64));
    }

    pub fn costs(&self) -> Value {
        locked(&self.costs).json()
    }

    pub fn finish(&self) {
        self.note(&locked(&self.costs).summary());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.clock.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}
