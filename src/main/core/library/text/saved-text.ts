import type { PlainPost, TextChoice } from '#shared/model/plain-text';
import type { ThreadRef } from '#shared/model/refs';
import { savedIdOf } from '../parts';
import type { Filters } from '../../reading/filters/filters';
import { unhiddenPosts } from '../../reading/filters/unhidden';
import type { Store } from '../../store/store';
import { plainText } from './plain-text';

/** The posts of a saved thread that are not hidden, and have any of the chosen text. */
export function savedText(store: Store, filters: Filters, ref: ThreadRef, choice: TextChoice): PlainPost[] {
  savedIdOf(store, ref);
  return unhiddenPosts(filters, ref, store.threads.view(ref).posts)
    .map((post) => ({ id: post.id, number: post.number ?? null, text: plainText(post, choice) }))
    .filter(({ text }) => text !== '');
}
