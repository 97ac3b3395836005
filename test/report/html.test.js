/* global document, DOMParser */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import t from 'tap';
import { run } from '../../dist/index.js';
import { renderHtml } from '../../dist/report/html/page.js';
import { renderJunit } from '../../dist/report/junit.js';
import { folderWith } from '../support/command.js';
import { needs, pathOfTool } from '../support/proxy.js';
import { HOSTILE, resultNamed, sweepOf } from '../support/results.js';

const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

/** For each canvas, the pixels in colour. Axes, grid and text are grey. */
function colouredPixels() {
  return [...document.querySelectorAll('canvas')].map((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, index) => index % 4 === 0 && data[index + 3] > 100 && Math.abs(red - data[index + 2]) > 25)
      .length;
  });
}

t.test('in Chromium', needs('chromium'), async (t) => {
  const browser = await chromium.launch({ executablePath: pathOfTool('chromium'), args });
  t.teardown(() => browser.close());
  const result = await resultNamed(HOSTILE);
  const slower = await run('ci', { simulate: true, set: { 'link.rtt': '90ms' } });
  const stillborn = await run('ci', { simulate: true, signal: AbortSignal.abort() });
  const brief = await run('default', { simulate: true, set: { duration: '3s' } });
  const reports = [
    ['a run', result, { charts: 9, waterfalls: 2, points: 0, parts: 7 }],
    ['a sweep', sweepOf({ [HOSTILE]: [result, result], b: [slower, slower] }), { charts: 4, waterfalls: 0, points: 4 }],
    [
      'a run so short that its series have gaps',
      { ...brief, warnings: [HOSTILE], series: { 'call.delay': brief.series['call.delay'] }, loads: {} },
      { charts: 1, waterfalls: 0, points: 0, parts: 7 },
    ],
    ['a run without samples', { ...stillborn, warnings: [HOSTILE] }, { charts: 0, waterfalls: 0, points: 0 }],
  ];
  for (const [name, outcome, expected] of reports) {
    await t.test(`${name} draws its charts offline on a phone, and keeps text as text`, async (t) => {
      const url = pathToFileURL(join(folderWith(t), 'report.html'));
      writeFileSync(url, renderHtml(outcome));
      const page = await browser.newPage({ viewport: { width: 375, height: 700 }, colorScheme: 'dark' });
      const events = [];
      page.on('request', (request) => events.push(request.url()));
      page.on('console', (message) => events.push(message.text()));
      page.on('pageerror', (error) => events.push(error.message));
      await page.goto(url.href);
      const pixels = await page.evaluate(colouredPixels);
      t.ok(pixels.length >= expected.charts && pixels.every((count) => count > 10), `coloured pixels: ${pixels}`);
      const counts = await Promise.all(
        ['.waterfall', 'circle', '.stack i', 'img', 'script'].map((selector) => page.locator(selector).count()),
      );
      t.same(counts, [expected.waterfalls, expected.points, expected.parts ?? 0, 0, 2]);
      t.match(await page.locator('body').innerText(), HOSTILE);
      t.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
      t.same(events, [url.href]);
    });
  }
  await t.test('an XML parser reads the text back from JUnit', async (t) => {
    const nameIn = (xml) =>
      new DOMParser().parseFromString(xml, 'text/xml').querySelector('testsuite').getAttribute('name');
    t.equal(await (await browser.newPage()).evaluate(nameIn, renderJunit(result)), HOSTILE);
  });
});

t.test("a ten-minute run's report is under 3 MB, and shows a series that it does not know", async (t) => {
  const set = {
    duration: '10min',
    'traffic.web.page.objects': 250,
    'traffic.web.page.size': '1kB',
    'traffic.web.off': '5s',
  };
  const result = await run('default', { simulate: true, set });
  const html = renderHtml({ ...result, series: { ...result.series, 'web.novelty': result.series['web.loading'] } });
  t.ok(Buffer.byteLength(html) < 3e6, `${Buffer.byteLength(html)} bytes`);
  t.match(html, '<figcaption>novelty</figcaption>');
});
