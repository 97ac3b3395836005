import t from 'tap';
import { TestQueue } from '../../support/test-queue.js';

/** A backlog that is over the target from `fromMs`, served every millisecond until `toMs`. */
function overload(bench, fromMs, toMs, packet) {
  bench.nowMs = fromMs - 5;
  bench.offer(toMs - fromMs + 50, packet);
  for (let atMs = fromMs; atMs <= toMs; atMs++) bench.take(atMs);
}

const times = (bench) => bench.signals.map(({ atMs }) => atMs);

t.test('drops fall due after an interval, then ever faster, and hit the packet at the head', async (t) => {
  const bench = new TestQueue('codel');
  overload(bench, 0, 430);
  // Due at 100, 200, 270.711, 328.446, 378.446 and 423.167 ms.
  t.same(times(bench), [100, 200, 271, 329, 379, 424]);
  t.same(bench.signalled, [100, 201, 273, 332, 383, 429]);
  t.equal(bench.take(431).id, 437, 'a dropped packet is not delivered');
});

t.test('the drop rate is taken up again after a short pause, but not after a long one', async (t) => {
  for (const [againMs, expected] of [
    [1000, [1000, 1050]],
    [2100, [2100, 2200]],
  ]) {
    const bench = new TestQueue('codel');
    overload(bench, 0, 380);
    bench.drain();
    bench.signals = [];
    overload(bench, againMs - 100, expected[1]);
    t.same(times(bench), expected);
  }
});

t.test('a capable packet is marked and sent instead, unless ECN is off', async (t) => {
  const marking = new TestQueue('codel');
  overload(marking, 0, 280, { ecn: 'ect0' });
  t.same(
    marking.signals,
    [100, 200, 271].map((atMs) => ({ id: atMs, atMs, signal: 'mark' })),
  );
  const dropping = new TestQueue({ name: 'codel', ecn: false });
  overload(dropping, 0, 100, { ecn: 'ect0' });
  t.same(dropping.signals, [{ id: 100, atMs: 100, signal: 'early' }]);
});

t.test('a backlog of one packet is never dropped from, however slow the link', async (t) => {
  const bench = new TestQueue('codel');
  bench.offer(1);
  for (let atMs = 50; atMs < 2000; atMs += 50) {
    bench.offer(1);
    bench.take(atMs);
  }
  t.same(bench.signals, []);
});

t.test('a full buffer drops the newcomer', async (t) => {
  const bench = new TestQueue('codel', { limitPackets: 2 });
  bench.offer(3);
  t.same(bench.signals, [{ id: 2, atMs: 0, signal: 'overflow' }]);
});
