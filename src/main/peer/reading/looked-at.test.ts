import { expect, onTestFinished, test, vi } from 'vitest';
import type { ReadingEvent } from '#common/peer-protocol';
import { hostBoard } from '#support/unit/hosted-board';
import { never, PATIENTLY } from '#support/unit/ipfs-nodes';
import * as entries from '../wire/entry';
import { BoardReader } from './board-reader';
import { RemoteBoard } from './remote-board';

vi.mock('../wire/entry', { spy: true });

async function readFullBoard() {
  const hosted = await hostBoard();
  const threads = await hosted.fill({ threads: 100, replies: 7 });
  const source = new RemoteBoard(hosted.visitor.engine, hosted.address);
  await source.whenFresh(never());
  /** What the reader fetches and tells the core, in order. */
  const steps: string[] = [];
  const fetchPage = source.fetchPage.bind(source);
  source.fetchPage = (request, signal) => {
    steps.push(`fetch ${typeof request.of === 'string' ? request.of : request.of.post}`);
    return fetchPage(request, signal);
  };
  const listings: Extract<ReadingEvent, { type: 'listing' }>[] = [];
  const reader = new BoardReader(source, (event) => {
    if (event.type === 'listing') listings.push(event);
    steps.push(event.type === 'replies' ? `replies ${event.thread}` : event.type);
  });
  onTestFinished(() => {
    reader.stop();
    return source.close();
  });
  const whenAllRead = () =>
    expect.poll(() => steps.filter((step) => step.startsWith('replies')), PATIENTLY).toHaveLength(100);
  return { hosted, threads, source, reader, steps, listings, whenAllRead };
}

test('the catalog comes from the first page before the rest is there, and an open thread before all others', async () => {
  const { threads, reader, steps, listings, whenAllRead } = await readFullBoard();
  const [last] = threads;
  reader.follow({ threads: [last!], revisions: {} });
  await reader.readListing();
  await whenAllRead();
  expect(steps.slice(0, 6)).toEqual([
    'fetch threads',
    'listing',
    'fetch threads',
    'listing',
    `fetch ${last}`,
    `replies ${last}`,
  ]);
  const [first, whole] = listings;
  expect(first!.threads).toEqual(whole!.threads.slice(0, first!.threads.length));
  expect(first!.threads.length).toBeGreaterThan(30);
  expect([first!.doubts?.before, whole!.doubts?.before], 'only the whole list drops threads').toEqual([
    Number.MAX_SAFE_INTEGER,
    0,
  ]);
});

test('a thread that is opened while the others are being read goes ahead of them', async () => {
  const { threads, reader, steps } = await readFullBoard();
  await reader.readListing();
  await reader.readThread(threads[0]!);
  expect(steps.filter((step) => step.startsWith('replies')).slice(0, 2)).toContain(`replies ${threads[0]}`);
});

test('a new record costs the pages and posts that have changed', async () => {
  const { hosted, threads, source, reader, steps, whenAllRead } = await readFullBoard();
  const top = threads.at(-1)!;
  reader.follow({ threads: [top], revisions: {} });
  await reader.readListing();
  await whenAllRead();
  await hosted.accept('comment', { parentCid: top, postCid: top, content: 'Tea' });
  await hosted.board.whenPublished();
  await source.whenFresh(never());
  steps.length = 0;
  vi.mocked(entries.verifyEntry).mockClear();
  await reader.readListing();
  await reader.readThread(top);
  expect(steps).toEqual(['listing', `fetch ${top}`, `replies ${top}`]);
  expect(entries.verifyEntry, 'for the thread and the reply').toHaveBeenCalledTimes(2);
});
