import { expect, test } from 'vitest';
import type { WatchedThread } from '#shared/model/watching';
import { trayNews } from './tray-news';

function watched(title: string, unread: number, repliesToYou: string[] = []): WatchedThread {
  return { ref: { site: 'a.test', board: 'g', thread: '1' }, title, state: 'live', unread, repliesToYou };
}

test('replies come first and open at the first of them, and a read thread is not listed', () => {
  expect(trayNews([watched('Read', 0), watched('Busy', 5), watched('Mine', 3, ['7', '9'])])).toMatchObject({
    summary: '8 unread, 2 replies to you',
    mark: 'replies',
    lines: [
      { label: 'Mine (3 unread, 2 replies to you)', request: { openPost: { postId: '7' } } },
      { label: 'Busy (5 unread)', request: { openLink: '#/a.test/g/thread/1' } },
    ],
  });
});

test('a title stays one short line of text, and a long list says how much it leaves out', () => {
  const { lines, unlisted } = trayNews(Array.from({ length: 13 }, () => watched(`R&D\t\n${'🍵'.repeat(50)}`, 1)));
  expect([lines.length, unlisted, lines[0]?.label]).toEqual([10, 3, `R&&D ${'🍵'.repeat(36)}… (1 unread)`]);
});
