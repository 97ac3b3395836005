const MAX_POINTS = 1000;
const FINEST_INTERVAL_MS = 10;
const SIGNIFICANT_DIGITS = 5;

/** Value `i` covers the time from `i * intervalMs`; null where nothing was measured. */
export interface Series {
  readonly unit: string;
  readonly intervalMs: number;
  readonly values: readonly (number | null)[];
}

/** The interval of every series of a run that has lasted `elapsedMs`. */
export function seriesIntervalMs(elapsedMs: number): number {
  let intervalMs = FINEST_INTERVAL_MS;
  while (elapsedMs >= intervalMs * MAX_POINTS) intervalMs *= 2;
  return intervalMs;
}

/** Values over time, in bounded memory: when the run outgrows it, neighbouring intervals are joined. */
export class SeriesRecorder {
  private intervalMs = FINEST_INTERVAL_MS;
  private readonly sums = new Float64Array(MAX_POINTS);
  private readonly counts = new Float64Array(MAX_POINTS);
  private readonly peaks = new Float64Array(MAX_POINTS);
  /** The interval that was added to last, and its figures. They are put in the arrays when another's turn comes. */
  private index = -1;
  private fromMs = NaN;
  private toMs = NaN;
  private sum = NaN;
  private count = NaN;
  private highest = NaN;

  add(timeMs: number, value: number): void {
    if (!(timeMs >= this.fromMs && timeMs < this.toMs)) this.open(timeMs);
    this.sum += value;
    this.count++;
    if (value > this.highest) this.highest = value;
  }

  /** Adds to each interval the milliseconds of it that the span covers, times `weight`. */
  addSpan(fromMs: number, toMs: number, weight = 1): void {
    this.cover(toMs);
    for (let timeMs = fromMs; timeMs < toMs;) {
      const nextMs = Math.min(toMs, (Math.floor(timeMs / this.intervalMs) + 1) * this.intervalMs);
      this.add(timeMs, weight * (nextMs - timeMs));
      timeMs = nextMs;
    }
  }

  /** The sum per millisecond, times `scale`. */
  rate(unit: string, endMs: number, scale = 1): Series {
    return this.read(unit, endMs, (index) => {
      const lengthMs = Math.min(this.intervalMs, endMs - index * this.intervalMs);
      return (scale * (this.sums[index] ?? 0)) / lengthMs;
    });
  }

  total(unit: string, endMs: number): Series {
    return this.read(unit, endMs, (index) => this.sums[index] ?? 0);
  }

  mean(unit: string, endMs: number): Series {
    return this.read(unit, endMs, (index) => (this.sums[index] ?? 0) / (this.counts[index] ?? 0));
  }

  peak(unit: string, endMs: number): Series {
    return this.read(unit, endMs, (index) => (this.counts[index] === 0 ? NaN : (this.peaks[index] ?? 0)));
  }

  private read(unit: string, endMs: number, valueAt: (index: number) => number): Series {
    this.cover(endMs);
    const values = Array.from({ length: Math.ceil(endMs / this.intervalMs) }, (_, index) => {
      const value = valueAt(index);
      return Number.isFinite(value) ? Number(value.toPrecision(SIGNIFICANT_DIGITS)) : null;
    });
    return { unit, intervalMs: this.intervalMs, values };
  }

  private open(timeMs: number): void {
    this.cover(timeMs);
    const index = (this.index = Math.max(0, Math.floor(timeMs / this.intervalMs)));
    this.fromMs = index * this.intervalMs;
    this.toMs = this.fromMs + this.intervalMs;
    this.sum = this.sums[index] ?? 0;
    this.count = this.counts[index] ?? 0;
    this.highest = this.peaks[index] ?? 0;
  }

  private close(): void {
    const { index } = this;
    if (index < 0) return;
    this.sums[index] = this.sum;
    this.counts[index] = this.count;
    this.peaks[index] = this.highest;
    this.index = -1;
    this.toMs = NaN;
  }

  /** Leaves the arrays complete, and wide enough for `timeMs`. */
  private cover(timeMs: number): void {
    this.close();
    while (timeMs >= this.intervalMs * MAX_POINTS) {
      this.intervalMs *= 2;
      joinPairs(this.sums, (a, b) => a + b);
      joinPairs(this.counts, (a, b) => a + b);
      joinPairs(this.peaks, Math.max);
    }
  }
}

function joinPairs(values: Float64Array, join: (a: number, b: number) => number): void {
  for (let index = 0; index < values.length; index++) {
    values[index] = join(values[2 * index] ?? 0, values[2 * index + 1] ?? 0);
  }
}
