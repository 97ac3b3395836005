import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { between } from '../support/assertions.js';
import { folderWith, refuses, startWeirlab, weirlab } from '../support/command.js';
import { entry, harText } from '../support/har.js';

t.test('a pass and a breach have their own exit codes, and stdout holds only the JSON asked for', async (t) => {
  const passed = await weirlab(['run', '--simulate', '--link', 'fios', '--json', '-', '--log-level', 'info']);
  t.match(JSON.parse(passed.stdout), { format: 1, mode: 'simulated', valid: true, workload: { link: { rtt: '4ms' } } });
  t.match(passed, { code: 0, stderr: /"msg":"run starting"[^]*PASSED/ });
  t.match(await weirlab(['run', '--simulate', '--link', '3g']), { code: 99, stdout: /FAILED/ });
});

t.test('bad input exits 2 with one line, and nothing is run or lost', async (t) => {
  const content = 'duration: 1h\ntraffic: { call: { kind: realtime } }\n';
  const cwd = folderWith(t, { 'w.yaml': content });
  const cases = [
    ['run bufferblot', /Did you mean "bufferbloat"/],
    ['run missing.yaml', /missing\.yaml: cannot be read/],
    ['run --link cabel', /--link: .*Did you mean "cable"/],
    ['run --target localhost:80', /must be an http or https URL/],
    ['run w.yaml --json no/such/folder.json', /--json no\/such\/folder\.json: cannot be written/],
    ['run w.yaml --json .', /it is a folder/],
    ['run w.yaml --json ./w.yaml', /also the input/],
    ['init w.yaml', /exists already/],
    ['list queus', /Did you mean "queues"/],
  ];
  for (const [command, message] of cases) await refuses(t, command, message, { cwd });
  t.match(await weirlab(['run', '--simulat']), { code: 2, stderr: /Did you mean --simulate/ });
  t.same([readdirSync(cwd), readFileSync(join(cwd, 'w.yaml'), 'utf8')], [['w.yaml'], content]);
});

t.test('init writes a workload that runs, as YAML or JSON', async (t) => {
  const cwd = folderWith(t);
  for (const [args, file] of [
    [[], 'weirlab.yaml'],
    [['w.json'], 'w.json'],
  ]) {
    t.equal((await weirlab(['init', ...args], { cwd })).code, 0);
    t.equal((await weirlab(['run', file, '--simulate', '--json', 'result.json'], { cwd })).code, 0);
  }
  t.equal(JSON.parse(readFileSync(join(cwd, 'result.json'), 'utf8')).format, 1);
});

t.test('list, --help and --version answer', async (t) => {
  t.match(await weirlab(['list']), { code: 0, stdout: /bufferbloat[^]*cable[^]*vegas[^]*hystart\+\+[^]*codel/ });
  t.match(await weirlab(['list', 'codel']), { code: 0, stdout: /RFC 8289[^]*target +5ms/ });
  t.match(await weirlab(['--help']), { code: 0, stdout: /Exit codes/ });
  t.equal((await weirlab(['--version'])).stdout, `${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
});

t.test('an interrupted live run writes what it measured', async (t) => {
  for (const [signal, expected] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ]) {
    const { child, said, ended } = startWeirlab(['run', '--set', 'duration=1h', '--json', '-']);
    await said(/web: [1-9]\d* load/);
    child.kill(signal);
    const { code, stdout } = await ended;
    const { interrupted, metrics, durationMs } = JSON.parse(stdout);
    t.same([code, interrupted, metrics['web.pageLoad'].count > 0], [expected, true, true]);
    between(t, durationMs, 500, 60_000);
  }
});

t.test('a live run that was frozen says so and exits 75', async (t) => {
  const { child, said, ended } = startWeirlab(['run', '--set', 'duration=5s', '--json', '-']);
  await said(/of 5 s/);
  child.kill('SIGSTOP');
  await sleep(600);
  child.kill('SIGCONT');
  const { code, stdout, stderr } = await ended;
  t.same([code, JSON.parse(stdout).valid], [75, false]);
  t.match(stderr, /could not keep up[^]*NOT VALID/);
});

t.test('no command writes over a file that it reads', async (t) => {
  const files = {
    'w.yaml': 'link: { down: { trace: a.trace } }\ntraffic: { web: { kind: pages, page: { har: page.har } } }',
    'a.trace': '1',
    'b.trace': '2',
    'page.har': harText([entry('http://a.invalid/', 0)]),
    'plugin.mjs': 'export default () => {};',
  };
  const cwd = folderWith(t, files);
  for (const [command, inputs] of [
    ['run w.yaml --simulate', ['page.har']],
    ['sweep w.yaml --vary link.down.trace=a.trace,b.trace', ['page.har', 'b.trace']],
    ['proxy w.yaml --listen 0 --set duration=1ms', ['a.trace']],
    ['report r.json', ['plugin.mjs']],
  ]) {
    for (const input of inputs) {
      await refuses(t, `${command} --plugin plugin.mjs --csv ${input}`, /also the input/, { cwd });
    }
  }
});
