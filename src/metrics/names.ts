// A metric's full name is its source, a dot and its own name.

/** `link.down` of `link.down.drops`. */
export function sourceOf(metric: string): string {
  return metric.slice(0, metric.lastIndexOf('.'));
}

/** `drops` of `link.down.drops`. */
export function ownNameOf(metric: string): string {
  return metric.slice(metric.lastIndexOf('.') + 1);
}

/** Whether it measures traffic, and not a link or the emulator. */
export function isTrafficMetric(metric: string): boolean {
  return !/^(link|emulator)\./.test(metric);
}
