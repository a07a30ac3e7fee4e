//! Confidence intervals and the numbers of a box plot.

use plotters::data::Quartiles;

/// The normal quantile of a two-sided 95% interval.
const Z: f64 = 1.959_964;

/// An estimate in percent, with its 95% interval.
#[derive(Clone, Copy, Debug)]
pub struct Percentage {
    /// The markets counted. For a lead, those for it less those against.
    pub count: i64,
    pub markets: usize,
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Percentage {
    pub const COLUMNS: [&str; 5] = ["markets", "count", "percent", "low", "high"];

    /// `count` out of `markets`, with Wilson's interval.
    pub fn new(count: usize, markets: usize) -> Percentage {
        let (hits, total) = (count as f64, markets as f64);
        let centre = (hits + Z * Z / 2.0) / (total + Z * Z);
        let radius = Z * (hits * (total - hits) / total + Z * Z / 4.0).sqrt() / (total + Z * Z);
        Percentage {
            count: count as i64,
            markets,
            value: 100.0 * hits / total,
            low: 100.0 * (centre - radius).max(0.0),
            high: 100.0 * (centre + radius).min(1.0),
        }
    }

    pub fn share<T>(sample: &[T], event: impl Fn(&T) -> bool) -> Percentage {
        Percentage::new(
            sample.iter().filter(|item| event(item)).count(),
            sample.len(),
        )
    }

    /// How much more often `first` holds than `second`, with the normal interval
    /// for paired samples.
    pub fn lead<T>(
        sample: &[T],
        first: impl Fn(&T) -> bool,
        second: impl Fn(&T) -> bool,
    ) -> Percentage {
        let differences = sample
            .iter()
            .map(|item| i64::from(first(item)) - i64::from(second(item)));
        let count: i64 = differences.clone().sum();
        let squares: i64 = differences.map(i64::abs).sum();
        let total = sample.len() as f64;
        let mean = count as f64 / total;
        let radius = Z * ((squares as f64 / total - mean * mean) / (total - 1.0)).sqrt();
        Percentage {
            count,
            markets: sample.len(),
            value: 100.0 * mean,
            low: 100.0 * (mean - radius),
            high: 100.0 * (mean + radius),
        }
    }

    pub fn cells(&self) -> Vec<String> {
        let mut cells = vec![self.markets.to_string(), self.count.to_string()];
        cells.extend([self.value, self.low, self.high].map(|value| format!("{value:.3}")));
        cells
    }
}

/// A box plot as the paper draws it: an outlier is more than 1.5 interquartile
/// ranges from the box, and the whiskers span the rest.
#[derive(Debug)]
pub struct Spread {
    pub count: usize,
    pub mean: f64,
    /// The mean's normal 95% interval. One value has none.
    pub mean_interval: Option<[f64; 2]>,
    pub whiskers: [f64; 2],
    pub quartiles: [f64; 3],
    /// In increasing order.
    pub outliers: Vec<f64>,
}

impl Spread {
    pub const COLUMNS: [&str; 10] = [
        "count",
        "mean",
        "mean_low",
        "mean_high",
        "low_whisker",
        "lower_quartile",
        "median",
        "upper_quartile",
        "high_whisker",
        "outliers",
    ];

    /// There is none without values.
    pub fn new(mut values: Vec<u32>) -> Option<Spread> {
        if values.is_empty() {
            return None;
        }
        values.sort_unstable();
        let [floor, lower, median, upper, ceiling] =
            Quartiles::new(&values).values().map(f64::from);
        let all = values.iter().map(|&value| f64::from(value));
        let (inside, outliers): (Vec<f64>, Vec<f64>) = all
            .clone()
            .partition(|value| (floor..=ceiling).contains(value));
        let total = values.len() as f64;
        let mean = all.clone().sum::<f64>() / total;
        let squares: f64 = all.map(|value| (value - mean).powi(2)).sum();
        let radius = Z * (squares / (total - 1.0) / total).sqrt();
        Some(Spread {
            count: values.len(),
            mean,
            mean_interval: (values.len() > 1).then_some([mean - radius, mean + radius]),
            whiskers: [*inside.first()?, *inside.last()?],
            quartiles: [lower, median, upper],
            outliers,
        })
    }

    pub fn cells(&self) -> Vec<String> {
        let ([low, high], [lower, median, upper]) = (self.whiskers, self.quartiles);
        let mut cells = vec![self.count.to_string(), format!("{:.3}", self.mean)];
        let interval = self
            .mean_interval
            .map(|ends| ends.map(|end| format!("{end:.3}")));
        cells.extend(interval.unwrap_or_default());
        cells.extend([low, lower, median, upper, high].map(|value| value.to_string()));
        cells.push(self.outliers.len().to_string());
        cells
    }
}
