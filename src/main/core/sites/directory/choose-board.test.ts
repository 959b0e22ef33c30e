import { expect, it } from 'vitest';
import { chooseBoard, rank } from './choose-board';

const NOW = 10_000;
const place = { features: { pseudonymityMode: 'per-reply' }, rules: ['One'] };
const seen = (details = {}, publishedAt = NOW) => ({
  publishedAt,
  details: { pseudonymity: 'per-reply', holdsPosts: true, rules: ['One', 'Its own'], ...details },
});
const never = new Promise(() => undefined);

it.each([
  [[seen(), never], 0],
  [[undefined, seen({}, NOW - 1800), seen(), never], 2],
  [[seen({ rules: [] }), seen({ adult: true }), seen({ pseudonymity: 'per-post' }), seen()], 3],
  [[undefined, seen({ holdsPosts: false }), seen({ rules: [] })], 1],
  [[undefined, undefined], 0],
])('chooses among boards, case %#', async (sightings, position) => {
  const pending = sightings.map((each) => Promise.resolve(each));
  expect(await chooseBoard(pending as never, place as never, NOW)).toBe(position);
});

it('ranks by score, then age, then address', () => {
  const board = (address: string, score: number, addedAt: number) => ({ address, score, addedAt });
  const ranked = rank([board('d', 0, 2), board('c', 0, 2), board('z', 0, 1), board('y', 1, 9)] as never);
  expect(ranked.map(({ address }) => address)).toEqual(['y', 'z', 'c', 'd']);
});
