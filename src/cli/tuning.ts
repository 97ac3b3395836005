import { setFlagsFromString } from 'node:v8';

/** For the command alone: the library leaves its caller's process as it is. */
export function tuneForSimulating(): void {
  // A result keeps a sample of loads, which at first is all of them. V8 would conclude that every load lives long, and
  // make them where it seldom collects.
  setFlagsFromString('--no-allocation-site-pretenuring');
}
