// The parts of HAR 1.2 that a replay needs. Producers leave out, null or invent fields, so each is read leniently.
import { z } from 'zod';
import { badInput, messageOf } from '../../core/errors.js';
import { isMapping } from '../../core/schema.js';
import { printable } from '../../core/text.js';

const MAX_ENTRIES = 500_000;

/** A size or a time. HAR writes -1 for one that is not known. */
const amount = z
  .preprocess(
    (value) => (typeof value === 'string' && value.trim() !== '' ? Number(value) : value),
    z.number().min(0).max(1e12).optional(),
  )
  .catch(undefined);
const text = z.string().catch('');
const pairs = z.array(z.object({ name: text, value: text }).catch({ name: '', value: '' })).catch([]);
const message = { httpVersion: text, headers: pairs, headersSize: amount, bodySize: amount };

const entrySchema = z.object({
  pageref: z.union([z.string(), z.number()]).optional().catch(undefined),
  startedDateTime: z.string().transform(Date.parse).pipe(z.number()),
  time: amount,
  request: z.object({
    ...message,
    method: z
      .string()
      .trim()
      .toUpperCase()
      .regex(/^[A-Z-]+$/)
      .default('GET'),
    url: z.string(),
    postData: z.object({ text, params: pairs }).optional().catch(undefined),
  }),
  response: z.object({
    ...message,
    status: amount,
    redirectURL: text,
    content: z.object({ size: amount, compression: amount, mimeType: text }).partial().catch({}),
    _transferSize: amount,
  }),
  timings: z
    .object({
      blocked: amount,
      dns: amount,
      connect: amount,
      ssl: amount,
      send: amount,
      wait: amount,
      receive: amount,
      _queued: amount,
    })
    .partial()
    .catch({}),
  _initiator: z.unknown().optional(),
  _fromCache: z.unknown().optional(),
});

export type HarEntry = z.output<typeof entrySchema>;

export interface HarFile {
  readonly creator: string;
  /** In place of an entry that cannot be read, what is wrong with it. */
  readonly entries: readonly (HarEntry | string)[];
}

function parseJson(json: string, name: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    let line = 1;
    for (let at = json.indexOf('\n'); at >= 0 && at < Number(position); at = json.indexOf('\n', at + 1)) line++;
    const place = position === undefined ? name : `${name}:${line}`;
    throw badInput(`${place}: this is not complete JSON, so not a HAR file. Export it again.`);
  }
}

function readEntry(written: unknown): HarEntry | string {
  const { data, error } = entrySchema.safeParse(written);
  return data ?? `no valid ${error.issues[0]?.path.join('.') || 'entry'}`;
}

export function parseHar(json: string, fileName: string): HarFile {
  const name = printable(fileName);
  const data = parseJson(json, name);
  const log = isMapping(data) && isMapping(data.log) ? data.log : {};
  if (!Array.isArray(log.entries)) {
    throw badInput(
      `${name}: it has no log.entries, so it is not a HAR file. Export one from the browser's network panel.`,
    );
  }
  if (log.entries.length > MAX_ENTRIES) {
    throw badInput(`${name}: it has ${log.entries.length} entries, over the limit of ${MAX_ENTRIES}. Record less.`);
  }
  return {
    creator: isMapping(log.creator) ? text.parse(log.creator.name) : '',
    entries: log.entries.map(readEntry),
  };
}

export function headerOf({ headers }: HarEntry['request' | 'response'], lowerCaseName: string): string | undefined {
  return headers.find(({ name }) => name.toLowerCase() === lowerCaseName)?.value;
}
