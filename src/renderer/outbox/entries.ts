import { create } from 'zustand';
import type { OutboxEntry } from '#shared/model/outbox';
import { useDumps } from '../dump/dumps';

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

/** The entries but those that a dump is sending, which shows their progress and failure itself. */
export function useOwnEntries(): OutboxEntry[] {
  const dumps = useDumps((state) => state.dumps);
  return useOutbox((state) => state.entries).filter(({ key }) => !dumps.some(({ sending }) => sending === key));
}

export function claim(key: string): void {
  setClaims([...useOutbox.getState().claims, key]);
}
