import type { Removal } from './post';

export const REMOVAL_WORDING: Record<Removal['by'], string> = {
  author: 'deleted by its author',
  moderator: 'removed by a moderator',
  unknown: 'taken off the board',
};
