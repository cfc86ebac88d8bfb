//! Line plots as SVG.

const SIZE: (f64, f64) = (760.0, 380.0);
const LEFT: f64 = 60.0;
const RIGHT: f64 = 620.0;
const TOP: f64 = 45.0;
const BOTTOM: f64 = 290.0;
/// Colours that colour-blind readers can tell apart, each with its own dashes.
const STROKES: [(&str, &str); 5] =
    [("#0072b2", "0"), ("#d55e00", "7 3"), ("#009e73", "2 3"), ("#cc79a7", "9 3 2 3"), ("#555555", "4 4")];

pub(super) struct Plot {
    pub title: &'static str,
    /// The labels of the horizontal and vertical axes.
    pub axes: [&'static str; 2],
    /// The points of the horizontal axis, evenly spaced.
    pub ticks: Vec<String>,
    /// Each line's name, and its value at each tick.
    pub lines: Vec<(String, Vec<f64>)>,
}

impl Plot {
    pub fn to_svg(&self) -> String {
        let values = || self.lines.iter().flat_map(|line| line.1.iter().copied());
        let (least, most) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
        let step =
            [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0].into_iter().find(|step| most - least <= 7.0 * step).unwrap_or(20.0);
        let (low, high) = ((least / step).floor(), (most / step).floor() + 1.0);
        let x = |tick: usize| LEFT + (RIGHT - LEFT) * (tick as f64 + 0.5) / self.ticks.len() as f64;
        let y = |value: f64| BOTTOM - (BOTTOM - TOP) * (value / step - low) / (high - low);
        let text = |x: f64, y: f64, anchor: &str, turn: i32, text: &str| {
            format!("<text transform='translate({x:.0} {y:.0}) rotate({turn})' text-anchor='{anchor}'>{text}</text>\n")
        };

        let (width, height) = SIZE;
        let mut svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' font-family='sans-serif' font-size='13'>\n\
             <title>{}</title>\n<rect width='{width}' height='{height}' fill='white'/>\n",
            self.title
        );
        svg += &text(LEFT, 24.0, "start", 0, self.title);
        svg += &text(LEFT.midpoint(RIGHT), height - 10.0, "middle", 0, self.axes[0]);
        svg += &text(16.0, TOP.midpoint(BOTTOM), "middle", -90, self.axes[1]);
        for value in (low as i32..=high as i32).map(|line| f64::from(line) * step) {
            svg += &format!("<path d='M{LEFT} {:.1}H{RIGHT}' stroke='#ddd'/>\n", y(value));
            svg += &text(LEFT - 6.0, y(value) + 4.0, "end", 0, &format!("{value:.1}"));
        }
        for (tick, label) in self.ticks.iter().enumerate() {
            svg += &text(x(tick) + 8.0, BOTTOM + 16.0, "end", -30, label);
        }
        for (row, ((name, values), (colour, dashes))) in (0..).zip(self.lines.iter().zip(STROKES.iter().cycle())) {
            let points: Vec<_> = values.iter().enumerate().map(|(tick, &value)| (x(tick), y(value))).collect();
            let path: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1} {y:.1}")).collect();
            let key = TOP + 22.0 * f64::from(row);
            svg += &format!(
                "<path d='M{}M{} {key}h30' fill='none' stroke='{colour}' stroke-width='2' stroke-dasharray='{dashes}'/>\n",
                path.join("L"),
                RIGHT + 14.0
            );
            svg.extend(
                points.iter().map(|(x, y)| format!("<circle cx='{x:.1}' cy='{y:.1}' r='3' fill='{colour}'/>\n")),
            );
            svg += &text(RIGHT + 50.0, key + 4.0, "start", 0, name);
        }
        svg + "</svg>\n"
    }
}
