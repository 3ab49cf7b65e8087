//! What one run shares between its stages: settings, progress and the checkpoint.

mod checkpoint;
mod memory;
pub(crate) mod output;
mod progress;

use std::path::Path;
use std::sync::{Mutex, MutexGuard};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::program::Size;
use crate::solver::State;
use checkpoint::Checkpoint;
#[cfg(feature = "fuzzing")]
pub use checkpoint::fuzz as fuzz_checkpoint;
use progress::Progress;
pub(crate) use progress::Stage;

/// The choices that bear on a certificate's bytes.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    /// How far, relatively, a bound that is not sharp may lie from the optimum.
    pub tolerance: f64,
    /// The decimal digits to solve to before the first try at exact rounding.
    pub digits: Option<u32>,
    /// The least working precision, in bits.
    pub precision: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self { tolerance: 1e-9, digits: None, precision: 0 }
    }
}

/// The default is silent and keeps no checkpoint.
#[derive(Default)]
pub(crate) struct Session {
    pub settings: Settings,
    progress: Mutex<Progress>,
    checkpoint: Option<Mutex<Checkpoint>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(|poison| poison.into_inner())
}

impl Session {
    /// `request` describes the problem: a checkpoint of any other request is refused.
    pub fn new(
        settings: Settings,
        verbose: bool,
        checkpoint: Option<&Path>,
        request: &str,
    ) -> Result<Self> {
        let Settings { tolerance, digits, precision } = settings;
        let request = format!(
            "{request}; tolerance {tolerance:e}, digits {}, precision {precision}",
            digits.unwrap_or(0)
        );
        let checkpoint = checkpoint.map(|path| Checkpoint::open(path, &request)).transpose()?;
        Ok(Self {
            settings,
            progress: Mutex::new(Progress::new(verbose)),
            checkpoint: checkpoint.map(Mutex::new),
        })
    }

    pub fn note(&self, text: &str) {
        locked(&self.progress).note(text);
    }

    pub fn enter(&self, stage: Stage) {
        locked(&self.progress).enter(stage);
    }

    /// Reports a solve that has `accuracy` of the `target` bits.
    pub fn iterated(&self, iterations: u32, accuracy: f64, target: i64) {
        locked(&self.progress).iterated(iterations, accuracy, target);
    }

    /// Prints the size of a program that is about to be built, and refuses one that cannot fit.
    pub fn announce(&self, name: &str, size: &Size) -> Result<()> {
        self.enter(Stage::Model);
        let needed = size.memory(rayon::current_num_threads());
        let line = format!("{name}: {size}, about {} of memory", memory::in_words(needed));
        match memory::limit().filter(|limit| needed > *limit) {
            Some(limit) => {
                Err(Error::Input(format!("{line}, but there are only {}", memory::in_words(limit))))
            }
            None => {
                self.note(&line);
                Ok(())
            }
        }
    }

    /// The state in which the checkpoint left the solve of this name.
    pub fn saved_state(&self, name: &str) -> Result<Option<State>> {
        let Some(checkpoint) = &self.checkpoint else { return Ok(None) };
        let state = locked(checkpoint).state(name)?;
        if state.is_some() {
            self.note(&format!("{name}: resuming from the checkpoint"));
        }
        Ok(state)
    }

    /// Saves now and then, so that saving takes a small share of the time.
    pub fn save_state(&self, name: &str, state: &State) -> Result<()> {
        self.checkpoint
            .as_ref()
            .map_or(Ok(()), |checkpoint| locked(checkpoint).save_state(name, state))
    }

    /// Does a part of the run, unless the checkpoint has its result. The part's name must be
    /// unique, and the names of its solves must start with it.
    pub fn part<T: Serialize + DeserializeOwned>(
        &self,
        name: &str,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let Some(checkpoint) = &self.checkpoint else { return work() };
        if let Some(result) = locked(checkpoint).result(name)? {
            return Ok(result);
        }
        let result = work()?;
        locked(checkpoint).save_result(name, &result)?;
        Ok(result)
    }

    /// The seconds and peak bytes of each stage so far.
    pub fn costs(&self) -> serde_json::Value {
        locked(&self.progress).costs()
    }

    /// Ends a run whose certificate is safely written, so its checkpoint can go.
    pub fn finish(self) {
        locked(&self.progress).finish();
        if let Some(checkpoint) = &self.checkpoint {
            locked(checkpoint).remove();
        }
    }
}
