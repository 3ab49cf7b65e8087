//! What a claim asks of the driver, and what it gets.

use std::fmt;

use sharpbound_check::exact::Number;

use super::point::{Point, Side};
use crate::algebra::Tower;
use crate::error::{Advice, Error, Parameter, Reason, Result};
use crate::rounding::Setback;

/// How close to the optimum the points are to be.
#[derive(Clone, Debug)]
pub(crate) enum Aim {
    /// Within the tolerance.
    Nearby,
    /// Within the tolerance, and optimal if as much work again shows what the value is.
    ExactIfRecognised,
    /// Within the tolerance, and optimal if the program is small enough for many digits.
    ExactIfCheap,
    /// Optimal, and with this value if it is known; failing that, within the tolerance.
    ExactOrNearby(Option<Number>),
    /// The same, for a claim that has no use for any other point.
    ExactOnly(Option<Number>),
}

/// Why the points are not exactly optimal.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Miss {
    NotSought,
    Stopped,
    /// The optimum is not the value that was expected.
    Refuted,
    Stalled {
        digits: f64,
    },
    NotRounded {
        digits: f64,
        setback: Setback,
    },
}

impl fmt::Display for Miss {
    /// The end of a sentence that starts "the bound looks sharp, but".
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotSought => write!(out, "no exact optimum was sought"),
            Self::Stopped => write!(out, "the search was stopped"),
            Self::Refuted => write!(out, "more digits show that it is not"),
            Self::Stalled { digits } => write!(out, "the solver stalls at {digits:.0} digits"),
            Self::NotRounded { digits, setback } => write!(out, "at {digits:.0} digits {setback}"),
        }
    }
}

/// Why a side has no point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// It seems to be infeasible, though no ray shows that.
    WeaklyInfeasible,
    NoRounding,
}

pub(crate) enum Evidence {
    /// At most one point for each side, and what stood in the way of more.
    Points(Vec<Point>, Vec<(Side, Obstacle)>),
    Ray(Point),
}

pub(crate) struct Outcome {
    pub evidence: Evidence,
    /// `None` if the points are optimal, as far as the solver can tell.
    pub miss: Option<Miss>,
    /// From the program's field to that of the evidence.
    pub tower: Tower,
}

impl Outcome {
    /// The point of a program that was solved for its primal side alone.
    pub fn into_primal(self) -> Result<(Point, Tower)> {
        let infeasible = || {
            let text = "the program has no feasible point";
            Error::unproved(Reason::Infeasible, text, [Advice::Raise(Parameter::Degree)])
        };
        let Evidence::Points(mut points, obstacles) = self.evidence else {
            return Err(infeasible());
        };
        match points.pop() {
            Some(point) => Ok((point, self.tower)),
            None if obstacles.contains(&(Side::Primal, Obstacle::WeaklyInfeasible)) => {
                Err(infeasible())
            }
            None => Err(Error::unproved(
                Reason::Numerical,
                "the solver's result does not round",
                [Advice::Raise(Parameter::Tolerance), Advice::Raise(Parameter::Degree)],
            )),
        }
    }
}
