//! The log-log plot of our routines beside the paper's algorithms.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;

use crate::families::Family;
use crate::measure::Results;
use crate::routines::{RIVALS, Routine};

// From Okabe and Ito's colour-blind-safe palette.
const OURS: RGBColor = RGBColor(0, 114, 178);
const PAPERS: RGBColor = RGBColor(213, 94, 0);
const PLAIN: RGBColor = RGBColor(130, 130, 130);

fn time_label(seconds: &f64) -> String {
    let exponent = seconds.log10().round() as i32;
    let unit = ["ns", "µs", "ms", "s"][(exponent.div_euclid(3) + 3) as usize];
    format!("{} {unit}", 10i32.pow(exponent.rem_euclid(3) as u32))
}

pub fn draw(results: &Results, path: &Path) -> Result<(), Box<dyn Error>> {
    let page = SVGBackend::new(path, (1020, 660)).into_drawing_area();
    page.fill(&WHITE)?;
    for (index, (panel, (ours, papers))) in page.split_evenly((2, 3)).iter().zip(RIVALS).enumerate()
    {
        let sizes = (7.0..5000f64)
            .log_scale()
            .with_key_points(vec![10.0, 100.0, 1000.0, 4000.0]);
        let times = (5e-8..10f64)
            .log_scale()
            .with_key_points(vec![1e-6, 1e-4, 1e-2, 1.0]);
        let mut chart = ChartBuilder::on(panel)
            .caption(ours.name(), ("sans-serif", 20))
            .margin(10)
            .x_label_area_size(42)
            .y_label_area_size(72)
            .build_cartesian_2d(sizes, times)?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .label_style(("sans-serif", 15))
            .x_desc("agents a side, uniform lists")
            .y_desc("time for one call")
            .x_label_formatter(&|size| format!("{size}"))
            .y_label_formatter(&time_label)
            .draw()?;
        for (routine, label, colour) in [
            (papers, "the paper's", PAPERS),
            (ours, "twosided", OURS),
            (Routine::Plain, "one plain run", PLAIN),
        ] {
            let style = colour.stroke_width(2);
            chart
                .draw_series(LineSeries::new(
                    results.curve(Family::Uniform, routine),
                    style,
                ))?
                .label(label)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
        }
        if index == 1 {
            let position = SeriesLabelPosition::UpperLeft;
            chart
                .configure_series_labels()
                .position(position)
                .label_font(("sans-serif", 15))
                .draw()?;
        }
    }
    Ok(page.present()?)
}
