//! What the stages of one run share: settings, progress, memory, the checkpoint and output files.

mod checkpoint;
mod keys;
mod memory;
pub(crate) mod output;
mod progress;

use std::path::Path;
use std::sync::{Mutex, MutexGuard};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Remark, Result};
use checkpoint::Checkpoint;
#[cfg(feature = "fuzzing")]
pub(crate) use checkpoint::fuzz as fuzz_checkpoint;
pub(crate) use keys::{Branch, ResultKey, SolveKey, Subject};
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
pub(crate) struct Run {
    pub settings: Settings,
    progress: Mutex<Progress>,
    checkpoint: Mutex<Checkpoint>,
    hints: Mutex<Vec<Remark>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(|poison| poison.into_inner())
}

impl Run {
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
            checkpoint: Mutex::new(checkpoint.unwrap_or_default()),
            hints: Mutex::default(),
        })
    }

    /// Keeps something that the user should know about the result, for the end of the run.
    pub fn hint(&self, remark: Remark) {
        locked(&self.hints).push(remark);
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

    /// Describes a program that is about to be built, and refuses it if its bytes cannot fit.
    pub fn announce(&self, description: &str, bytes: f64) -> Result<()> {
        self.enter(Stage::Model);
        let line = format!("{description}, about {} of memory", memory::in_words(bytes));
        if let Some(limit) = memory::limit()
            && bytes > limit
        {
            let limit = memory::in_words(limit);
            return Err(Error::Input(format!("{line}, but there are only {limit}")));
        }
        self.note(&line);
        Ok(())
    }

    /// The state in which the checkpoint left a solve.
    pub fn saved_state<T: DeserializeOwned>(&self, key: &SolveKey) -> Result<Option<T>> {
        let state = locked(&self.checkpoint).state(key)?;
        if state.is_some() {
            self.note(&format!("{key}: resuming from the checkpoint"));
        }
        Ok(state)
    }

    /// Saves now and then, so that saving takes a small share of the time.
    pub fn save_state(&self, key: &SolveKey, state: &impl Serialize) -> Result<()> {
        locked(&self.checkpoint).save_state(key, state)
    }

    /// Leaves a solve out of the checkpoint from its next save on.
    pub fn forget_state(&self, key: &SolveKey) {
        locked(&self.checkpoint).forget_state(key);
    }

    /// Does a part of the run, unless its result is known already, or from the checkpoint.
    pub fn once<T: Serialize + DeserializeOwned>(
        &self,
        key: &ResultKey,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        if let Some(result) = locked(&self.checkpoint).result(key)? {
            return Ok(result);
        }
        let result = work()?;
        locked(&self.checkpoint).save_result(key, &result)?;
        Ok(result)
    }

    /// The seconds and peak bytes of each stage so far.
    pub fn costs(&self) -> serde_json::Value {
        locked(&self.progress).costs()
    }

    /// Ends a run whose certificate is safe, so its checkpoint can go. Gives the hints.
    pub fn finish(self) -> Vec<Remark> {
        locked(&self.progress).finish();
        locked(&self.checkpoint).remove();
        std::mem::take(&mut locked(&self.hints))
    }
}
