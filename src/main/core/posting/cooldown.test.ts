import { expect, it } from 'vitest';
import { cooldownOf } from './cooldown';

it.each([
  ['This board has a cooldown of 60 s between replies. Try again in 42 s.', { waitSeconds: 42, paceSeconds: 60 }],
  ['This board has a cooldown of 600 s between threads. Try again in 5 s.', { waitSeconds: 5 }],
  ['This board takes 9 new threads an hour, and has had that many. Try again in 12 minutes.', { waitSeconds: 720 }],
  ['Too many wrong answers. Try again in an hour.', { waitSeconds: 3600 }],
  ['Too many failed attempts. Try again later.', { waitSeconds: 900 }],
  ['Try again in 0 s.', { waitSeconds: 1 }],
  ['Try again in 25 hours.', undefined],
  ['Wrong answer.', undefined],
  ['The board gave no reason. Try again later.', undefined],
  ['This board has had the same text within the last 5 minutes. Write something else.', undefined],
])('reads “%s”', (reason, expected) => {
  expect(cooldownOf(reason)).toEqual(expected);
});
