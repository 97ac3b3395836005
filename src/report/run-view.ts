import { isMapping } from '../core/schema.js';
import { plural } from '../core/text.js';
import { ownNameOf, sourceOf } from '../metrics/names.js';
import type { Verdict } from '../metrics/verdicts.js';
import type { BaselineCheck, Metric, Result } from '../run/result.js';
import { breakdownsOf, describeLargest, isPartMetric, PART_LABELS } from './breakdown.js';
import { formatNumber, formatValue, NO_VALUE } from './format.js';
import { describeEntry, describeLink, describeTransport, inline } from './setup.js';
import { withRows, type Statement, type Table, type View } from './view.js';

export const STATISTICS = ['avg', 'med', 'p95', 'p99', 'max'] as const;

const OUTCOMES: Readonly<Record<BaselineCheck['outcome'], Statement>> = {
  unchanged: { text: 'ok', tone: 'good' },
  improved: { text: 'better', tone: 'good' },
  noise: { text: 'unsure', tone: 'warn' },
  regressed: { text: 'FAIL', tone: 'bad' },
};

export function setupOf({ workload, metrics }: Result): [string, string][] {
  const traffic = isMapping(workload.traffic) ? Object.entries(workload.traffic) : [];
  const rows = traffic.map(([name, entry]): [string, string] => [name, describeEntry(entry)]);
  if ('proxy.connections' in metrics)
    rows.unshift(['proxy', `outside clients; ${describeTransport(workload.transport)}`]);
  if (workload.target !== undefined) rows.unshift(['target', inline(workload.target)]);
  return [['link', describeLink(workload.link)], ...rows];
}

export function describeMeasured({ metric, expression, value, reason }: Verdict, { metrics }: Result): string {
  const unit = /^\s*count/i.test(expression) ? '' : (metrics[metric]?.unit ?? '');
  return [...(value === null ? [] : [formatValue(value, unit)]), ...(reason === undefined ? [] : [reason])].join(': ');
}

function markOf({ ok, skipped }: Verdict): Statement {
  if (skipped) return { text: 'skip', tone: 'plain' };
  return ok ? { text: 'ok', tone: 'good' } : { text: 'FAIL', tone: 'bad' };
}

export function thresholdTable(result: Result): Table {
  return {
    title: 'Thresholds',
    header: ['', 'metric', 'threshold', 'measured'],
    rows: result.thresholds.map((verdict) => [
      markOf(verdict),
      verdict.metric,
      verdict.expression,
      describeMeasured(verdict, result),
    ]),
    numeric: [],
  };
}

/** `web.pageLoad p95`, but just `call.mos`. */
export function labelOf({ metric, statistic }: { readonly metric: string; readonly statistic: string }): string {
  return statistic === 'value' ? metric : `${metric} ${statistic}`;
}

/** The baseline's figure, the run's, and the change. */
export function figuresOf({ metric, baseline, value }: BaselineCheck, { metrics }: Result): [string, string, string] {
  const unit = metrics[metric]?.unit ?? '';
  const percent = baseline === null || value === null ? NaN : 100 * (value / baseline - 1);
  const change = Number.isFinite(percent) ? `${percent > 0 ? '+' : ''}${Number(percent.toFixed(1))}%` : NO_VALUE;
  return [formatValue(baseline, unit), formatValue(value, unit), change];
}

export function baselineTable(result: Result): Table {
  const { checks = [], changes = [], tolerance = 0, replayedSeed } = result.baseline ?? {};
  const notes = [`A regression is over ${formatNumber(tolerance)}% worse than the baseline, and beyond the noise.`];
  if (checks.some(({ outcome }) => outcome === 'noise')) {
    notes.push('"unsure" is over the tolerance but within the noise. More loads or a longer run would tell.');
  }
  if (replayedSeed !== undefined)
    notes.push(`"now" is from a second simulation with the baseline's seed, ${replayedSeed}.`);
  if (changes.length > 0) notes.push(`Changed since the baseline: ${changes.join(', ')}.`);
  return {
    title: 'Against the baseline',
    header: ['', 'metric', 'baseline', 'now', 'change'],
    rows: checks.map((check) => [OUTCOMES[check.outcome], labelOf(check), ...figuresOf(check, result)]),
    numeric: [2, 3, 4],
    notes,
  };
}

/** Without the parts of a response, which are shown apart, and without causes of drops and shares of a link that are empty. */
export function listedMetrics({ metrics, workload }: Result): [string, Metric][] {
  const entries = isMapping(workload.traffic) ? Object.keys(workload.traffic) : [];
  const isEmpty = (name: string, { value, count }: Metric): boolean =>
    name.endsWith('Drops') ? !value : count === 0 && entries.includes(ownNameOf(sourceOf(name)));
  return Object.entries(metrics).filter(
    ([name, metric]) => !isPartMetric(name) && !(name.startsWith('link.') && isEmpty(name, metric)),
  );
}

function metricTables(result: Result): Table[] {
  const all = listedMetrics(result);
  const times = all
    .filter(([, { value }]) => value === undefined)
    .map(([name, metric]) => [
      name,
      ...STATISTICS.map((key) => formatValue(metric[key] ?? null, metric.unit)),
      String(metric.count),
    ]);
  const values = all.flatMap(([name, { value, unit, count }]) =>
    value === undefined ? [] : [[name, formatValue(value, unit), String(count)]],
  );
  return [
    { title: 'Times', header: ['metric', ...STATISTICS, 'count'], rows: times, numeric: [1, 2, 3, 4, 5, 6] },
    { title: 'Other metrics', header: ['metric', 'value', 'count'], rows: values, numeric: [1, 2] },
  ];
}

export function breakdownTables(result: Result): Table[] {
  return [...breakdownsOf(result)].map(([source, shares]) => ({
    title: `Where the time went: ${source}`,
    header: ['part', 'mean per response', 'share'],
    rows: shares.map(({ part, meanMs, percent }) => [
      PART_LABELS[part],
      formatValue(meanMs, 'ms'),
      `${percent.toFixed(0)}%`,
    ]),
    numeric: [1, 2],
    notes: [`For ${source}, ${describeLargest(shares)}.`],
  }));
}

function verdictOf({ valid, thresholds, baseline }: Result): Statement {
  if (!valid)
    return { text: 'NOT VALID: this machine could not keep up, so do not rely on these figures.', tone: 'warn' };
  const checked = thresholds.filter(({ skipped }) => !skipped);
  const breached = checked.filter(({ ok }) => !ok).length;
  const regressed = new Set(
    baseline?.checks.filter(({ outcome }) => outcome === 'regressed').map(({ metric }) => metric),
  );
  const total = plural(checked.length, 'threshold');
  const failures = [
    ...(breached > 0 ? [`${breached} of ${total} breached`] : []),
    ...(regressed.size > 0 ? [`${[...regressed].join(', ')} regressed`] : []),
  ];
  if (failures.length > 0) return { text: `FAILED: ${failures.join('; ')}.`, tone: 'bad' };
  const passes = [
    ...(checked.length > 0 ? [`${total} held`] : []),
    ...(baseline?.checks.length ? ['no regression beyond the noise'] : []),
  ];
  if (passes.length === 0) return { text: 'No thresholds were checked.', tone: 'plain' };
  return { text: `PASSED: ${passes.join('; ')}.`, tone: 'good' };
}

export function runView(result: Result): View {
  const { workload, mode, durationMs, warnings } = result;
  const warmup = workload.warmup === '0ms' ? '' : ` (warm-up ${inline(workload.warmup)})`;
  return {
    name: inline(workload.name),
    subtitle: `${mode}, ${formatValue(durationMs, 'ms')}${warmup}, seed ${inline(workload.seed)}`,
    verdict: verdictOf(result),
    warnings,
    findings: withRows([thresholdTable(result), baselineTable(result)]),
    details: withRows(metricTables(result)),
    setup: setupOf(result),
  };
}
