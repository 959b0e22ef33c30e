import { create } from 'zustand';
import type { BoardRef } from '#shared/model/refs';
import type { LibrarySort } from '#shared/model/saved';
import type { ThreadState } from '#shared/model/thread';

export interface Filters {
  words: string;
  board?: BoardRef;
  state?: ThreadState;
  sort: LibrarySort;
  /** As a date field has them, or empty. */
  since: string;
  until: string;
}

/** Outside the view, so that going back from a hit finds the search as it was. */
export const useFilters = create<Filters>(() => ({ words: '', sort: 'saved', since: '', until: '' }));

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
