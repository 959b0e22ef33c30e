import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { chromium, type Page } from '@playwright/test';
import sharp from 'sharp';
import type { ThreadRef } from '#shared/model/refs';
import { findChromium, OFFLINE_SWITCHES } from '../scripts/find-chromium';
import { uploadFile } from '../src/main/cli/upload-file';
import { loginUrl } from '../src/main/common/launch/contact';
import { MadeUpFolder, ordinaryPost } from '../e2e/support/made-up-threads';
import { median, note, report, within } from './measure';
import { post, serve, type ServedNode } from './served-node';

const ROUNDS = 21;
const FRAME_MS = 1000 / 60;
/** Far longer than any single wait needs, even on a busy machine. */
const PATIENCE_SECONDS = 60;
const hrefOf = ({ board, thread }: ThreadRef): string => `#/${board}/thread/${thread}`;

async function fill(home: string): Promise<{ refs: ThreadRef[]; open: ThreadRef }> {
  const folder = new MadeUpFolder(home);
  const refs: ThreadRef[] = [];
  const rules = { requiresLink: false, linkMustBeMedia: false, allowsSpoiler: true, refusedMedia: [] };
  for (const [first, replies] of [
    [1, 300],
    [1_001, 3_000],
  ] as const) {
    const posts = Array.from({ length: replies + 1 }, (_, index) => ordinaryPost(first + index, first));
    const pictured = posts.map(async (each, index) =>
      index % 6 === 0 ? folder.withPicture(each, 400 + (index % 300), 400) : each,
    );
    refs.push(folder.addThread(await Promise.all(pictured)));
  }
  // A thread that is listed on a board that takes posts has a form.
  const open = folder.addThread(
    Array.from({ length: 3_001 }, (_, index) => ordinaryPost(5_001 + index, 5_001)),
    true,
  );
  folder.store.boards.setDetails(open, { title: 'Tea', rules: [], posting: { thread: rules, reply: rules } });
  folder.close();
  return { refs, open };
}

/** The milliseconds from following a link until a frame with replies in it has been painted. */
function timeFirstPaint(page: Page, href: string): Promise<number> {
  const painting = page.evaluate(async (hash) => {
    const began = performance.now();
    location.hash = hash;
    do await new Promise(requestAnimationFrame);
    while (!document.querySelector('.post-reply'));
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now() - began;
  }, href);
  return within(PATIENCE_SECONDS, 'the first paint of a thread', painting);
}

async function leave(page: Page): Promise<void> {
  await page.locator('.thread-end').waitFor({ state: 'attached' });
  await page.getByRole('link', { name: 'History' }).click();
  await page.getByRole('list', { name: 'Visited threads' }).waitFor();
}

async function measureOpening(page: Page, refs: ThreadRef[], where: string): Promise<void> {
  const samples = refs.map((): number[] => []);
  for (let round = -2; round < ROUNDS; round++) {
    for (const [index, ref] of refs.entries()) {
      const time = await timeFirstPaint(page, hrefOf(ref));
      if (round >= 0) samples[index]?.push(time);
      await leave(page);
    }
  }
  const [short = NaN, long = NaN] = samples.map(median);
  const figure = `${long.toFixed(0)} ms; of 300 ${short.toFixed(0)} ms; ${(long / short).toFixed(2)}×`;
  report(`First paint of 3,000 replies, ${where}`, figure, '1.25×', long / short <= 1.25);
}

/**
 * Jumps to each of these fractions of the page, or else scrolls down for fifty frames. A busy machine draws only a few
 * frames a second, so no one deadline suits a whole thread, and it is scrolled in stretches.
 */
function scrollAStretch(page: Page, jumps?: number[]): Promise<{ most: number; top: number; left: number }> {
  const scrolling = page.locator('.page').evaluate(async (box, fractions) => {
    let most = 0;
    async function frames(count: number): Promise<void> {
      for (let left = count; left > 0; left--) await new Promise(requestAnimationFrame);
      most = Math.max(most, box.querySelectorAll('article').length);
    }
    for (const fraction of fractions ?? []) {
      box.scrollTo(0, box.scrollHeight * fraction);
      await frames(12);
    }
    for (let step = 0; !fractions && step < 50; step++) {
      box.scrollBy(0, 250);
      await frames(1);
    }
    return { most, top: box.scrollTop, left: box.scrollHeight - box.scrollTop - box.clientHeight };
  }, jumps);
  return within(PATIENCE_SECONDS, 'fifty frames of scrolling', scrolling);
}

/** Scrolls through the whole thread, and then in jumps as with a dragged scrollbar. */
async function measureScrolling(page: Page, ref: ThreadRef): Promise<void> {
  await timeFirstPaint(page, hrefOf(ref));
  await page.locator('.thread-end').waitFor({ state: 'attached' });
  await scrollAStretch(page, [0]);
  note('Scrolling through 3,000 replies…', 'about 1,600 frames: half a minute, or several on a busy machine');
  const watch = await page.evaluateHandle(() => {
    const found: number[] = [];
    const observer = new PerformanceObserver((list) =>
      found.push(...list.getEntries().map(({ duration }) => duration)),
    );
    observer.observe({ type: 'longtask' });
    return { found, observer };
  });
  let most = 0;
  for (let [top, left] = [0, Infinity]; left > 5;) {
    const now = await scrollAStretch(page);
    if (now.top <= top && now.left > 5) throw new Error(`Scrolling is stuck ${now.left} px before the thread’s end.`);
    [top, left, most] = [now.top, now.left, Math.max(most, now.most)];
  }
  for (let jump = 1; jump <= 40; jump += 4) {
    const now = await scrollAStretch(
      page,
      [0, 1, 2, 3].map((more) => ((jump + more) * 0.381) % 1),
    );
    most = Math.max(most, now.most);
  }
  const tasks = await watch.evaluate(({ found, observer }) => (observer.disconnect(), found));
  const longest = tasks.length > 0 ? `, the longest ${Math.max(...tasks)} ms` : '';
  report(
    'Tasks over 50 ms in scrolling 3,000 replies',
    `${tasks.length}${longest}; at most ${most} posts drawn`,
    'none',
    tasks.length === 0,
  );
  await leave(page);
}

/** The processor time of the page's thread for each key: the handlers, rendering, layout and painting. */
async function measureTyping(page: Page, ref: ThreadRef, where: string): Promise<void> {
  await timeFirstPaint(page, hrefOf(ref));
  await page.locator('.thread-end').waitFor({ state: 'attached' });
  await page.keyboard.press('r');
  const text = page.getByRole('textbox', { name: 'Text', exact: true });
  await text.fill('');
  const tools = await page.context().newCDPSession(page);
  await tools.send('Performance.enable', { timeDomain: 'threadTicks' });
  async function spent(): Promise<number> {
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    const { metrics } = await tools.send('Performance.getMetrics');
    return 1000 * (metrics.find(({ name }) => name === 'TaskDuration')?.value ?? NaN);
  }
  const typed = '>>5003 Tried it with [spoiler]colder[/spoiler] water, and the second steeping came out far better.';
  const times: number[] = [];
  let before = await spent();
  for (const key of typed) {
    await page.keyboard.type(key);
    const after = await within(PATIENCE_SECONDS, 'the frame after a key press', spent());
    times.push(after - before);
    before = after;
  }
  await tools.detach();
  if ((await text.inputValue()) !== typed) throw new Error('The keys did not reach the form.');
  const most = times.toSorted((a, b) => a - b)[Math.floor(times.length * 0.95)] ?? NaN;
  const figure = `${median(times).toFixed(1)} ms; 19 of 20 within ${most.toFixed(1)} ms`;
  report(`A key press beside 3,000 replies, ${where}`, figure, 'one frame, 16.7 ms', most < FRAME_MS);
  await text.fill('');
  await leave(page);
}

/** Makes threads open in this view from now on. */
async function chooseView(page: Page, ref: ThreadRef, name: string): Promise<void> {
  await timeFirstPaint(page, hrefOf(ref));
  await page.getByRole('button', { name: /^View: / }).click();
  await page.getByRole('menuitemcheckbox', { name }).click();
  await page.getByRole('button', { name: `View: ${name}` }).waitFor();
  await leave(page);
}

async function leaveAt({ api }: ServedNode, ref: ThreadRef, fraction: number): Promise<void> {
  const { posts } = await api.call('thread.get', ref);
  const postId = posts[Math.floor(posts.length * fraction)]?.id ?? '';
  await api.call('place.mark', { ...ref, read: [], anchor: { postId, offset: 0 } });
}

/** The posts that have rendered since the last call: React gives an element a new props object at each render. */
function postsRenderedSince(page: Page): Promise<(string | null)[]> {
  return page.locator('article').evaluateAll((articles) => {
    const seen = ((globalThis as { seen?: WeakSet<object> }).seen ??= new WeakSet());
    return articles.flatMap((article) => {
      const props = Object.entries(article).find(([key]) => key.startsWith('__reactProps'))?.[1] as object;
      return seen.has(props) ? [] : (seen.add(props), article.ariaLabel);
    });
  });
}

/** Measures a thread on a real board. Its picture links state no size, which is the hard case. */
async function measureLiveThread(page: Page, { api, contact }: ServedNode): Promise<void> {
  const board = await api.call('board.create', { title: 'Live', challenge: 'none' });
  const bytes = await sharp({ create: { width: 900, height: 300, channels: 3, background: '#468' } })
    .png()
    .toBuffer();
  const file = await uploadFile(contact, { name: 'wide.png', bytes: Uint8Array.from(bytes) });
  const ref = { ...board, thread: await post(api, board, { text: 'Pictures', file }) };
  const url = (await api.call('thread.get', ref)).posts[0]?.files[0]?.url;
  for (let count = 0; count < 5; count++) await post(api, ref, { text: `Picture ${count}`, link: `${url}?${count}` });
  await api.call('thread.refresh', ref);

  const loading = page.evaluate(async (hash) => {
    let total = 0;
    const observer = new PerformanceObserver((list) => {
      for (const entry of list.getEntries() as (PerformanceEntry & { value: number; sources: { node?: Node }[] })[])
        if (entry.sources.some(({ node }) => node && document.querySelector('.posts')?.contains(node)))
          total += entry.value;
    });
    observer.observe({ type: 'layout-shift' });
    location.hash = hash;
    const loaded = (): number =>
      [...document.querySelectorAll<HTMLImageElement>('.post img')].filter(({ naturalWidth }) => naturalWidth).length;
    for (let after = 0; after < 5; after += Number(loaded() === 6)) await new Promise(requestAnimationFrame);
    observer.disconnect();
    return total;
  }, hrefOf(ref));
  const shift = await within(PATIENCE_SECONDS, 'the loading of six pictures', loading);
  report('Layout shift while pictures load', shift.toFixed(4), '0', shift === 0);

  await postsRenderedSince(page);
  await post(api, ref, { text: '>>3 That one' });
  await api.call('thread.refresh', ref);
  await page.getByText('That one').waitFor();
  const rendered = (await postsRenderedSince(page)).join(', ');
  report('Rendered for a reply, No.7, that quotes No.3', rendered, 'those two', rendered === 'Post 3, Post 7');
}

async function measureAll(page: Page, node: ServedNode, refs: ThreadRef[], open: ThreadRef): Promise<void> {
  await page.goto(`${loginUrl(node.contact)}#/history`);
  for (const view of ['in order', 'as a tree']) {
    if (view === 'as a tree') await chooseView(page, open, 'Reply tree');
    for (const [where, fraction] of [
      ['at the top', 0],
      ['halfway', 0.5],
    ] as const) {
      for (const ref of refs) await leaveAt(node, ref, fraction);
      await measureOpening(page, refs, `${view}, ${where}`);
    }
  }
  for (const [view, name] of [
    ['as a tree', 'Reply tree'],
    ['in order', 'Posts in order'],
  ] as const) {
    await chooseView(page, open, name);
    await measureTyping(page, open, view);
  }
  for (const ref of refs.slice(1)) await measureScrolling(page, ref);
  await within(600, 'the thread on a real board', measureLiveThread(page, node));
}

const home = mkdtempSync(path.join(tmpdir(), 'fiveleaf-bench-'));
const { refs, open } = await within(600, 'making the threads', fill(home));
const node = await serve(home);
try {
  const browser = await chromium.launch({ executablePath: findChromium(), args: OFFLINE_SWITCHES });
  try {
    await measureAll(await browser.newPage({ viewport: { width: 1280, height: 800 } }), node, refs, open);
  } finally {
    await within(PATIENCE_SECONDS, 'closing the browser', browser.close());
  }
} finally {
  await node.stop();
  rmSync(home, { recursive: true });
}
