import { expect, test } from 'vitest';
import { CLOSED_TABS, tabsSchema, type Tabs } from '#shared/model/watching';
import { activeTab, add, close, entryOf, oneTab, reopen, START, turn, visit } from './tabs';

const hrefs = ({ tabs }: Tabs) => tabs.map((tab) => entryOf(tab).href);

test('closed tabs come back in their places, although their ids have been handed out again', () => {
  let all = add(add(visit(oneTab('#/a'), '#/b'), '#/c', false), '#/d', false);
  all = turn(add(close(close(all, 3), 1), '#/e', false), 1);
  all = reopen(reopen(all));
  expect(hrefs(all)).toEqual(['#/b', '#/c', '#/d', '#/e']);
  expect(new Set(all.tabs.map(({ id }) => id)).size).toBe(4);
  expect(entryOf(activeTab(all)).href).toBe('#/d');
  expect(all.tabs[0]?.entries).toHaveLength(2);
  expect(reopen(all)).toBe(all);
});

test('the last tab gives way to the start page, and takes its place again', () => {
  const closed = close(oneTab('#/a'), 1);
  expect(hrefs(closed)).toEqual([START]);
  expect(close(closed, closed.active)).toBe(closed);
  expect(hrefs(reopen(closed))).toEqual(['#/a']);
  expect(hrefs(reopen(visit(closed, '#/b')))).toEqual(['#/a', '#/b']);
});

test('only the latest closed tabs are kept, so that the tabs can still be stored', () => {
  let all = oneTab('#/a');
  for (let count = 0; count <= CLOSED_TABS; count++) all = close(add(all, `#/${count}`, false), 2);
  expect(tabsSchema.parse(all).closed?.map(({ tab }) => entryOf(tab).href)[0]).toBe('#/1');
});
