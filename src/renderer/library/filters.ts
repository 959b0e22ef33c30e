import { create } from 'zustand';
import type { BoardRef } from '#shared/model/refs';
import type { LibrarySort } from '#shared/model/saved';
import type { ThreadState } from '#shared/model/thread';

export interface LibraryFilters {
  words: string;
  board?: BoardRef;
  state?: ThreadState;
  sort: LibrarySort;
  /** A day as a date input gives it (`2026-12-31`), or empty. */
  since: string;
  until: string;
}

/** The filters live outside the view, so that going back from a search hit restores the search. */
export const useFilters = create<LibraryFilters>(() => ({ words: '', sort: 'saved', since: '', until: '' }));

export const STATE_WORDING: Record<ThreadState, string> = {
  live: 'Live',
  archived: 'Archived',
  gone: 'Gone',
  unreachable: 'Unreachable',
};

/** Unix seconds for that time of a day, by the local clock. */
export function secondsAt(day: string, time: string): number | undefined {
  const seconds = new Date(`${day}T${time}`).getTime() / 1000;
  return Number.isNaN(seconds) ? undefined : seconds;
}
