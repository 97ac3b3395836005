import { ownNameOf } from '../../metrics/names.js';
import { busiestLink, type Comparison, type Row } from '../comparison.js';
import { markup, type Markup } from '../markup.js';
import { inline } from '../setup.js';
import { COLOURS } from './chart.js';
import { distributionCharts, type Distribution } from './distributions.js';
import { scatter } from './scatter.js';

/** Further grey lines would add bytes, and nothing that can be seen. */
const MAX_GREY_LINES = 50;

/** Evenly spaced, with the first and the last. */
function spread<T>(items: readonly T[], count: number): T[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, index) =>
    Math.round((index * (items.length - 1)) / Math.max(1, count - 1)),
  ).flatMap((position) => items[position] ?? []);
}

function labelOf({ number, settings }: Row): string {
  const parts = Object.entries(settings).map(([path, value]) => `${ownNameOf(path)} ${inline(value)}`);
  return `#${number} ${parts.join(', ')}`;
}

function overlays({ rows, figures, best }: Comparison): Markup {
  const favourites = spread([...best], COLOURS - 2);
  const others = rows.filter((row) => !favourites.includes(row));
  const coloured = [...favourites, ...spread(others, COLOURS - favourites.length)].sort((a, b) => a.number - b.number);
  const grey = spread(
    rows.filter((row) => !coloured.includes(row)),
    MAX_GREY_LINES,
  );
  const pooled = (row: Row, metric: string): Distribution => ({
    label: labelOf(row),
    colour: coloured.includes(row) ? coloured.indexOf(row) : undefined,
    buckets: row.results.flatMap(({ histograms }) => histograms[metric] ?? []).sort(([a], [b]) => a - b),
  });
  const metrics = new Set(figures.filter(({ statistic }) => statistic !== 'value').map(({ metric }) => metric));
  const charts = [...metrics].map((metric) =>
    distributionCharts(
      metric,
      [...grey, ...coloured].map((row) => pooled(row, metric)),
    ),
  );
  const notes = [
    'A line pools all the seeds of a row.',
    ...(grey.length > 0 ? ['Best trade-offs and a spread of other rows are in colour, and further rows in grey.'] : []),
  ];
  return charts.length === 0
    ? markup``
    : markup`<h2>Distributions</h2><p class="note">${notes.join(' ')}</p>\n${charts}`;
}

function tradeOffs(comparison: Comparison): Markup {
  const { rows, tradeOff } = comparison;
  const link = busiestLink(rows);
  const plots: Markup[] = [];
  if (tradeOff !== undefined) {
    const [gain, cost] = tradeOff;
    const title =
      gain.unit === 'ms'
        ? 'Page load against delay (lower left is better)'
        : 'Goodput against delay (upper left is better)';
    plots.push(scatter(title, comparison, cost, gain));
  }
  if (link !== undefined) {
    const delay = { metric: `${link}.queueDelay`, statistic: 'p95', unit: 'ms' } as const;
    const throughput = { metric: `${link}.throughput`, statistic: 'value', unit: 'Mbit/s' } as const;
    plots.push(scatter('Throughput against delay (upper left is better)', comparison, delay, throughput));
  }
  if (plots.length === 0) return markup``;
  return markup`<h2>Trade-offs</h2><p class="note">Numbers are rows of the table, and filled points its best trade-offs. Whiskers are 95% confidence intervals. Point at a dot for its settings.</p>
<div class="pair">${plots}</div>\n`;
}

export function sweepCharts(comparison: Comparison): Markup {
  return markup`${tradeOffs(comparison)}${overlays(comparison)}`;
}
