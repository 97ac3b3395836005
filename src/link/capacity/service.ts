import { FLOAT_ZERO } from '../../core/float-zero.js';

/** When bytes can leave a link. */
export interface Service {
  /** When the next packet could begin to leave. */
  readyAtMs(nowMs: number): number;
  /** Returns when the last of these bytes will have left. */
  send(bytes: number, nowMs: number): number;
  /** Of those passed to `send`, the bytes that had not left before `nowMs`. */
  unsentBytes(nowMs: number): number;
  /** What could leave from `fromMs` until just before `toMs`. */
  capacityBytes(fromMs: number, toMs: number): number;
}

export class FixedRate implements Service {
  private endMs = FLOAT_ZERO;

  constructor(private readonly bitsPerSec: number) {}

  readyAtMs(nowMs: number): number {
    return nowMs;
  }

  send(bytes: number, nowMs: number): number {
    return (this.endMs = nowMs + (bytes * 8000) / this.bitsPerSec);
  }

  unsentBytes(nowMs: number): number {
    return this.capacityBytes(nowMs, Math.max(nowMs, this.endMs));
  }

  capacityBytes(fromMs: number, toMs: number): number {
    return ((toMs - fromMs) * this.bitsPerSec) / 8000;
  }
}

/** During an outage. */
export class NoService implements Service {
  private bytes = 0;

  readyAtMs(): number {
    return Infinity;
  }

  send(bytes: number): number {
    this.bytes = bytes;
    return Infinity;
  }

  unsentBytes(): number {
    return this.bytes;
  }

  capacityBytes(): number {
    return 0;
  }
}
