import { randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { missingFields, ownSettings, readPreset } from './preset';

const { preset } = readPreset(undefined);
const pages = { posts: [{ name: 'hot' }], replies: [] };

it('adds what is missing, and sends the rest of each field back unchanged', () => {
  const settings = { challenges: [{ name: 'question', options: { answer: '42' } }], maxPendingApprovalCount: 7, pages };
  const fields = missingFields({ features: { noUpvotes: false, noAudio: true }, settings }, preset);
  expect(fields).toEqual({ features: { ...preset.boardSettings.features, noUpvotes: false, noAudio: true } });
  expect(missingFields({ ...fields, settings }, preset)).toEqual({});
});

it('replaces only the question that pkc-js gives a new board', () => {
  const challenges = [{ name: 'question', options: { answer: randomUUID() } }];
  expect(missingFields({ settings: { challenges, maxPendingApprovalCount: 7 } }, preset).settings).toEqual({
    ...preset.boardSettings.settings,
    maxPendingApprovalCount: 7,
  });
  expect(missingFields({ settings: { challenges: [], pages } }, preset).settings).toBeUndefined();
});

it('copies into a board only what it would not inherit', () => {
  const boardManagerSettings = { perPage: 15, pages: 10, enabled: { capacity: true, retention: false } };
  expect(ownSettings({ boardManagerSettings, boardSettings: {} }, { pages: 3 })).toEqual({
    pages: 10,
    enabled: { retention: false },
  });
  expect(ownSettings(preset, { pages: 3 })).toEqual({});
});
