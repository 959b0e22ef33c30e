import type { StoringRules } from '../../../src/main/peer/pkc';

/** For a board that has only pkc-js's checks and the hard limits. */
export const NO_RULES: StoringRules = {
  findBar: () => undefined,
  inspect: async () => undefined,
  findHold: () => undefined,
  findFault: () => undefined,
  onStored: () => undefined,
  answer: async () => ({}),
};
