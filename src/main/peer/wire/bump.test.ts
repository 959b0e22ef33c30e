import { expect, test } from 'vitest';
import { countedReplies, lastBump } from './bump';

const thread = { id: 'op', timestamp: 10 };
const reply = (id: string, timestamp: number, fields = {}) => ({ id, parent: 'op', timestamp, ...fields });
const SAGE = { keywords: new Set(['sage']) };

test.each([{ removed: true }, { deleted: true }, { approved: false }, { pendingApproval: true }])(
  'a reply that is %j does not bump, under any rules',
  (marks) => {
    const replies = [reply('a', 20), reply('b', 30, marks)];
    expect([lastBump(thread, replies, undefined), lastBump(thread, replies, SAGE)]).toEqual([20, 20]);
  },
);

test('a reply under a removed one bumps only on a board that declares its rules', () => {
  const replies = [reply('a', 20, { removed: true }), reply('b', 30, { parent: 'a' })];
  expect([lastBump(thread, replies, undefined), lastBump(thread, replies, SAGE)]).toEqual([10, 30]);
});

test('sage is a whole line, and uses up a place under the bump limit', () => {
  const replies = [reply('c', 40), reply('b', 30, { text: 'no\r\nsage' }), reply('a', 20, { text: 'sage advice' })];
  expect(lastBump(thread, replies, { ...SAGE, limit: 2 })).toBe(20);
  expect(lastBump(thread, replies, { ...SAGE, limit: 3 })).toBe(40);
  expect(lastBump(thread, replies.slice(1), undefined)).toBe(30);
  expect(lastBump(thread, [reply('a', 20, { text: 'no\r\nsage\r' })], SAGE)).toBe(10);
});

test('replies that answer each other in a circle are counted once', () => {
  expect(countedReplies('op', [reply('a', 20), reply('op', 30, { parent: 'a' })])).toHaveLength(2);
});
