import type { PostRules } from '#shared/model/board';
import { messageOf } from '#shared/model/errors';
import type { Target } from '#shared/model/refs';
import { findDraftFault } from '#shared/posting/check-draft';
import { call } from '../connection/core';
import { send } from '../outbox/outbox';
import { draftState } from './drafts';
import { mustChooseFileHost } from './file-host-field';
import { panelOf, updatePanel } from './panel';

/** Checks the draft and hands it to the outbox, or shows why not. The draft stays until the board has taken it. */
export async function postDraft(target: Target, rules: PostRules | undefined): Promise<void> {
  const { draft } = draftState(target);
  const fault = panelOf(target).upload
    ? 'The file is still being attached. Post when it shows.'
    : findDraftFault(draft, target.thread !== undefined, rules);
  updatePanel(target, { fault });
  if (fault) return;
  if (draft.file && mustChooseFileHost())
    return updatePanel(target, { afterFileHost: () => void postDraft(target, rules) });
  try {
    await send(call('outbox.post', { target, draft: { ...draft, staffLabel: draft.staffLabel ?? false } }));
  } catch (error) {
    updatePanel(target, { fault: messageOf(error) });
  }
}
