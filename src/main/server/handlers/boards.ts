import type { Board } from '#shared/model/board';
import { FiveleafError } from '#shared/model/errors';
import { boardOf, type BoardRef } from '#shared/model/refs';
import type { Services } from '../../core/services';
import type { HandlersOf } from '../sessions';

export function boardHandlers(services: Services): HandlersOf<'board' | 'boards'> {
  const { store, sites, hosted, events, media } = services;

  function describe(ref: BoardRef): Board {
    const stored = store.boards.get(ref);
    return {
      ...boardOf(ref),
      details: stored?.details,
      readAt: stored?.readAt,
      reach: sites.of(ref).reach(ref.board),
      hosting: stored && hosted.hosting(stored),
      role: stored?.details?.staff?.[store.identities.address],
    };
  }

  return {
    'boards.list': () => store.boards.list().map(describe),
    'board.describe': describe,
    'board.get': (ref) => ({ board: describe(ref), threads: store.threads.listed(ref) }),
    'board.refresh': async (ref) => {
      await sites.of(ref).refresh(ref);
      return null;
    },
    'board.queue': async (ref) => {
      const { site, publisher } = sites.forPosting(ref);
      await site.refresh(ref);
      return (await publisher.queue(ref.board)).map(({ post, thread }) => ({
        post: { ...post, own: false, files: post.files.map((file) => ({ ...file, id: media.offer(file.url) })) },
        isReply: thread !== undefined,
      }));
    },
    'board.create': (board) => hosted.create(board),
    // Loaded on demand: its pictures would weigh on every start.
    'board.createSample': async () => (await import('../../sample-board/create')).createSampleBoard(services),
    'board.setKeepFiles': ({ keepFiles, ...ref }) => {
      hosted.setKeepFiles(ref, keepFiles);
      return null;
    },
    'board.forget': (ref) => {
      if (store.boards.get(ref)?.hosted) throw new FiveleafError('refused', 'A board that you host stays on the list.');
      if (store.boards.setListed(ref, false)) events.emit({ type: 'boards' });
      return null;
    },
  };
}
