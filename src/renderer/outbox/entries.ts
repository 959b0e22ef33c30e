import { create } from 'zustand';
import { sameDraft, type Draft } from '#shared/model/draft';
import { isUnderway, type OutboxEntry } from '#shared/model/outbox';
import { sameTarget, type Target } from '#shared/model/refs';

const CLAIMS_KEY = 'outbox-claims';

interface OutboxState {
  /** Everything that is not yet accepted, whichever window or command sent it. */
  entries: OutboxEntry[];
  /** The keys of the entries that this page started, and whose challenges it must answer. */
  claims: string[];
}

// Claims are kept in session storage, which belongs to one browser tab and survives its reloads.
export const useOutbox = create<OutboxState>(() => ({
  entries: [],
  claims: JSON.parse(sessionStorage.getItem(CLAIMS_KEY) ?? '[]') as string[],
}));

export function setClaims(claims: string[]): void {
  sessionStorage.setItem(CLAIMS_KEY, JSON.stringify(claims));
  useOutbox.setState({ claims });
}

export function isBeingSent(entries: readonly OutboxEntry[], to: Target, draft: Draft): boolean {
  return entries.some(
    ({ target, action, status }) =>
      isUnderway(status) && sameTarget(target, to) && action.kind === 'post' && sameDraft(action.draft, draft),
  );
}
