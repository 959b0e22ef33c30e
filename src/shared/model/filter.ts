import { z } from 'zod';
import { LIMITS } from './limits';
import { boardRefSchema } from './refs';

/** `file` is a SHA-256, and `post` the id of one post or thread. */
export const FILTER_KINDS = ['word', 'regex', 'name', 'trip', 'id', 'file', 'post'] as const;
export const FILTER_ACTIONS = ['hide', 'highlight', 'watch', 'show'] as const;

export const filterRuleSchema = z.object({
  kind: z.enum(FILTER_KINDS),
  value: z
    .string()
    .trim()
    .min(1, 'Say what the filter looks for.')
    .max(LIMITS.filterCharacters, `A filter has at most ${LIMITS.filterCharacters} characters.`),
  /** `watch` looks only at opening posts. `show` spares a post from the filters that would hide it. */
  action: z.enum(FILTER_ACTIONS),
  /** Absent if the filter applies to every board. */
  board: boardRefSchema.optional(),
  /** Also hide the replies to a post that the filter hides. */
  withReplies: z.boolean(),
  enabled: z.boolean(),
  /** Shown in place of a value that means nothing to people, such as a hash. */
  label: z.string().max(300).optional(),
});

export type FilterRule = z.infer<typeof filterRuleSchema>;
export type FilterKind = FilterRule['kind'];
export type FilterAction = FilterRule['action'];

export const FILTER_NAMES: Record<FilterKind, string> = {
  word: 'word',
  regex: 'regular expression',
  name: 'name',
  trip: 'tripcode',
  id: 'poster ID',
  file: 'file hash',
  post: 'post',
};

export interface Filter extends FilterRule {
  id: number;
  /** Why the filter was switched off, if not by the user. */
  fault?: string;
}

/** A filter that was asked for with one click. */
export interface EnsuredFilter extends Filter {
  /** The filter as it was, if the user had it already. */
  before?: Filter;
}

/** The outcome of applying the filters to a post. */
export interface FilterVerdict {
  action: 'hide' | 'highlight';
  /** Names the filter, as in “hidden by …”. */
  by: string;
  withReplies?: true;
}
