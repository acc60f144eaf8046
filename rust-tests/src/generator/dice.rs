//! Where choices come from.

pub enum Dice<'a> {
    Seeded(fastrand::Rng),
    /// A fuzzer's input, in which a changed byte changes one choice. Past its end, each choice is the first.
    Bytes(&'a [u8]),
}

impl Dice<'_> {
    pub fn seeded(seed: u64) -> Self {
        Self::Seeded(fastrand::Rng::with_seed(seed))
    }

    pub fn is_spent(&self) -> bool {
        matches!(self, Self::Bytes([]))
    }

    pub fn below(&mut self, limit: u32) -> u32 {
        match self {
            Self::Seeded(random) => random.u32(..limit),
            Self::Bytes(bytes) => {
                let needed = (u32::BITS - (limit - 1).leading_zeros()).div_ceil(8) as usize;
                let (taken, rest) = bytes.split_at(needed.min(bytes.len()));
                *bytes = rest;
                taken.iter().fold(0, |number, &byte| number << 8 | u32::from(byte)) % limit
            }
        }
    }

    pub fn one_in(&mut self, times: u32) -> bool {
        self.below(times) == times - 1
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize].clone()
    }

    /// Both ends are included.
    pub fn integer(&mut self, least: i32, most: i32) -> f64 {
        f64::from(least) + f64::from(self.below(most.abs_diff(least) + 1))
    }

    /// Never a round number, which would often lie just on some boundary.
    pub fn real(&mut self, least: f64, most: f64) -> f64 {
        let number = least + (most - least) * (f64::from(self.below(1 << 16)) + 0.5) / 65536.0;
        ((number * 1e3).floor() * 10.0 + 3.0) / 1e4
    }
}
