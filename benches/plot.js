// Small log-log plots side by side, as SVG.

/** @typedef {{ x: number, y: number, series: string }} Point */

const PANEL = { width: 380, height: 290, left: 56, right: 364, top: 34, bottom: 224 };
const COLOURS = ["#1f5fa8", "#c2410c"];

/**
 * @param {string} xLabel
 * @param {Record<string, Point[]>} panels By title.
 */
export function scatterPlots(xLabel, panels) {
  const drawn = Object.entries(panels).map(
    ([title, points], at) => `<g transform="translate(${at * PANEL.width})">\n${panel(title, xLabel, points)}\n</g>`,
  );
  const size = `width="${drawn.length * PANEL.width}" height="${PANEL.height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12">
<rect ${size} fill="#fff"/>\n${drawn.join("\n")}\n</svg>\n`;
}

/**
 * @param {string} title
 * @param {string} xLabel
 * @param {Point[]} points
 */
function panel(title, xLabel, points) {
  const { left, right, top, bottom } = PANEL;
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [across, up] = [axis(xs, left, right), axis(ys, bottom, top)];
  const lines = [...new Set(points.map(({ series }) => series))].flatMap((name, at) => {
    const own = points.filter(({ series }) => series === name).map(({ x, y }) => [across.place(x), up.place(y)]);
    return [
      `<polyline points="${own.join(" ")}" fill="none" stroke="${COLOURS[at]}" stroke-width="2"/>`,
      ...own.map(([x, y]) => `<circle cx="${x}" cy="${y}" r="4" fill="${COLOURS[at]}"/>`),
      `<text x="${left + 90 * at}" y="${bottom + 56}" fill="${COLOURS[at]}">● ${name}</text>`,
    ];
  });
  return [
    `<text x="${left}" y="20" font-weight="bold">${title}</text>`,
    `<text x="${(left + right) / 2}" y="${bottom + 34}" text-anchor="middle">${xLabel}</text>`,
    ...across.ticks.flatMap((tick) => [
      `<path d="M${across.place(tick)} ${top}V${bottom}" stroke="#ddd"/>`,
      `<text x="${across.place(tick)}" y="${bottom + 16}" text-anchor="middle">${tick}</text>`,
    ]),
    ...up.ticks.flatMap((tick) => [
      `<path d="M${left} ${up.place(tick)}H${right}" stroke="#ddd"/>`,
      `<text x="${left - 6}" y="${up.place(tick) + 4}" text-anchor="end">${tick}</text>`,
    ]),
    ...lines,
  ].join("\n");
}

/**
 * A logarithmic axis over whole powers of ten, drawn from one pixel to another.
 * @param {number[]} values
 * @param {number} from
 * @param {number} to
 */
function axis(values, from, to) {
  const [low, high] = [Math.floor(Math.log10(Math.min(...values))), Math.ceil(Math.log10(Math.max(...values)))];
  return {
    ticks: Array.from({ length: high - low + 1 }, (_, step) => Number(`1e${low + step}`)),
    place: (/** @type {number} */ value) => Math.round(from + ((to - from) * (Math.log10(value) - low)) / (high - low)),
  };
}
