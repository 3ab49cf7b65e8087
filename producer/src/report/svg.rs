//! Draws a curve that hangs below a horizontal axis.

const WIDTH: f64 = 800.0;
const HEIGHT: f64 = 420.0;
const LEFT: f64 = 70.0;
const RIGHT: f64 = 760.0;
const TOP: f64 = 90.0;
const BOTTOM: f64 = 360.0;
/// The height of a line of text, and a generous width of one character.
const LINE: f64 = 16.0;
const CHARACTER: f64 = 8.0;

/// A depth runs from 0 on the axis to 1 at the lowest point.
pub(super) struct Chart {
    pub title: String,
    pub description: String,
    /// The right end of the interval, which starts at -1.
    pub right: f64,
    /// Position and depth.
    pub curve: Vec<(f64, f64)>,
    /// The depth of `-10^k` for each k, deepest first.
    pub levels: Vec<(i32, f64)>,
    /// Position and label, ascending.
    pub roots: Vec<(f64, String)>,
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn text(x: f64, y: f64, style: &str, content: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{content}</text>"#)
}

fn line([x1, y1, x2, y2]: [f64; 4], colour: &str) -> String {
    format!(r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{colour}"/>"#)
}

fn y(depth: f64) -> f64 {
    TOP + depth * (BOTTOM - TOP)
}

impl Chart {
    fn x(&self, u: f64) -> f64 {
        LEFT + (u + 1.0) / (self.right + 1.0) * (RIGHT - LEFT)
    }

    fn horizontal_lines(&self) -> Vec<String> {
        let label = |depth: f64, content: &str| {
            text(LEFT - 10.0, y(depth) + 4.0, r#"text-anchor="end""#, content)
        };
        let mut parts = vec![label(0.0, "0")];
        let mut free_below = f64::INFINITY;
        for &(power, depth) in &self.levels {
            if y(depth) <= free_below && y(depth) >= TOP + LINE {
                let power = power.to_string().replace('-', "−");
                parts.push(line([LEFT, y(depth), RIGHT, y(depth)], "#e4e4e4"));
                parts.push(label(
                    depth,
                    &format!(r#"−10<tspan dy="-5" font-size="10">{power}</tspan>"#),
                ));
                free_below = y(depth) - 1.5 * LINE;
            }
        }
        parts
    }

    fn vertical_lines(&self) -> Vec<String> {
        let ticks = (-5..=5).map(|fifths| f64::from(fifths) / 5.0).filter(|u| *u <= self.right);
        let parts = ticks.flat_map(|u| {
            let (x, label) = (self.x(u), u.to_string().replace('-', "−"));
            [line([x, TOP, x, BOTTOM + 8.0], "#e4e4e4"), text(x, BOTTOM + 24.0, "", &label)]
        });
        parts.collect()
    }

    /// Each label takes the lowest of three rows that has room, or is left out.
    fn root_marks(&self) -> Vec<String> {
        let (mut parts, mut taken_up_to) = (Vec::new(), [f64::NEG_INFINITY; 3]);
        for (u, label) in &self.roots {
            let (x, half) = (self.x(*u), CHARACTER * label.chars().count() as f64 / 2.0);
            let centre = x.min(WIDTH - half);
            if let Some(row) = taken_up_to.iter().position(|end| *end < centre - half) {
                taken_up_to[row] = centre + half;
                let baseline = TOP - 11.0 - LINE * row as f64;
                parts.push(text(centre, baseline, r##"fill="#b3261e""##, &escaped(label)));
            }
            parts.push(format!(r##"<circle cx="{x:.1}" cy="{TOP}" r="4" fill="#b3261e"/>"##));
        }
        parts
    }

    pub(super) fn svg(&self) -> String {
        let points =
            self.curve.iter().map(|&(u, depth)| format!("{:.1},{:.1}", self.x(u), y(depth)));
        let points = points.collect::<Vec<_>>().join(" ");
        let note = "u, the inner product. The vertical scale is linear near 0 and logarithmic further out.";
        let mut parts = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}""#
            ),
            r##"font-family="sans-serif" font-size="13" text-anchor="middle" fill="#222">"##.into(),
            format!("<desc>{}</desc>", escaped(&self.description)),
            format!(r#"<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>"#),
            text(WIDTH / 2.0, 26.0, r#"font-size="15""#, &escaped(&self.title)),
            text(WIDTH / 2.0, HEIGHT - 12.0, r##"fill="#666""##, note),
        ];
        parts.extend(self.horizontal_lines());
        parts.extend(self.vertical_lines());
        parts.push(line([LEFT, TOP, RIGHT, TOP], "#222"));
        let style = r##"fill="none" stroke="#1a5fb4" stroke-width="2" stroke-linejoin="round""##;
        parts.push(format!(r#"<polyline {style} points="{points}"/>"#));
        parts.extend(self.root_marks());
        parts.join("\n") + "\n</svg>\n"
    }
}
