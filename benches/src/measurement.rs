//! What runs report, and how two of them compare.

use anyhow::{Context, Result, ensure};

/// One run.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sample {
    pub(crate) seconds: f64,
    pub(crate) count: u64,
    /// A sum over the result that does not depend on its order.
    pub(crate) digest: u64,
    pub(crate) peak_bytes: u64,
    /// The command's seconds of reading and of writing, which `seconds` leaves out.
    pub(crate) files: [f64; 2],
}

impl Sample {
    /// Reads what a runner prints.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let [seconds, count, digest, peak] = Vec::from_iter(text.split_whitespace())
            .try_into()
            .ok()
            .with_context(|| format!("a runner printed {text:?}"))?;
        Ok(Self {
            seconds: seconds.parse()?,
            count: count.parse()?,
            digest: digest.parse()?,
            peak_bytes: peak.parse()?,
            ..Self::default()
        })
    }
}

/// The runs of one program.
#[derive(Clone)]
pub(crate) struct Measurement {
    /// One for each round, or only the first if that was slow.
    pub(crate) samples: Vec<Sample>,
    /// The same work, by the revision that `--against` names.
    pub(crate) revision: Option<Box<Outcome>>,
}

/// A measurement, or why there is none.
pub(crate) type Outcome = Result<Measurement, String>;

/// The median of some figures, and their range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spread {
    pub(crate) least: f64,
    pub(crate) median: f64,
    pub(crate) greatest: f64,
}

impl Spread {
    fn of(figures: impl Iterator<Item = f64>) -> Self {
        let mut all: Vec<_> = figures.collect();
        all.sort_by(f64::total_cmp);
        let last = all.len() - 1;
        let median = all[last / 2].midpoint(all[last.div_ceil(2)]);
        Self { least: all[0], median, greatest: all[last] }
    }
}

impl Measurement {
    pub(crate) fn first(&self) -> Sample {
        self.samples[0]
    }

    pub(crate) fn median(&self, figure: impl Fn(&Sample) -> f64) -> f64 {
        Spread::of(self.samples.iter().map(figure)).median
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.median(|sample| sample.seconds)
    }

    /// Its time over the other's, round by round, so that the machine's drift cancels.
    pub(crate) fn over(&self, other: &Self) -> Spread {
        let pairs = self.samples.iter().cycle().zip(other.samples.iter().cycle());
        let rounds = self.samples.len().max(other.samples.len());
        Spread::of(pairs.take(rounds).map(|(a, b)| a.seconds / b.seconds))
    }

    /// Fails unless a peer's result is this one: the same digest, or if ties allow no more, the
    /// same count.
    pub(crate) fn ensure_agreement(&self, row: &str, peer: &Outcome, has_ties: bool) -> Result<()> {
        let Ok(peer) = peer else { return Ok(()) };
        let (ours, peer) = (self.first(), peer.first());
        ensure!(
            peer.count == ours.count,
            "{row}: a peer has {} results, and we have {}",
            peer.count,
            ours.count
        );
        ensure!(has_ties || peer.digest == ours.digest, "{row}: a peer's results differ from ours");
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn timed(seconds: &[f64]) -> Measurement {
        let sample = |&seconds| Sample { seconds, ..Sample::default() };
        Measurement { samples: seconds.iter().map(sample).collect(), revision: None }
    }

    #[test]
    fn one_lucky_run_does_not_move_the_median_ratio() {
        let ratio = timed(&[4.0, 8.0, 6.0]).over(&timed(&[2.0, 4.0, 1.0]));
        assert_eq!(ratio, Spread { least: 2.0, median: 2.0, greatest: 6.0 });
    }

    #[test]
    fn a_single_slow_run_is_paired_with_every_round() {
        let ratio = timed(&[12.0]).over(&timed(&[2.0, 4.0]));
        assert_eq!(ratio, Spread { least: 3.0, median: 4.5, greatest: 6.0 });
    }
}
