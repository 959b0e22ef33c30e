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
import { median, report } from './measure';
import { post, serve, type ServedNode } from './served-node';

const ROUNDS = 11;
const hrefOf = ({ board, thread }: ThreadRef): string => `#/${board}/thread/${thread}`;

async function fill(home: string): Promise<ThreadRef[]> {
  const folder = new MadeUpFolder(home);
  const refs: ThreadRef[] = [];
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
  folder.close();
  return refs;
}

/** The milliseconds from following a link until a frame with replies in it has been painted. */
function timeFirstPaint(page: Page, href: string): Promise<number> {
  return page.evaluate(async (hash) => {
    const began = performance.now();
    location.hash = hash;
    do await new Promise(requestAnimationFrame);
    while (!document.querySelector('.post-reply'));
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now() - began;
  }, href);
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
  report(`First paint of 3,000 replies, ${where}`, figure, '1.5×', long / short <= 1.5);
}

/** Scrolls through the whole thread, a third of a screen each frame, and then in jumps as with a dragged scrollbar. */
async function measureScrolling(page: Page, ref: ThreadRef): Promise<void> {
  await timeFirstPaint(page, hrefOf(ref));
  await page.locator('.thread-end').waitFor({ state: 'attached' });
  const { tasks, most } = await page.evaluate(async () => {
    const found = { tasks: [] as number[], most: 0 };
    const box = document.querySelector('.page') ?? document.body;
    const observer = new PerformanceObserver((list) =>
      found.tasks.push(...list.getEntries().map(({ duration }) => duration)),
    );
    async function frames(count: number): Promise<void> {
      for (let left = count; left > 0; left--) await new Promise(requestAnimationFrame);
      found.most = Math.max(found.most, box.querySelectorAll('article').length);
    }
    await frames(10);
    observer.observe({ type: 'longtask' });
    while (box.scrollTop + box.clientHeight < box.scrollHeight - 5) {
      box.scrollBy(0, 250);
      await frames(1);
    }
    for (let jump = 1; jump <= 40; jump++) {
      box.scrollTo(0, box.scrollHeight * ((jump * 0.381) % 1));
      await frames(12);
    }
    observer.disconnect();
    return found;
  });
  const longest = tasks.length > 0 ? `, the longest ${Math.max(...tasks)} ms` : '';
  report(
    'Tasks over 50 ms in scrolling 3,000 replies',
    `${tasks.length}${longest}; at most ${most} posts drawn`,
    'none',
    tasks.length === 0,
  );
  await leave(page);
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

  const shift = await page.evaluate(async (hash) => {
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
  report('Layout shift while pictures load', shift.toFixed(4), '0', shift === 0);

  await postsRenderedSince(page);
  await post(api, ref, { text: '>>3 That one' });
  await api.call('thread.refresh', ref);
  await page.getByText('That one').waitFor();
  const rendered = (await postsRenderedSince(page)).join(', ');
  report('Rendered for a reply, No.7, that quotes No.3', rendered, 'those two', rendered === 'Post 3, Post 7');
}

const home = mkdtempSync(path.join(tmpdir(), 'fiveleaf-bench-'));
// `page.evaluate` has no timeout, so closing the browser ends a measurement that hangs.
const overdue = setTimeout(() => void browser.close(), 300_000);
const refs = await fill(home);
const node = await serve(home);
const browser = await chromium.launch({ executablePath: findChromium(), args: OFFLINE_SWITCHES });
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.goto(`${loginUrl(node.contact)}#/history`);
  await measureOpening(page, refs, 'at the top');
  for (const ref of refs.slice(1)) await measureScrolling(page, ref);
  for (const ref of refs) {
    const { posts } = await node.api.call('thread.get', ref);
    await node.api.call('place.mark', {
      ...ref,
      read: [],
      anchor: { postId: posts[posts.length >> 1]?.id ?? '', offset: 0 },
    });
  }
  await measureOpening(page, refs, 'halfway');
  await measureLiveThread(page, node);
} finally {
  clearTimeout(overdue);
  await browser.close();
  await node.stop();
  rmSync(home, { recursive: true });
}
