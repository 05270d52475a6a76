//! Round numbers within a range, and how to write them.
//!
//! Plotters' own choice takes any range under 2·10⁻¹⁶ for one point, and writes an axis with mixed decimals.

/// A number written beside an axis.
#[derive(Debug, Clone)]
pub(super) struct Tick {
    pub value: f64,
    pub label: String,
}

/// 1, 2 or 5 times a power of ten. Its multiples are written from whole numbers, so they have no noise.
#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    digit: i64,
    exponent: i32,
}

impl Step {
    /// The smallest step that divides the span into no more than `parts`.
    pub fn dividing(span: f64, parts: f64) -> Self {
        let least = span / parts * (1.0 - 1e-9);
        let exponent = least.log10().floor() as i32;
        let mut steps = [1, 2, 5].into_iter().map(|digit| Self { digit, exponent });
        steps.find(|step| step.times(1) >= least).unwrap_or(Self {
            digit: 1,
            exponent: exponent + 1,
        })
    }

    pub fn times(self, count: i64) -> f64 {
        (count * self.digit) as f64 * 10f64.powi(self.exponent)
    }

    /// The counts of this step at or just within the ends of a range.
    pub fn within(self, range: [f64; 2]) -> [i64; 2] {
        let [low, high] = range.map(|end| end / self.times(1));
        [(low - 1e-9).ceil() as i64, (high + 1e-9).floor() as i64]
    }

    /// The counts of this step at or just beyond the ends of a range.
    pub fn around(self, range: [f64; 2]) -> [i64; 2] {
        let [low, high] = range.map(|end| end / self.times(1));
        [(low + 1e-9).floor() as i64, (high - 1e-9).ceil() as i64]
    }

    /// The multiples from `first` to `last`, all with the same decimals and the same power of ten.
    pub fn ticks(self, [first, last]: [i64; 2]) -> Vec<Tick> {
        let largest = (first.abs().max(last.abs()) * self.digit).max(1);
        let magnitude = self.exponent + largest.ilog10() as i32;
        let label = |count: i64| match count * self.digit {
            digits if (-3..6).contains(&magnitude) => decimal(digits, self.exponent),
            0 => "0".into(),
            digits => format!(
                "{}×{}",
                decimal(digits, self.exponent - magnitude),
                power(magnitude)
            ),
        };
        (first..=last)
            .map(|count| Tick {
                value: self.times(count),
                label: label(count),
            })
            .collect()
    }
}

/// Ticks that divide a range into no more than `parts`.
pub(super) fn linear(range: [f64; 2], parts: f64) -> Vec<Tick> {
    let step = Step::dividing(range[1] - range[0], parts);
    step.ticks(step.within(range))
}

/// Powers of ten between two exponents, or finer ticks if there are too few of those.
pub(super) fn logarithmic(exponents: [f64; 2], parts: f64) -> Vec<Tick> {
    let span = exponents[1] - exponents[0];
    let stride = Step::dividing(span.max(parts), parts);
    let [first, last] = stride.within(exponents);
    if last > first || span > 2.0 {
        let tick = |exponent| Tick {
            value: 10f64.powi(exponent),
            label: power(exponent),
        };
        return (first..=last)
            .map(|count| tick(stride.times(count) as i32))
            .collect();
    }
    let ticks: Vec<Tick> = multiples(exponents, &[1, 2, 5])
        .map(
            |Multiple {
                 value,
                 digit,
                 exponent,
             }| {
                let label = if digit == 1 {
                    power(exponent)
                } else {
                    format!("{digit}×{}", power(exponent))
                };
                Tick { value, label }
            },
        )
        .collect();
    if ticks.len() >= 3 {
        ticks
    } else {
        linear(exponents.map(|end| 10f64.powf(end)), parts)
    }
}

/// Where a logarithmic axis has its small ticks: at every digit of a few decades, or every decade of many.
pub(super) fn minor(exponents: [f64; 2]) -> Vec<f64> {
    let digits: &[u8] = match exponents[1] - exponents[0] {
        ..=8.0 => &[1, 2, 3, 4, 5, 6, 7, 8, 9],
        ..=50.0 => &[1],
        _ => &[],
    };
    multiples(exponents, digits)
        .map(|multiple| multiple.value)
        .collect()
}

/// One digit times a power of ten.
struct Multiple {
    value: f64,
    digit: u8,
    exponent: i32,
}

/// Each digit times each power of ten, between two exponents.
fn multiples([low, high]: [f64; 2], digits: &[u8]) -> impl Iterator<Item = Multiple> {
    (low.floor() as i32..=high.ceil() as i32)
        .flat_map(move |exponent| {
            digits.iter().map(move |&digit| Multiple {
                value: f64::from(digit) * 10f64.powi(exponent),
                digit,
                exponent,
            })
        })
        .filter(move |multiple| (low - 1e-12..=high + 1e-12).contains(&multiple.value.log10()))
}

/// `digits` times ten to the `exponent`, in full.
fn decimal(digits: i64, exponent: i32) -> String {
    let places = exponent.min(0).unsigned_abs() as usize;
    let whole = digits.unsigned_abs() * 10u64.pow(exponent.max(0).unsigned_abs());
    let mut text = format!("{whole:0width$}", width = places + 1);
    if places > 0 {
        text.insert(text.len() - places, '.');
    }
    if digits < 0 {
        format!("−{text}")
    } else {
        text
    }
}

fn power(exponent: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    "10".chars()
        .chain(exponent.to_string().chars().map(raise))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(ticks: Vec<Tick>) -> String {
        ticks
            .into_iter()
            .map(|tick| tick.label)
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn linear_labels_are_round_at_any_magnitude() {
        assert_eq!(labels(linear([-0.1, 0.3], 4.0)), "−0.1 0.0 0.1 0.2 0.3");
        assert_eq!(labels(linear([0.0, 1700.0], 4.0)), "0 500 1000 1500");
        assert_eq!(
            labels(linear([-1.1e-16, 2.2e-16], 4.0)),
            "−1×10⁻¹⁶ 0 1×10⁻¹⁶ 2×10⁻¹⁶"
        );
        assert_eq!(labels(linear([0.0, 1e9], 2.0)), "0 0.5×10⁹ 1.0×10⁹");
        assert_eq!(
            labels(linear([20.0, 20.0000021], 3.0)),
            "20.000000 20.000001 20.000002"
        );
    }

    #[test]
    fn logarithmic_labels_suit_the_span() {
        assert_eq!(
            labels(logarithmic([-16.0, 1.0], 5.0)),
            "10⁻¹⁵ 10⁻¹⁰ 10⁻⁵ 10⁰"
        );
        assert_eq!(
            labels(logarithmic([2.2, 3.4], 5.0)),
            "2×10² 5×10² 10³ 2×10³"
        );
        assert_eq!(labels(logarithmic([2.0, 2.1], 3.0)), "100 110 120");
    }
}
