import { z } from 'zod';
import { boardRefSchema } from '#shared/model/refs';
import { LIBRARY_SORTS } from '#shared/model/saved';
import { THREAD_STATES, type ThreadState } from '#shared/model/thread';
import { useViewState } from '../navigation/view-state';

const filtersSchema = z.object({
  words: z.string(),
  board: boardRefSchema.optional(),
  state: z.enum(THREAD_STATES).optional(),
  sort: z.enum(LIBRARY_SORTS),
  /** A day as a date input gives it (`2026-12-31`), or empty. */
  since: z.string(),
  until: z.string(),
});
type LibraryFilters = z.infer<typeof filtersSchema>;

const UNFILTERED: LibraryFilters = { words: '', sort: 'saved', since: '', until: '' };

export function useFilters(): [LibraryFilters, (change: Partial<LibraryFilters>) => void] {
  const [filters, set] = useViewState('filters', filtersSchema, UNFILTERED);
  return [filters, (change) => set({ ...filters, ...change })];
}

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
