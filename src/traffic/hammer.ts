import { duration, size } from '../core/quantities.js';
import type { OptionsOf } from '../core/registry.js';
import { wholeNumber } from '../core/schema.js';
import { plural } from '../core/text.js';
import { ExchangeRecorder } from '../metrics/exchange-recorder.js';
import { valueMetric, type Measurement } from '../metrics/measurement.js';
import { MIN_RESPONSE_BYTES } from './client.js';
import { ContinuousSource } from './continuous-source.js';
import { defineKind, type TrafficContext } from './kind.js';
import { targetPath } from './page.js';

const HAMMER_OPTIONS = {
  connections: wholeNumber(1, 1000).default(10).describe('Each asks again as soon as it has its answer'),
  size: size({ min: MIN_RESPONSE_BYTES, max: 1e8 }).optional().describe('Of a response from the built-in origin'),
  path: targetPath.optional().describe('On the target, instead of a size'),
  timeout: duration({ min: 1000 }).prefault('60s').describe('A request that takes longer fails'),
};

class Hammer extends ContinuousSource {
  private readonly recorder: ExchangeRecorder;
  private halt: (() => void) | undefined = undefined;

  constructor(
    context: TrafficContext,
    private readonly options: OptionsOf<typeof HAMMER_OPTIONS>,
  ) {
    super(context);
    this.recorder = new ExchangeRecorder(context.warmupMs);
  }

  status(): string {
    return plural(this.recorder.finished, 'response');
  }

  measure(endMs: number): Measurement {
    const { recorder, startMs } = this;
    const measurement = recorder.measure(endMs, startMs, this.endMs);
    const seconds = (this.endMs - Math.max(startMs, this.context.warmupMs)) / 1000;
    const rate = valueMetric('', recorder.finished, recorder.finished / seconds);
    return { ...measurement, values: { rate, ...measurement.values } };
  }

  protected begin(): void {
    const { client, clock } = this.context;
    const { connections, size: responseSize, path, timeout } = this.options;
    if (client.hammer === undefined) throw new Error('autocannon needs real sockets.');
    const resource = path === undefined ? { bytes: responseSize?.bytes ?? MIN_RESPONSE_BYTES } : { path };
    this.halt = client.hammer(
      { resource, connections, timeoutMs: timeout.ms },
      {
        onResponse: (bytes, durationMs) => {
          const { nowMs } = clock;
          this.recorder.goodput.add(nowMs, bytes);
          this.recorder.onFinished(nowMs - durationMs, nowMs, bytes);
        },
        onError: (reason) => {
          this.recorder.onFailed(clock.nowMs, reason);
        },
        onCutOff: (ageMs) => {
          this.recorder.onCutOff(this.endMs - ageMs, this.endMs, 0);
        },
      },
    );
  }

  protected cutOff(): void {
    this.halt?.();
  }
}

export const hammer = defineKind({
  name: 'hammer',
  summary: 'Requests back to back on warm connections, made by autocannon. Live only.',
  options: HAMMER_OPTIONS,
  metrics: {
    response: 'distribution',
    rate: { unit: '' },
    goodput: { unit: 'Mbit/s' },
    errors: { unit: '%' },
    unfinished: { unit: '' },
  },
  carrier: 'http',
  needs: 'sockets',
  defaultsFor: ({ path }) => (path === undefined ? { size: '10kB' } : {}),
  checkOptions: ({ size: responseSize, path }) =>
    responseSize !== undefined && path !== undefined
      ? 'has a size for the built-in origin and a path for the target. Remove one.'
      : undefined,
  isFinite: () => false,
  usesTarget: ({ path }) => path !== undefined,
  start: (context, options) => new Hammer(context, options),
});
