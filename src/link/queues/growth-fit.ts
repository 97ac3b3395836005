// Recognises slow start in a link's traffic. Each packet that leaves brings `growth` new ones a round trip later, so the
// recent arrivals are `growth` times the departures of one round trip before. The lag at which that holds is the RTT.
import { FLOAT_ZERO } from '../../core/float-zero.js';
import { MTU_BYTES } from '../packet.js';

const SHORTEST_RTT_MS = 4;
const LONGEST_RTT_MS = 1000;
/** Of 1 ms each: a power of two that spans two of the longest round trips. */
const HISTORY_SLOTS = 2048;
const LEAST_ROUND_BYTES = 12 * MTU_BYTES;
/** A fit may be off by this share of the round's arrivals, plus one packet. */
const TOLERANCE = 0.1;
/** The points within a round at which arrivals and departures are compared. */
const CHECKPOINTS = 8;
/** Under steady traffic, a span of lags this wide, relative to its longest, can still be ruled out at once. */
const WIDEST_SPAN = 0.2;
/** Lags within this factor of each other are taken for the same round trip. */
export const SAME_RTT_FACTOR = 1.5;

/** A running total of bytes, with its value at each of the recent whole milliseconds. */
class ByteHistory {
  totalBytes = FLOAT_ZERO;
  private readonly slots = new Float64Array(HISTORY_SLOTS);
  private latestSlot = 0;

  add(bytes: number, nowMs: number): void {
    const slot = Math.floor(nowMs);
    const firstSlot = Math.max(this.latestSlot + 1, slot - HISTORY_SLOTS + 1);
    for (let past = firstSlot; past <= slot; past++) this.slots[past & (HISTORY_SLOTS - 1)] = this.totalBytes;
    this.latestSlot = slot;
    this.totalBytes += bytes;
  }

  /** For a whole millisecond, no later than the last `add`. */
  atSlot(slot: number): number {
    return this.slots[slot & (HISTORY_SLOTS - 1)] as number;
  }

  at(timeMs: number): number {
    const slot = Math.floor(timeMs);
    const before = this.atSlot(slot);
    return timeMs === slot ? before : before + (timeMs - slot) * (this.atSlot(slot + 1) - before);
  }
}

export class GrowthFit {
  readonly arrivals = new ByteHistory();
  readonly departures = new ByteHistory();

  constructor(private readonly growth: number) {}

  /** The best-fitting lag near the longest that fits at `slot`. Within a single burst, every short lag fits. */
  findRttMs(slot: number): number | undefined {
    let best: number | undefined = undefined;
    let bestMisfit = Infinity;
    let shortestMs = SHORTEST_RTT_MS;
    let spanMs = Math.floor(LONGEST_RTT_MS * WIDEST_SPAN);
    for (let lagMs = LONGEST_RTT_MS; lagMs >= shortestMs;) {
      const arrivedBytes = this.arrivedWithin(slot, lagMs);
      if (arrivedBytes < LEAST_ROUND_BYTES) break;
      // Whole spans of lags are ruled out at once, so that steady traffic costs some 30 steps and not 1000.
      if (this.isRuledOut(slot, lagMs - spanMs, lagMs, arrivedBytes)) {
        lagMs -= spanMs + 1;
        spanMs = Math.min(2 * spanMs + 1, Math.floor(lagMs * WIDEST_SPAN));
      } else if (spanMs > 0) {
        spanMs >>= 1;
      } else {
        const misfit = this.misfit(slot, lagMs);
        if (misfit < bestMisfit) {
          if (best === undefined) shortestMs = Math.max(shortestMs, lagMs / SAME_RTT_FACTOR);
          best = lagMs;
          bestMisfit = misfit;
        }
        lagMs--;
      }
    }
    return best;
  }

  /** The largest error at any checkpoint, as a share of the round's arrivals; infinite if the lag does not fit. */
  misfit(slot: number, lagMs: number): number {
    const { arrivals, departures } = this;
    const roundBytes = this.arrivedWithin(slot, lagMs);
    if (roundBytes < LEAST_ROUND_BYTES) return Infinity;
    let worstBytes = 0;
    for (let checkpoint = CHECKPOINTS; checkpoint > 0; checkpoint--) {
      const spanMs = (checkpoint * lagMs) / CHECKPOINTS;
      const arrivedBytes = arrivals.atSlot(slot) - arrivals.at(slot - spanMs);
      const departedBytes = departures.atSlot(slot - lagMs) - departures.at(slot - lagMs - spanMs);
      worstBytes = Math.max(worstBytes, Math.abs(arrivedBytes - this.growth * departedBytes));
      if (worstBytes > TOLERANCE * roundBytes + MTU_BYTES) return Infinity;
    }
    return worstBytes / roundBytes;
  }

  private arrivedWithin(slot: number, spanMs: number): number {
    return this.arrivals.atSlot(slot) - this.arrivals.atSlot(slot - spanMs);
  }

  /** Whether all lags from `lowMs` to `highMs` fail over the whole round. Totals only rise, so the ends bound them all. */
  private isRuledOut(slot: number, lowMs: number, highMs: number, mostArrivedBytes: number): boolean {
    const { departures, growth } = this;
    const leastDepartedBytes = departures.atSlot(slot - highMs) - departures.atSlot(slot - 2 * lowMs);
    if (growth * leastDepartedBytes > (1 + TOLERANCE) * mostArrivedBytes + MTU_BYTES) return true;
    const mostDepartedBytes = departures.atSlot(slot - lowMs) - departures.atSlot(slot - 2 * highMs);
    return growth * mostDepartedBytes < (1 - TOLERANCE) * this.arrivedWithin(slot, lowMs) - MTU_BYTES;
  }
}
