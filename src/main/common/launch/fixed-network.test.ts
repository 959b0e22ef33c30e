import { expect, it } from 'vitest';
import { fixedNetwork } from './fixed-network';

it('is local unless told otherwise, and does not guess', () => {
  expect(fixedNetwork({})).toBeUndefined();
  expect(fixedNetwork({ FIVELEAF_NETWORK: 'public' })).toBe('public');
  expect(() => fixedNetwork({ FIVELEAF_NETWORK: 'locale' })).toThrow('“local” or “public”');
});
