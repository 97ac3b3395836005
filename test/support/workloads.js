import { join } from 'node:path';
import { readWorkloadSource, resolveWorkload } from '../../dist/workload/load.js';
import { parseAssignment } from '../../dist/workload/overrides.js';
import { folderWith } from './command.js';

/** The least that runs. Further traffic entries, or further keys, can be appended. */
export const BASE = 'duration: 5s\ntraffic:\n  data: { kind: bulk }\n';

/** Resolves `content` as the file `w.yaml`, with these values of `--set` and these files beside it. */
export async function readWorkload(t, content, sets = [], files = {}) {
  const source = await readWorkloadSource(join(folderWith(t, { 'w.yaml': content, ...files }), 'w.yaml'));
  return resolveWorkload(source, sets.map(parseAssignment), 'simulated');
}
