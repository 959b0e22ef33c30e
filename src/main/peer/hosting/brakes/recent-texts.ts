import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { SentComment, SentEdit } from '../../wire/request';
import { plainly } from './blocklists';

/** Honest posters repeat shorter texts, such as "thanks". */
const FEWEST_CHARACTERS = 20;
const MOST_TEXTS = 20_000;

/** Quotes, spacing and punctuation are what a spammer's script varies first. */
function keyOf({ title, content = '' }: SentComment | SentEdit): string | undefined {
  const text = plainly(`${typeof title === 'string' ? title : ''} ${content}`).replace(/>>\d+|[\s\p{P}]/gu, '');
  return text.length < FEWEST_CHARACTERS ? undefined : hash('sha256', text, 'base64');
}

/** The texts that a board has taken since it started. */
export class RecentTexts {
  readonly #posts = new LRUCache<string, { id: string; at: number }>({ max: MOST_TEXTS });

  add(comment: SentComment | SentEdit, id: string): void {
    const key = keyOf(comment);
    if (key) this.#posts.set(key, { id, at: performance.now() });
  }

  /** The id of a post with the same text from the last minutes. */
  find(comment: SentComment | SentEdit, minutes: number): string | undefined {
    const earlier = this.#posts.get(keyOf(comment) ?? '');
    return earlier && performance.now() - earlier.at < minutes * 60_000 ? earlier.id : undefined;
  }
}
