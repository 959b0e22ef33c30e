import type { BoardDetails } from '../model/board';

/** Whether staff can ask the board for an alias. On any other board, their anon posts need a separate identity. */
export function aliasesStaff({ hostCalls, pseudonymity }: BoardDetails): boolean {
  return Boolean(hostCalls && pseudonymity);
}

export const NO_STAFF_ALIAS =
  'This board now gives its staff no alias, so it would have shown your label. Send it again to use a separate identity.';
