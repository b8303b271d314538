//! Families of floats that whole numbers count through, in ascending order.

/// Exact in binary floating point, so dividing by one rounds once, as parsing a decimal does.
const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];
pub(super) const MOST_DECIMALS: usize = POWERS_OF_TEN.len() - 1;
/// The exponent of a binary grid is stored with this added.
pub(super) const BINARY_BIAS: usize = 512;
pub(super) const MOST_DIGITS: usize = 16;
const LARGEST_WHOLE: f64 = (1_u64 << 53) as f64;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Grid {
    /// Every f64.
    #[default]
    Double,
    /// Every finite f32.
    Single,
    /// Multiples of 2^(this − `BINARY_BIAS`).
    Binary(usize),
    /// Numbers with this many decimals.
    Decimal(usize),
    /// Decimals with this many places, after a trip through f32.
    DecimalSingle(usize),
    /// Steps of any finite size from any finite origin, as in a raster or in TopoJSON.
    Steps { origin: f64, unit: f64 },
    /// Numbers with this many significant digits, the last of which is worth 10⁻²² to 10²².
    Significant(usize),
    /// Every finite f32, as printed with this many decimals.
    SingleDecimal(usize),
    /// Every finite f32, as printed with this many significant digits.
    SingleSignificant(usize),
}

/// A float's place among all floats. −0.0 is just below 0.0.
#[inline]
pub(super) fn rank(value: f64) -> i64 {
    mirror_negatives(value.to_bits() as i64)
}

#[inline]
pub(super) fn from_rank(rank: i64) -> f64 {
    f64::from_bits(mirror_negatives(rank) as u64)
}

#[inline]
fn mirror_negatives(bits: i64) -> i64 {
    bits ^ (bits >> 63 & i64::MAX)
}

impl Grid {
    fn unit(biased: usize) -> f64 {
        f64::from_bits(((biased + 1023 - BINARY_BIAS) as u64) << 52)
    }

    #[inline(always)]
    pub(super) fn value(self, whole: i64) -> f64 {
        match self {
            Self::Double => from_rank(whole),
            Self::Single => {
                // Never NaN, whose payload a conversion may change differently on each platform.
                let magnitude =
                    f32::from_bits(whole.unsigned_abs().min(f32::MAX.to_bits().into()) as u32);
                f64::from(if whole < 0 { -magnitude } else { magnitude })
            }
            Self::Binary(biased) => whole as f64 * Self::unit(biased),
            Self::Decimal(decimals) => whole as f64 / POWERS_OF_TEN[decimals],
            Self::DecimalSingle(decimals) => f64::from(Self::Decimal(decimals).value(whole) as f32),
            Self::Steps { origin, unit } => whole as f64 * unit + origin,
            Self::Significant(digits) => {
                significant(digits, whole.unsigned_abs()).copysign(whole as f64)
            }
            Self::SingleDecimal(decimals) => {
                Self::Decimal(decimals).nearest(Self::Single.value(whole))
            }
            Self::SingleSignificant(digits) => {
                Self::Significant(digits).nearest(Self::Single.value(whole))
            }
        }
    }

    #[inline(never)]
    fn nearest(self, value: f64) -> f64 {
        self.value(self.whole(value))
    }

    /// A whole number whose value is at or beside `value`.
    #[inline]
    pub(super) fn whole(self, value: f64) -> i64 {
        let round = |scaled: f64| {
            (scaled.clamp(-LARGEST_WHOLE, LARGEST_WHOLE) + 0.5_f64.copysign(scaled)) as i64
        };
        match self {
            Self::Double => rank(value),
            _ if value.is_nan() => 0,
            Self::Significant(digits) => {
                significant_whole(digits, value.abs()) as i64 * if value < 0.0 { -1 } else { 1 }
            }
            Self::Single | Self::SingleDecimal(_) | Self::SingleSignificant(_) => {
                i64::from((value.abs() as f32).to_bits()) * if value < 0.0 { -1 } else { 1 }
            }
            Self::Steps { origin, unit } => round((value - origin) / unit),
            Self::Binary(biased) => round(value / Self::unit(biased)),
            Self::Decimal(decimals) | Self::DecimalSingle(decimals) => {
                round(value * POWERS_OF_TEN[decimals])
            }
        }
    }
}

/// The least number of so many digits, how many such there are, and the last whole of their grid.
fn decades(digits: usize) -> (u64, u64, u64) {
    let least = 10_u64.pow(digits as u32 - 1);
    (least, 9 * least, 9 * least * (2 * MOST_DECIMALS as u64 + 1))
}

/// 0 stands for 0, and the rest count through one decade after another.
fn significant(digits: usize, whole: u64) -> f64 {
    let (least, span, last) = decades(digits);
    let Some(place) = whole.min(last).checked_sub(1) else { return 0.0 };
    let (decade, mantissa) = ((place / span) as usize, (least + place % span) as f64);
    match decade.checked_sub(MOST_DECIMALS) {
        Some(exponent) => mantissa * POWERS_OF_TEN[exponent],
        None => mantissa / POWERS_OF_TEN[MOST_DECIMALS - decade],
    }
}

/// The greatest whole whose value is not above `size`, or the next if that is nearer.
fn significant_whole(digits: usize, size: f64) -> u64 {
    let ((least, span, last), value) = (decades(digits), |whole| significant(digits, whole));
    // An estimate, which the two loops make exact.
    let exponent = ((size.to_bits() >> 52) as i64 - 1023) * 30_103;
    let decade = exponent.div_euclid(100_000) + (MOST_DECIMALS + 1 - digits) as i64;
    let start = 1 + decade.clamp(0, 2 * MOST_DECIMALS as i64) as u64 * span;
    let start = if value(start + span) <= size { start + span } else { start }.min(last + 1 - span);
    let offset = ((size / value(start) * least as f64) as u64).saturating_sub(least);
    let mut whole = start + offset.min(span - 1);
    while value(whole) > size {
        whole -= 1;
    }
    while whole < last && value(whole + 1) <= size {
        whole += 1;
    }
    whole + u64::from(whole < last && value(whole + 1) - size < size - value(whole))
}
