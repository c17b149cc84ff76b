//! Markdown tables, and the figures in their cells.

use std::fmt;

pub struct Table {
    pub title: String,
    pub note: &'static str,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

/// A table with no rows prints nothing.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rows.is_empty() {
            return Ok(());
        }
        writeln!(f, "### {}\n", self.title)?;
        if !self.note.is_empty() {
            writeln!(f, "{}\n", self.note)?;
        }
        let rule = (0..self.columns.len()).map(|index| if index == 0 { "---" } else { "--:" });
        let rule = rule.map(String::from).collect();
        let lines = || [&self.columns, &rule].into_iter().chain(&self.rows);
        let width = |column: usize| lines().map(|line| line[column].chars().count()).max();
        for line in lines() {
            for (column, cell) in line.iter().enumerate() {
                match (column, width(column).unwrap_or(0)) {
                    (0, width) => write!(f, "| {cell:<width$} ")?,
                    (_, width) => write!(f, "| {cell:>width$} ")?,
                }
            }
            writeln!(f, "|")?;
        }
        writeln!(f)
    }
}

pub fn time(seconds: f64) -> String {
    scaled(seconds * 1e9, ["ns", "µs", "ms", "s"])
}

pub fn size(bytes: f64) -> String {
    scaled(bytes, ["B", "kB", "MB", "GB"])
}

/// A ratio of speeds, marked if bdsp is the slower.
pub fn lead(ratio: f64) -> String {
    if ratio < 1.0 {
        format!("**{ratio:.2}× (slower)**")
    } else {
        format!("{ratio:.2}×")
    }
}

/// Three significant digits, in the largest of `units` that leaves a whole part.
fn scaled(mut amount: f64, units: [&str; 4]) -> String {
    let mut unit = 0;
    while amount >= 999.5 && unit + 1 < units.len() {
        amount /= 1000.0;
        unit += 1;
    }
    let decimals = [99.95, 9.995, 0.9995].iter().filter(|&&step| amount < step);
    format!("{amount:.*} {}", decimals.count(), units[unit])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_three_digits() {
        let times = [0.25e-9, 12.34e-9, 999.7e-9, 0.5, 20.0].map(time);
        assert_eq!(
            times,
            ["0.250 ns", "12.3 ns", "1.00 µs", "500 ms", "20.0 s"]
        );
    }
}
