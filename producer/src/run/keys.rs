//! What a checkpoint files its solves and results under.
//!
//! The file stores each key as text. Those spellings are part of its format, and never change.

use std::fmt;

/// One program of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    /// The program that the user gave.
    Given,
    /// An energy bound or a plain relaxation.
    Degree(usize),
    /// Another relaxation, with a word for each way in which it differs.
    Relaxation {
        degree: usize,
        traits: Vec<&'static str>,
    },
    CodeBound {
        degree: Option<usize>,
        two_point_degree: usize,
    },
    /// The energy of a product of linear factors, which the text spells out.
    Product {
        factors: String,
        degree: usize,
    },
    LoweredProduct {
        index: usize,
        lowering: String,
        degree: usize,
    },
    /// A bound on codes, in a run that varies the cosine.
    AtCosine {
        cos: String,
        degree: Option<usize>,
        two_point_degree: usize,
    },
    /// An energy bound by a polynomial below the potential, which is named if the run has several.
    Minorant {
        potential: String,
        degree: Option<usize>,
        two_point_degree: usize,
        /// Whether the polynomial is made to touch the potential on a code.
        touches: bool,
    },
}

impl fmt::Display for Subject {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Given => write!(out, "program"),
            Self::Degree(degree)
            | Self::CodeBound { degree: Some(degree), two_point_degree: 0 } => {
                write!(out, "degree {degree}")
            }
            Self::Relaxation { degree, traits } => {
                write!(out, "degree {degree} ({})", traits.join(", "))
            }
            Self::CodeBound { degree: Some(degree), two_point_degree } => {
                write!(out, "degree {degree} with two-point degree {two_point_degree}")
            }
            Self::CodeBound { degree: None, two_point_degree } => {
                write!(out, "two-point degree {two_point_degree}")
            }
            Self::Product { factors, degree } => write!(out, "{factors} at degree {degree}"),
            Self::LoweredProduct { index, lowering, degree } => {
                write!(out, "product {index} lowered by {lowering} at degree {degree}")
            }
            &Self::AtCosine { ref cos, degree, two_point_degree } => {
                write!(out, "{} at cosine {cos}", Self::CodeBound { degree, two_point_degree })
            }
            &Self::Minorant { ref potential, degree, two_point_degree, touches } => {
                if !potential.is_empty() {
                    write!(out, "{potential} at ")?;
                }
                let touching = if touches { ", touching on the code" } else { "" };
                write!(out, "{}{touching}", Self::CodeBound { degree, two_point_degree })
            }
        }
    }
}

/// A solve that derives from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Branch {
    /// The same program, stopped at the tolerance.
    Nearby,
    /// The auxiliary program of one side.
    Primal,
    Dual,
    /// The program on the faces that the auxiliary one found.
    Face,
    /// The auxiliary program that tells whether a domain is empty.
    Emptiness,
    /// The same program, from a start that is larger by this many bits.
    Afar(i64),
    /// The program without the indices that its rows force to zero.
    Pruned,
}

impl fmt::Display for Branch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nearby => write!(out, "nearby"),
            Self::Primal => write!(out, "Matrix"),
            Self::Dual => write!(out, "Vector"),
            Self::Face => write!(out, "face"),
            Self::Emptiness => write!(out, "emptiness"),
            Self::Afar(bits) => write!(out, "afar by {bits}"),
            Self::Pruned => write!(out, "pruned"),
        }
    }
}

/// The key of a solver's state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SolveKey {
    subject: Subject,
    branches: Vec<Branch>,
}

impl SolveKey {
    pub fn new(subject: Subject) -> Self {
        Self { subject, branches: Vec::new() }
    }

    pub fn branch(&self, branch: Branch) -> Self {
        let mut key = self.clone();
        key.branches.push(branch);
        key
    }

    /// The spelling to write, and then the others that a file of release 1.0 may hold. That
    /// release solved a program once for each purpose, under a name for each.
    pub(super) fn spellings(&self) -> Vec<String> {
        let subject = &self.subject;
        let mut stems = vec![subject.to_string(), format!("{subject}, best")];
        if matches!(subject, Subject::CodeBound { degree: None, .. }) {
            stems.push("two-point bound".into());
        }
        stems.push(format!("survey of {subject}."));
        stems.push(format!("proof of {subject}."));
        for stem in &mut stems {
            for branch in &self.branches {
                *stem += &format!(", {branch}");
            }
        }
        stems
    }
}

impl fmt::Display for SolveKey {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.subject.fmt(out)
    }
}

/// The key of a finished part of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ResultKey {
    Survey(Subject),
    Proof(Subject),
}

impl ResultKey {
    /// As [`SolveKey::spellings`].
    pub(super) fn spellings(&self) -> Vec<String> {
        match self {
            Self::Survey(subject) => {
                vec![format!("survey of {subject}."), format!("estimate at {subject}")]
            }
            Self::Proof(subject) => vec![format!("proof of {subject}.")],
        }
    }
}
