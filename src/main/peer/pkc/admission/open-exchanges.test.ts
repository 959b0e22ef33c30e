import { expect, onTestFinished, test, vi } from 'vitest';
import { OpenExchanges } from './open-exchanges';

const ROOM = 100;

interface Request {
  sender?: string;
  author?: string;
  isKnown?: boolean;
  bytes?: number;
}

function setUp() {
  const dropped: string[] = [];
  const open = new OpenExchanges<Request, string>({
    lifeMs: 600_000,
    mostBytes: ROOM * 8192,
    describe: ({ sender, author = String(Math.random()), isKnown = false, bytes = 0 }) => ({
      sender,
      author,
      bytes,
      hasPosted: () => isKnown,
    }),
    onDropped: (id) => dropped.push(id),
  });
  async function challenge(id: string, request: Request = {}) {
    await open.join(id, id, request);
    open.noteChallenge(id);
  }
  let count = 0;
  async function flood(more: number, request: Request = {}) {
    for (const last = count + more; count < last;) await challenge(`junk ${count++}`, request);
  }
  return { open, challenge, flood, dropped, honest: () => dropped.filter((id) => !id.startsWith('junk')) };
}

test('a repeat gets the verdict of the exchange that it waited for', async () => {
  const { open } = setUp();
  await open.join('first', 'signature', {});
  const repeat = open.join('second', 'signature', {});
  expect(open.close('first', 'accepted')).toBe('signature');
  expect(await repeat).toBe('accepted');
});

test.each([
  ['one key', { author: 'flooder' }, {}],
  ['fresh keys on one node', { sender: 'flooder' }, { sender: 'home' }],
  ['fresh keys on the poster’s own node', {}, { isKnown: true }],
])('a flood from %s costs an honest poster nothing, before it or during it', async (_, junk, request) => {
  const { challenge, flood, dropped, honest } = setUp();
  await challenge('before', request);
  await flood(3 * ROOM, junk);
  await challenge('during', request);
  await flood(3 * ROOM, junk);
  expect([honest(), dropped.length]).toEqual([[], 5 * ROOM + 2]);
});

test('a poster who looks just like the flood is kept if they came first, and for half the room if not', async () => {
  const { challenge, flood, honest } = setUp();
  await challenge('before');
  await flood(3 * ROOM);
  await challenge('during');
  await flood(ROOM / 2 - 1);
  expect(honest()).toEqual([]);
  await flood(3 * ROOM);
  expect(honest()).toEqual(['during']);
});

test('a large request takes more room, and an expired one is dropped', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const { challenge, flood, dropped } = setUp();
  await flood(ROOM, { bytes: 10 * 8192 });
  expect(dropped).toHaveLength(ROOM - 10);
  vi.advanceTimersByTime(600_000);
  await challenge('later');
  expect(dropped).toHaveLength(ROOM);
});

test('unanswered exchanges of one publication are taken in the order of opening', async () => {
  const { open } = setUp();
  for (const author of ['first', 'second']) {
    await open.join(author, 'signature', { author });
    open.noteChallenge(author);
  }
  expect(open.takeUnanswered('signature')).toEqual([{ author: 'first' }, { author: 'second' }]);
  expect(open.takeUnanswered('signature')).toEqual([]);
});
