//! Sets of state variables.

use std::ops::{BitAnd, BitOr, Not};

use bitflags::Flags;

use crate::generated::variables::Variable;

const WORDS: usize = Variable::COUNT.div_ceil(64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VariableSet([u64; WORDS]);

impl VariableSet {
    pub const EMPTY: Self = Self([0; WORDS]);
    pub const FULL: Self = Self::of(&Variable::ALL);

    pub const fn of(variables: &[Variable]) -> Self {
        let (mut set, mut at) = (Self::EMPTY, 0);
        while at < variables.len() {
            set.insert(variables[at]);
            at += 1;
        }
        set
    }

    /// The variables of the groups that `mask` names.
    pub fn of_groups<M: Flags + Copy>(groups: &[(M, Self)], mask: M) -> Self {
        groups.iter().filter(|(bit, _)| mask.contains(*bit)).fold(Self::EMPTY, |set, (_, members)| set | *members)
    }

    #[inline(always)]
    pub fn contains(&self, variable: Variable) -> bool {
        self.0[variable as usize / 64] & (1 << (variable as usize % 64)) != 0
    }

    #[inline(always)]
    pub const fn insert(&mut self, variable: Variable) {
        self.0[variable as usize / 64] |= 1 << (variable as usize % 64);
    }

    /// Word by word: a wider read would wait for the narrow write before it.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|word| *word == 0)
    }

    #[inline(always)]
    pub fn for_each(self, mut visit: impl FnMut(Variable)) {
        for (at, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                visit(Variable::ALL[at * 64 + word.trailing_zeros() as usize]);
                word &= word - 1;
            }
        }
    }
}

impl BitOr for VariableSet {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] | other.0[at]))
    }
}

impl BitAnd for VariableSet {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] & other.0[at]))
    }
}

impl Not for VariableSet {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(std::array::from_fn(|at| !self.0[at] & Self::FULL.0[at]))
    }
}

/// A set that is written and read in single bytes, since a wider read would wait for the narrow write before it.
pub struct Marks([u8; 8 * WORDS]);

impl Default for Marks {
    fn default() -> Self {
        Self([0; _])
    }
}

impl Marks {
    #[inline(always)]
    pub fn contains(&self, variable: Variable) -> bool {
        self.0[variable as usize / 8] & (1 << (variable as usize % 8)) != 0
    }

    #[inline(always)]
    pub fn insert(&mut self, variable: Variable) {
        self.0[variable as usize / 8] |= 1 << (variable as usize % 8);
    }

    /// Removes the marks of the eight variables from `8 * byte` on, and gives them if there were any.
    #[inline(always)]
    pub fn take(&mut self, byte: usize) -> Option<u8> {
        (self.0[byte] != 0).then(|| std::mem::take(&mut self.0[byte]))
    }

    pub fn to_set(&self) -> VariableSet {
        VariableSet(std::array::from_fn(|at| u64::from_le_bytes(self.0.as_chunks().0[at])))
    }
}
