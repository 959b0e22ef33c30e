import { expect, test } from 'vitest';
import { splitDuration } from './durations';
import { applyEdits } from './edits';

test('edits change only what was touched, and a reset inherits again', () => {
  const saved = { perPage: 5, pages: 2, enabled: { capacity: false } };
  expect(applyEdits(saved, { pages: null, capacityOn: null, bumpLimit: '40', retentionOn: false })).toEqual({
    settings: { perPage: 5, bumpLimit: 40, enabled: { retention: false } },
    invalid: [],
  });
});

test.each(['', '0', '-1', '1.5', '1e3', 'ten', '9'.repeat(20)])('refuses “%s”', (pages) => {
  expect(applyEdits({}, { pages }).invalid).toEqual(['pages']);
});

test.each([1, 90, 5400, 86_401, 172_800])('a retention of %i s survives the form', (seconds) => {
  expect(applyEdits({}, { archivePurgeSeconds: splitDuration(seconds) }).settings.archivePurgeSeconds).toBe(seconds);
});
