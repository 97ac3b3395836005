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
  /** The interval that was added to last. The next value mostly falls into it too. */
  private index = 0;
  private indexFromMs = NaN;
  private indexToMs = NaN;

  add(timeMs: number, value: number): void {
    if (!(timeMs >= this.indexFromMs && timeMs < this.indexToMs)) this.moveTo(timeMs);
    const { index } = this;
    (this.sums[index] as number) += value;
    (this.counts[index] as number)++;
    if (value > (this.peaks[index] as number)) this.peaks[index] = value;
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

  private moveTo(timeMs: number): void {
    this.cover(timeMs);
    this.index = Math.max(0, Math.floor(timeMs / this.intervalMs));
    this.indexFromMs = this.index * this.intervalMs;
    this.indexToMs = this.indexFromMs + this.intervalMs;
  }

  private cover(timeMs: number): void {
    while (timeMs >= this.intervalMs * MAX_POINTS) {
      this.indexToMs = NaN;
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
