//! How exactly an iteration works. Condition numbers and margins are binary logarithms.

#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// A block works in doubles up to this condition number.
    pub blocks_in_doubles: i64,
    /// Whether the Schur complement is formed and factored in doubles. Then all blocks must be.
    pub all_in_doubles: bool,
    /// The bits of a direction that are right in the frames, when the work is in limbs.
    pub good_bits: i64,
}

impl Precision {
    /// Doubles throughout. What they get wrong is measured, and the step allows for it.
    pub const DOUBLES: Self = Self { blocks_in_doubles: 46, all_in_doubles: true, good_bits: 0 };
    /// Enough for the greatest fall of μ that one step takes, which is 20 bits.
    pub const STEPPING: Self = Self { blocks_in_doubles: 29, all_in_doubles: false, good_bits: 28 };
    /// All that the doubles of a frame can hold.
    pub const FULL: Self = Self { blocks_in_doubles: -1, all_in_doubles: false, good_bits: 53 };
    /// For a point of low rank, whose factors are found in limbs.
    pub const FACTORS: Self = Self { blocks_in_doubles: -1, ..Self::STEPPING };

    /// The bits of a block beyond its condition number. They leave room for the kernel's error,
    /// and for an `X` off centre.
    pub fn frame_margin(self) -> i64 {
        self.good_bits + 27
    }

    /// The same for the operands of the Schur complement, whose products are exact.
    pub fn operand_margin(self) -> i64 {
        self.good_bits + 7
    }

    /// The same for its factorisation.
    pub fn schur_margin(self) -> i64 {
        self.good_bits + 15
    }
}
