import { checkOptions, InputError } from '@cutfem/expressions';
import { scaleLinear } from 'd3-scale';
import type { Plot, Series } from './data.js';
import { extent, typeset } from './numbers.js';
import { linearTicks, logTicks, type Tick } from './ticks.js';
import { escapeXml } from './xml.js';

const WIDTH = 460;
const HEIGHT = 350;
const TOP = 44;
const LEGEND_ROW = 20;
/** A generous mean glyph width in ems: the viewer chooses the font, so text cannot be measured. */
const GLYPH_WIDTH = 0.6;
/** Okabe and Ito's colours, which colour-blind readers tell apart. Markers serve in grey print. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const MARKERS = [
  'm-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0z',
  'm-3.2-3.2h6.4v6.4h-6.4z',
  'm0-4.6l4.2 7.4h-8.4z',
  'm0-4.6l4.6 4.6-4.6 4.6-4.6-4.6z',
  'm0 4.6l4.2-7.4h-8.4z',
];
const DASHES = ['7 4', '2 3', '9 3 2 3', '13 4'];

/** In axis coordinates: the logarithm of the data on a logarithmic axis. */
type Point = readonly [number, number];

interface Curve {
  readonly label: string;
  /** `undefined` stands for a value that the axes cannot show, and breaks the line. */
  readonly points: readonly (Point | undefined)[];
  readonly colour: string;
  readonly marker?: string;
  readonly dashes?: string;
}

interface Axis {
  readonly ticks: readonly (Tick & { readonly fraction: number })[];
  /** From 0 at the start of the axis to 1 at its end. */
  fraction(coordinate: number): number;
}

/**
 * A line plot as a standalone SVG document. Values that the axes cannot show (not finite, or not
 * positive on a logarithmic axis) leave a gap, and a note under the legend counts them.
 */
export function plotSvg(plot: Plot): string {
  checkOptions('plotSvg', plot, [
    'title',
    'xLabel',
    'yLabel',
    'xScale',
    'yScale',
    'series',
    'slopes',
  ]);
  for (const series of plot.series) checkOptions('a series', series, ['label', 'x', 'y']);
  const xLog = plot.xScale !== 'linear';
  const yLog = plot.yScale !== 'linear';
  const data = plot.series.map((series, index) => dataCurve(series, index, xLog, yLog));
  const curves = [...data, ...(xLog && yLog ? referenceCurves(plot.slopes ?? [], data) : [])];
  const shown = curves.flatMap(visible);
  const xAxis = axis(shown, 0, xLog);
  const yAxis = axis(shown, 1, yLog);
  const hidden = data.flatMap(({ points }) => points).filter((point) => !point).length;
  const notes = hidden > 0 ? [`${hidden} not shown:`, 'off the scale or not finite'] : [];

  const tickLabels = yAxis.ticks.map(({ label }) => label);
  const left = 44 + textWidth(tickLabels, 13);
  const right = left + WIDTH;
  const bottom = TOP + HEIGHT;
  const x = (fraction: number): number => round(left + fraction * WIDTH);
  const y = (fraction: number): number => round(bottom - fraction * HEIGHT);
  const place = ([u, v]: Point): Point => [x(xAxis.fraction(u)), y(yAxis.fraction(v))];

  const parts = [text(left, TOP - 16, plot.title, 'font-size="15" font-weight="bold"')];
  for (const { fraction, label } of xAxis.ticks) {
    if (label) parts.push(stroke(`M${x(fraction)} ${TOP}V${bottom}`, '#e4e4e4'));
    if (label) parts.push(text(x(fraction), bottom + 19, label, 'text-anchor="middle"'));
    parts.push(stroke(`M${x(fraction)} ${bottom}v${label ? -6 : -3}`, '#222'));
  }
  for (const { fraction, label } of yAxis.ticks) {
    if (label) parts.push(stroke(`M${left} ${y(fraction)}H${right}`, '#e4e4e4'));
    if (label) parts.push(text(left - 7, y(fraction) + 4.5, label, 'text-anchor="end"'));
    parts.push(stroke(`M${left} ${y(fraction)}h${label ? 6 : 3}`, '#222'));
  }
  const axisLabel = 'font-size="14" text-anchor="middle"';
  parts.push(
    stroke(`M${left} ${TOP}H${right}V${bottom}H${left}z`, '#222'),
    text(x(0.5), bottom + 42, plot.xLabel, axisLabel),
    text(-y(0.5), 23, plot.yLabel, `${axisLabel} transform="rotate(-90)"`),
  );
  if (shown.length === 0) parts.push(text(x(0.5), y(0.5), 'No values to show', axisLabel));

  const legendY = (row: number): number => TOP + 10 + row * LEGEND_ROW;
  curves.forEach((curve, row) => {
    const points = curve.points.map((point) => point && place(point));
    const sample = [16, 30, 44].map((dx): Point => [right + dx, legendY(row)]);
    parts.push(line(curve, points), markers(curve, points));
    parts.push(line(curve, sample), markers(curve, [sample[1]]));
    parts.push(text(right + 51, legendY(row) + 4.5, curve.label));
  });
  notes.forEach((note, i) => {
    const attributes = 'font-size="12" fill="#666"';
    parts.push(text(right + 16, legendY(curves.length + 0.5 + 0.8 * i), note, attributes));
  });

  const labels = curves.map(({ label }) => label);
  const legendWidth = Math.max(51 + textWidth(labels, 13), 16 + textWidth(notes, 12));
  const width = 12 + Math.max(right + legendWidth, left + textWidth([plot.title], 16));
  const height = Math.max(bottom + 56, legendY(curves.length + notes.length));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"` +
      ` viewBox="0 0 ${width} ${height}" role="img" fill="#222" font-size="13"` +
      ' font-family="Helvetica, Arial, sans-serif">',
    `<title>${escapeXml(plot.title)}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...parts.filter((part) => part !== ''),
    '</svg>\n',
  ].join('\n');
}

function dataCurve({ label, x, y }: Series, index: number, xLog: boolean, yLog: boolean): Curve {
  if (x.length !== y.length) {
    throw new InputError(`Series "${label}" has ${x.length} x values but ${y.length} y values.`);
  }
  const points = x.map((_, i): Point | undefined => {
    const point = [xLog ? Math.log10(x[i]) : x[i], yLog ? Math.log10(y[i]) : y[i]] as const;
    return point.every(Number.isFinite) ? point : undefined;
  });
  const colour = COLOURS[index % COLOURS.length];
  return { label, points, colour, marker: MARKERS[index % MARKERS.length] };
}

function visible({ points }: Curve): Point[] {
  return points.filter((point) => point !== undefined);
}

/** Each reference line runs just under the curve whose own slope is nearest. */
function referenceCurves(slopes: readonly number[], data: readonly Curve[]): Curve[] {
  const candidates = data
    .map((curve) => visible(curve).sort((a, b) => a[0] - b[0]))
    .filter((points) => points.length > 1 && points[0][0] < points[points.length - 1][0])
    .map((points) => {
      const [first, last] = [points[0], points[points.length - 1]];
      return {
        points,
        ends: [first[0], last[0]],
        slope: (last[1] - first[1]) / (last[0] - first[0]),
      };
    });
  if (candidates.length === 0) return [];
  const [low, high] = extent(data.flatMap(visible).flat(), 1, 2);
  const gap = 0.05 * (high - low) || 0.1;
  return [...new Set(slopes)].filter(Number.isFinite).map((slope, index) => {
    const nearest = candidates.reduce((a, b) =>
      Math.abs(b.slope - slope) < Math.abs(a.slope - slope) ? b : a,
    );
    const [intercept] = extent(nearest.points.map(([u, v]) => v - slope * u));
    return {
      label: `slope ${typeset(String(Number(slope.toPrecision(3))))}`,
      points: nearest.ends.map((u): Point => [u, intercept - gap + slope * u]),
      colour: '#666',
      dashes: DASHES[index % DASHES.length],
    };
  });
}

function axis(points: readonly Point[], direction: number, log: boolean): Axis {
  const [least, greatest] = points.length > 0 ? extent(points.flat(), direction, 2) : [0, 1];
  const size = log ? 1 : Math.max(Math.abs(least), Math.abs(greatest)) || 1;
  const constant = greatest - least <= 1e-12 * size;
  const margin = constant ? 0.5 * size : 0.06 * (greatest - least);
  const [low, high] = [least - margin, greatest + margin];
  const fraction = scaleLinear([low, high], [0, 1]);
  const ticks = (log ? logTicks(low, high) : linearTicks(low, high, 6)).map((tick) => ({
    ...tick,
    fraction: fraction(log ? Math.log10(tick.value) : tick.value),
  }));
  return { ticks, fraction };
}

function line({ colour, dashes }: Curve, points: Curve['points']): string {
  const path = points.map((point, i) => (point ? `${points[i - 1] ? 'L' : 'M'}${point}` : ''));
  const style = dashes ? `stroke-width="1.1" stroke-dasharray="${dashes}"` : 'stroke-width="1.6"';
  return stroke(path.join(''), colour, style);
}

function markers({ colour, marker }: Curve, points: Curve['points']): string {
  const path = points.map((point) => (point && marker ? `M${point}${marker}` : '')).join('');
  return path && `<path d="${path}" fill="${colour}"/>`;
}

function stroke(path: string, colour: string, style = 'stroke-width="1"'): string {
  return path && `<path d="${path}" fill="none" stroke="${colour}" ${style}/>`;
}

function text(x: number, y: number, content: string, attributes = ''): string {
  const position = `x="${round(x)}" y="${round(y)}"`;
  return `<text ${`${position} ${attributes}`.trimEnd()}>${escapeXml(content)}</text>`;
}

function textWidth(texts: readonly string[], size: number): number {
  return Math.ceil(GLYPH_WIDTH * size * Math.max(0, ...texts.map(({ length }) => length)));
}

function round(pixels: number): number {
  return Math.round(100 * pixels) / 100;
}
