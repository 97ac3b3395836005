import { median } from '../../../dist/metrics/statistics.js';

const RUNS = 3;

/**
 * The median of each figure over several runs.
 * @template {Record<string, number>} Figures
 * @param {() => Promise<Figures>} measureOnce
 * @returns {Promise<Figures>}
 */
export async function medians(measureOnce, runs = RUNS) {
  const all = [];
  while (all.length < runs) all.push(await measureOnce());
  return Object.fromEntries(Object.keys(all[0]).map((key) => [key, median(all.map((figures) => figures[key]))]));
}

/** @param {number} value */
export const whole = (value) => Math.round(value).toLocaleString('en-US');

/** @param {number} fraction */
export const percent = (fraction) => `${(100 * fraction).toFixed(1)}%`;
