import { expect, it } from 'vitest';
import { VIEW_STATE_BUDGET, withinBudget } from './within-budget';

it('keeps every place, and the view state of the entries nearest to each tab’s current one', () => {
  const state = { text: 'x'.repeat(VIEW_STATE_BUDGET / 5.5) };
  const entries = () => Array.from({ length: 5 }, (_, scroll) => ({ href: '#/saved', scroll, state }));
  const tabs = [
    { id: 1, entries: entries(), at: 4 },
    { id: 2, entries: entries(), at: 1 },
  ];
  const stored = withinBudget({ tabs, active: 1 }).tabs.map((tab) => tab.entries);
  expect(stored.map((each) => each.map(({ scroll }) => scroll))).toEqual([
    [0, 1, 2, 3, 4],
    [0, 1, 2, 3, 4],
  ]);
  expect(stored.map((each) => each.flatMap((entry) => (entry.state ? entry.scroll : [])))).toEqual([
    [3, 4],
    [0, 1, 2],
  ]);
});
