//! Draws speeds relative to gplc as an SVG bar chart, for light and dark pages.

use std::fmt::Write;

const COLOURS: [&str; 4] = ["#2a78d6", "#e08a1e", "#2f9e6e", "#8d8d8d"];
const LEFT: f64 = 120.0;
const TOP: f64 = 56.0;
const PLOT_WIDTH: f64 = 560.0;
const BAR: f64 = 9.0;
const GAP: f64 = 10.0;

/// Each group has a name and one speed for each of `series`.
pub fn draw(series: &[&str], groups: &[(&str, Vec<Option<f64>>)]) -> String {
    let largest = groups.iter().flat_map(|(_, speeds)| speeds).flatten().fold(2.0, |most: f64, &speed| most.max(speed));
    let x = |speed: f64| LEFT + PLOT_WIDTH * speed / largest;
    let group_height = series.len() as f64 * BAR + GAP;
    let bottom = TOP + groups.len() as f64 * group_height;
    let (width, height) = (LEFT + PLOT_WIDTH + 50.0, bottom + 24.0);

    let mut svg = String::new();
    let mut add = |element: String| writeln!(svg, "{element}").expect("a String takes any text");
    add(format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="sans-serif">"#
    ));
    add("<style>text{fill:#333;font-size:12px}.value{font-size:9px}line{stroke:#888}\
         @media(prefers-color-scheme:dark){text{fill:#ddd}}</style>"
        .to_owned());
    add(format!(r#"<text x="{LEFT}" y="16" font-weight="bold">Speed relative to gplc (longer is faster)</text>"#));
    for (index, (name, colour)) in series.iter().zip(COLOURS).enumerate() {
        let left = LEFT + 110.0 * index as f64;
        add(format!(r#"<rect x="{left}" y="28" width="12" height="12" fill="{colour}"/>"#));
        add(format!(r#"<text x="{}" y="38">{name}</text>"#, left + 17.0));
    }
    let step = (largest / 10.0).ceil() as usize;
    for tick in [1].into_iter().chain((step.max(2)..=largest as usize).step_by(step)) {
        let (at, opacity) = (x(tick as f64), if tick == 1 { 1.0 } else { 0.25 });
        add(format!(r#"<line x1="{at:.1}" x2="{at:.1}" y1="{}" y2="{bottom}" opacity="{opacity}"/>"#, TOP - 6.0));
        add(format!(r#"<text x="{at:.1}" y="{}" text-anchor="middle">{tick}x</text>"#, bottom + 14.0));
    }
    for (index, (name, speeds)) in groups.iter().enumerate() {
        let top = TOP + index as f64 * group_height;
        let middle = top + (group_height - GAP) / 2.0 + 4.0;
        add(format!(r#"<text x="{}" y="{middle}" text-anchor="end">{name}</text>"#, LEFT - 8.0));
        for (bar, (speed, colour)) in speeds.iter().zip(COLOURS).enumerate() {
            let Some(speed) = *speed else { continue };
            let (y, end) = (top + bar as f64 * BAR, x(speed));
            add(format!(
                r#"<rect x="{LEFT}" y="{y}" width="{:.1}" height="{}" fill="{colour}"/>"#,
                end - LEFT,
                BAR - 1.0
            ));
            add(format!(r#"<text class="value" x="{:.1}" y="{}">{speed:.1}</text>"#, end + 3.0, y + BAR - 1.5));
        }
    }
    svg + "</svg>\n"
}
