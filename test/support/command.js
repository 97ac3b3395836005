import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** A command and its arguments, without the loaders that tap adds to any child's environment: they double its cost. */
export const asUser = (command, args) => ['env', ['-u', 'NODE_OPTIONS', command, ...args]];

/** A temporary folder with these files, removed after the test. */
export function folderWith(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'weirlab-test-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts the command. `ended` gives its exit code and output; `said(pattern)` waits for a match on stderr. */
export function startWeirlab(args, { env, ...options } = {}) {
  const child = spawn(...asUser(process.execPath, [MAIN, ...args]), { ...options, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise((resolve) => child.on('close', (code) => resolve({ code, ...output })));
  const said = (pattern) =>
    new Promise((resolve, reject) => {
      const check = () => pattern.test(output.stderr) && resolve(pattern.exec(output.stderr));
      child.stderr.on('data', check);
      ended.then(() => reject(new Error(`It ended without saying ${pattern}: ${output.stderr}`)));
      check();
    });
  return { child, ended, said };
}

export const weirlab = (args, options) => startWeirlab(args, options).ended;

/** Asserts that a command line, split at its spaces, exits 2 with this one line and no other output. */
export async function refuses(t, command, message, options) {
  const { code, stdout, stderr } = await weirlab(command.split(' '), options);
  t.same([code, stdout, stderr.trimEnd().split('\n').length], [2, '', 1], command);
  t.match(stderr, message);
}
