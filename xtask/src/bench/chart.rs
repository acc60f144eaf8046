//! The ratios as a bar chart in SVG.

use super::Spread;
use super::rows::Row;

const LEFT: f64 = 310.0;
const WIDTH: f64 = 480.0;
const LINE: usize = 22;

/// The scale is logarithmic, and the bars start at llvmpipe's speed.
pub fn svg(results: &[(&Row, Spread)]) -> String {
    let first = results.iter().map(|(_, ratios)| ratios.least.log2().floor()).fold(0.0, f64::min);
    let last = results.iter().map(|(_, ratios)| ratios.most.log2().ceil()).fold(1.0, f64::max);
    let x = |ratio: f64| (LEFT + WIDTH * (ratio.log2() - first) / (last - first)).round();
    let (right, bottom) = (LEFT + WIDTH + 60.0, LINE * (results.len() + 2));
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {right} {}" font-family="sans-serif" font-size="13">"#,
            bottom + LINE
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        format!(r#"<text x="{LEFT}" y="18">Times as good as llvmpipe. Line: spread. Orange mark: target.</text>"#),
    ];
    for ratio in (first as i32..=last as i32).map(|doubling| 2_f64.powi(doubling)) {
        lines.push(format!(r#"<path d="M{} 30V{bottom}" stroke="gainsboro"/>"#, x(ratio)));
        lines.push(format!(r#"<text x="{}" y="{}" text-anchor="middle">{ratio}</text>"#, x(ratio), bottom + 14));
    }
    for (i, (row, ratios)) in results.iter().enumerate() {
        let y = LINE * (i + 2);
        lines.extend([
            format!(r#"<text x="{}" y="{}" text-anchor="end">{}</text>"#, LEFT - 8.0, y + 4, row.about),
            format!(r#"<path d="M{} {y}H{}" stroke="skyblue" stroke-width="15"/>"#, x(1.0), x(ratios.median)),
            format!(r#"<path d="M{} {y}H{}" stroke="black"/>"#, x(ratios.least), x(ratios.most)),
            format!(r#"<path d="M{} {}v18" stroke="chocolate" stroke-width="3"/>"#, x(row.target), y - 9),
            format!(r#"<text x="{}" y="{}">{:.1}</text>"#, x(ratios.most.max(row.target)) + 6.0, y + 4, ratios.median),
        ]);
    }
    lines.join("\n") + "\n</svg>\n"
}
