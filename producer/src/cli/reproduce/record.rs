//! What is on record of a certificate, and how a file compares with that.

use sha2::{Digest, Sha256};

use super::theorem::Expectation;
use crate::input::catalogue::{Catalogue, Entry, this_revision};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    /// The entry's command has just made the file.
    Rebuilt,
    AlreadyThere,
}

pub(super) struct Record<'a> {
    entry: &'a Entry,
    sum: Option<&'a str>,
    theorem: Option<Expectation<'a>>,
}

impl<'a> Record<'a> {
    pub fn of(entry: &'a Entry, catalogue: &'a Catalogue) -> Self {
        let theorem = catalogue.verdict(entry).map(|verdict| Expectation::new(entry, verdict));
        Self { entry, sum: catalogue.sum(entry), theorem }
    }

    pub fn is_shipped(&self, bytes: &[u8]) -> bool {
        self.sum == Some(&format!("{:x}", Sha256::digest(bytes)))
    }

    /// Whether other bytes are a failure: this producer should give the shipped ones, or there is
    /// no theorem to compare in their place.
    pub fn expects_bytes(&self) -> bool {
        let has_this_arithmetic = self.entry.revision == Some(this_revision());
        self.sum.is_some() && (has_this_arithmetic || self.theorem.is_none())
    }

    /// Why the bytes were not compared.
    fn excuse(&self) -> String {
        match (self.sum, &self.entry.commit) {
            (None, _) => "there is no shipped checksum".into(),
            (_, Some(commit)) => format!("the shipped bytes are those of commit {commit}"),
            (_, None) => "the shipped bytes are those of another producer".into(),
        }
    }

    /// Says what was compared and what was found, as an error unless all is well.
    pub fn compare(&self, bytes: &[u8], origin: Origin) -> Result<String, String> {
        let file = match origin {
            Origin::Rebuilt => "rebuilt",
            Origin::AlreadyThere => "already there",
        };
        if self.is_shipped(bytes) {
            return Ok(format!("{file}, matches the shipped bytes"));
        }
        let theorem = sharpbound_check::verify(bytes)
            .map_err(|failure| format!("{file}, but NOT VERIFIED ({failure})"))?;
        if self.expects_bytes() {
            return Err(format!("{file} and verified, but DIFFERS from the shipped bytes"));
        }
        let Some(expected) = &self.theorem else {
            return Ok(format!("{file} and verified; {}", self.excuse()));
        };
        let differs = |cause: &str| {
            Err(format!("{file} and verified, but DIFFERS from the shipped theorem: {cause}"))
        };
        if let Some(shortfall) = expected.shortfall(&theorem) {
            return differs(&shortfall);
        }
        // A command makes a file about its own problem, however a later release words it.
        if origin == Origin::AlreadyThere && !expected.has_same_subject(&theorem) {
            return differs("its statement names another problem");
        }
        Ok(format!("{file}, proves the shipped theorem; {}", self.excuse()))
    }
}
