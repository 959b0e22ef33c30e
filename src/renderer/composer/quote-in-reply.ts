import { isSiteId } from '#shared/links/site-address';
import { quoteTokens } from '#shared/markup/quote-tokens';
import type { ThreadRef } from '#shared/model/refs';
import { selectedTokens } from '../markup/selected-tokens';
import { placeOf } from '../navigation/route';
import { navigate } from '../navigation/router';
import { openOnSite } from '../sites/open-on-site';
import { draftState } from './drafts';
import { editForm, formContent } from './form-content';
import { openComposer, panelOf } from './panel';

/** Writes a quote of the post into the thread's reply at the caret, with the selected text as greentext. */
export function quoteInReply(thread: ThreadRef, number: number): void {
  if (isSiteId(thread.site)) return openOnSite(thread, String(number));
  const lines = [`>>${number}`, ...quoteTokens(selectedTokens())];
  navigate(placeOf(thread));
  const { draft } = formContent(thread);
  const { loaded } = draftState(thread);
  const before = draft.text.slice(0, panelOf(thread).caret);
  const head = `${before}${before === '' || before.endsWith('\n') ? '' : '\n'}${lines.join('\n')}\n`;
  editForm(thread, { text: head + draft.text.slice(before.length) });
  openComposer(thread, loaded ? head.length : undefined);
}
