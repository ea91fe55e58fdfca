//! The runs as an SVG picture: calls and seconds against level, on logarithmic scales.

use plotters::coord::Shift;
use plotters::prelude::*;

use super::experiment::{EXPERIMENTS, Run};
use crate::Result;

const PAPER: RGBColor = RGBColor(0xd5, 0x5e, 0x00);
const LEAN: RGBColor = RGBColor(0x00, 0x72, 0xb2);
const PAPER_FLAT: RGBColor = RGBColor(0xe6, 0x9f, 0x00);
const LEAN_FLAT: RGBColor = RGBColor(0x00, 0x9e, 0x73);
const PUBLISHED: RGBColor = RGBColor(0x88, 0x88, 0x88);
const FONT: &str = "sans-serif";

struct Curve<'r> {
    label: String,
    colour: RGBColor,
    figures: &'r [f64],
}

pub(super) fn render(runs: &[Run]) -> Result<String> {
    let mut svg = String::new();
    draw(SVGBackend::with_string(&mut svg, (1080, 640)).into_drawing_area(), runs)?;
    Ok(svg)
}

/// A column for each experiment, with its calls above its seconds.
fn draw(picture: DrawingArea<SVGBackend<'_>, Shift>, runs: &[Run]) -> Result {
    picture.fill(&WHITE)?;
    for (column, experiment) in picture.split_evenly((1, 3)).iter().zip(&EXPERIMENTS) {
        let (upper, lower) = column.titled(experiment.goal, (FONT, 22))?.split_vertically(305);
        let curves = |figures: fn(&Run) -> [&[f64]; 2]| -> Vec<Curve<'_>> {
            (runs.iter().filter(|run| run.experiment.goal == experiment.goal))
                .flat_map(|run| {
                    let colours = if run.is_papers() { [PAPER, PAPER_FLAT] } else { [LEAN, LEAN_FLAT] };
                    [(0, "pair"), (1, "specialised")].map(|(kind, word)| Curve {
                        label: format!("{} {word}", run.pair.name()),
                        colour: colours[kind],
                        figures: figures(run)[kind],
                    })
                })
                .collect()
        };
        let mut seconds = curves(|run| [&run.seconds, &run.flat.seconds]);
        let label = "as published".to_owned();
        seconds.push(Curve { label, colour: PUBLISHED, figures: experiment.published });
        panel(&upper, "calls", &curves(|run| [&run.calls, &run.flat.calls]))?;
        panel(&lower, "seconds", &seconds)?;
    }
    Ok(picture.present()?)
}

fn panel(area: &DrawingArea<SVGBackend<'_>, Shift>, unit: &str, curves: &[Curve<'_>]) -> Result {
    let points = |curve: &Curve<'_>| -> Vec<(usize, f64)> {
        let positive = curve.figures.iter().enumerate().filter(|(_, figure)| **figure > 0.0);
        positive.map(|(level, figure)| (level, figure.log10())).collect()
    };
    let all = curves.iter().flat_map(points);
    let (highest, least, most) = all
        .fold((1, 0.0_f64, 1.0_f64), |(highest, least, most), (x, y)| {
            (highest.max(x), least.min(y), most.max(y))
        });
    let mut chart = ChartBuilder::on(area)
        .margin(12)
        .x_label_area_size(36)
        .y_label_area_size(56)
        .build_cartesian_2d(0..highest, least.floor()..most.ceil())?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.1))
        .label_style((FONT, 14))
        .x_desc("level")
        .y_desc(unit)
        .y_labels(6)
        .y_label_formatter(&|exponent| format!("1e{exponent}"))
        .draw()?;
    for curve in curves {
        let style = curve.colour.filled().stroke_width(2);
        chart
            .draw_series(LineSeries::new(points(curve), style).point_size(3))?
            .label(&curve.label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    Ok(legend.position(SeriesLabelPosition::UpperLeft).label_font((FONT, 14)).draw()?)
}
