import { whyNotEditable } from '../../posting/edits';
import type { Outbox } from '../../posting/outbox';
import { storedThreadTitle } from '../../reading/title-of';
import type { Store } from '../../store/store';
import type { HandlersOf } from '../sessions';

export interface PostingHandlerParts {
  store: Store;
  outbox: Outbox;
}

export function postingHandlers({ store, outbox }: PostingHandlerParts): HandlersOf<'draft' | 'outbox'> {
  return {
    'draft.get': (target) => store.drafts.get(target),
    'draft.list': () =>
      store.drafts.list().map(({ target, ...rest }) => ({
        ...rest,
        target,
        threadTitle:
          target.thread === undefined ? undefined : storedThreadTitle(store, { ...target, thread: target.thread }),
      })),
    'draft.save': ({ target, draft }) => {
      store.drafts.save(target, draft);
      return null;
    },
    'outbox.list': () => outbox.list(),
    'outbox.edit': ({ postId, text, ...board }) => outbox.submit(board, { kind: 'edit', postId, text }),
    'outbox.canEdit': ({ postId, ...board }) => whyNotEditable(store, board, postId) === undefined,
    'outbox.post': ({ target, draft, fromForm }) =>
      fromForm ? outbox.postFromForm(target, draft) : outbox.post(target, draft),
    'outbox.setAside': ({ target, draft }) => {
      outbox.setAside(target, draft);
      return null;
    },
    'outbox.delete': ({ postId, ...board }) => outbox.submit(board, { kind: 'delete', postId }),
    'outbox.moderate': ({ postId, moderation, reason, days, ...board }) =>
      outbox.submit(board, { kind: 'moderate', postId, moderation, reason, days }),
    'outbox.answer': ({ key, answers }) => {
      outbox.answer(key, answers);
      return null;
    },
    'outbox.retry': ({ key }) => outbox.retry(key),
    'outbox.cancel': async ({ key }) => {
      await outbox.cancel(key);
      return null;
    },
  };
}
