import { expect, test } from 'vitest';
import { OpenExchanges } from './open-exchanges';

const HOUR_MS = 3_600_000;

test('a repeat gets the verdict of the exchange that it waited for', async () => {
  const open = new OpenExchanges<string, string>(HOUR_MS);
  await open.join('first', 'signature', 'request');
  const repeat = open.join('second', 'signature', 'request');
  expect(open.close('first', 'accepted')).toBe('signature');
  expect(await repeat).toBe('accepted');
});

test('past 1,000 exchanges the one opened first is evicted, and its repeat goes on by itself', async () => {
  const open = new OpenExchanges<string, string>(HOUR_MS);
  await open.join('first', 'signature', 'request');
  const repeat = open.join('second', 'signature', 'request');
  for (let count = 1; count <= 1_000; count++) {
    open.noteAnswer('first');
    await open.join(`other ${count}`, `signature ${count}`, 'request');
  }
  expect(await repeat).toBeUndefined();
  expect([open.close('first'), open.close('second')]).toEqual([undefined, 'signature']);
});

test('unanswered exchanges of one publication are taken in the order of opening', async () => {
  const open = new OpenExchanges<string, string>(HOUR_MS);
  for (const id of ['first', 'second']) {
    await open.join(id, 'signature', `${id} request`);
    open.noteChallenge(id);
  }
  expect(open.takeUnanswered('signature')).toEqual(['first request', 'second request']);
  expect(open.takeUnanswered('signature')).toEqual([]);
});
