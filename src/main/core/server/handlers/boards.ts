import type { ApiEvent } from '#shared/api/events';
import { checkBoardKey } from '#shared/links/fivechan-ids';
import { formatBoard } from '#shared/links/place';
import type { Board } from '#shared/model/board';
import { FiveleafError } from '#shared/model/errors';
import { boardOf, targetKey, type BoardRef } from '#shared/model/refs';
import type { Emitter } from '#common/async/emitter';
import type { SampleBoardParts } from '../../hosting/sample-board/create';
import type { ReachJudge } from '../../hosting/reach-judge';
import type { SeededBoards } from '../../hosting/seeded-boards';
import type { MediaLoader } from '../../media/media-loader';
import { readQueue } from '../../moderation/published-posts';
import type { Filters } from '../../reading/filters/filters';
import { subscribe, subscribedBoards, unsubscribe } from '../../sites/subscriptions';
import type { HandlersOf } from '../sessions';

const MOST_COMBINED = 300;

export interface BoardHandlerParts extends SampleBoardParts {
  events: Emitter<ApiEvent>;
  media: MediaLoader;
  filters: Filters;
  seeded: SeededBoards;
  judge: ReachJudge;
}

export function boardHandlers(parts: BoardHandlerParts): HandlersOf<'board' | 'boards' | 'subscriptions' | 'seed'> {
  const { store, sites, hosted, seeded, judge, events, filters } = parts;

  function describe(ref: BoardRef): Board {
    const stored = store.boards.get(ref);
    return {
      ...boardOf(ref),
      details: stored?.details,
      readAt: stored?.readAt,
      reach: sites.of(ref).reach(ref.board),
      hosting: stored && hosted.hosting(stored),
      seeding: stored && seeded.seeding(stored),
      reachability: stored && judge.verdict(stored),
      role: stored?.details?.staff?.[store.identities.onStaff(stored.details.staff).address],
      source: sites.of(ref).source,
      code: store.directory.codeOf(ref.board),
      subscribed: store.directory.subscriptions().some(({ key }) => key === formatBoard(ref)),
    };
  }

  return {
    'boards.list': () => store.boards.list().map(describe),
    'board.describe': describe,
    'board.get': (ref) => ({ board: describe(ref), threads: filters.judgeThreads(ref, store.threads.listed(ref)) }),
    'board.refresh': async (ref) => {
      await sites.of(ref).refresh(ref);
      return null;
    },
    'board.archive': async (ref) => (await sites.of(ref).listArchive?.(ref)) ?? [],
    'board.queue': async (ref) =>
      (await readQueue(parts, ref)).reverse().map(({ post, thread, reason }) => ({
        post,
        isReply: !!thread,
        threadTitle: thread?.title || undefined,
        reason,
      })),
    'board.create': (board) => hosted.create(board),
    // The sample board is loaded on demand, because its pictures would slow every start.
    'board.createSample': async () => (await import('../../hosting/sample-board/create')).createSampleBoard(parts),
    'board.setKeepFiles': ({ keepFiles, ...ref }) => {
      hosted.setKeepFiles(ref, keepFiles);
      return null;
    },
    'board.followers': ({ board }) => parts.peer.call('countFollowers', { board: checkBoardKey(board) }),
    'seed.set': ({ seeded: isSeeded, ...ref }) => seeded.set(ref, isSeeded).then(() => null),
    'subscriptions.list': () =>
      subscribedBoards(store).map(({ address, ref }) => ({ address, board: ref && describe(ref) })),
    'subscriptions.threads': () =>
      [...new Map(subscribedBoards(store).flatMap(({ ref }) => (ref ? [[targetKey(ref), ref]] : []))).values()]
        .flatMap((board) =>
          filters.judgeThreads(board, store.threads.catalog(board)).map((thread) => ({ board, thread })),
        )
        .filter(({ thread }) => !thread.archived && !thread.pinned && thread.op.verdict?.action !== 'hide')
        .sort((a, b) => b.thread.bumpedAt - a.thread.bumpedAt)
        .slice(0, MOST_COMBINED),
    'subscriptions.set': ({ address, subscribed }) => {
      (subscribed ? subscribe : unsubscribe)(store, address);
      events.emit({ type: 'boards' });
      return null;
    },
    'board.forget': (ref) => {
      if (store.boards.get(ref)?.hosted) throw new FiveleafError('refused', 'A board that you host stays on the list.');
      if (store.boards.get(ref)?.seeded) throw new FiveleafError('refused', 'Stop seeding the board first.');
      if (store.boards.setListed(ref, false)) events.emit({ type: 'boards' });
      return null;
    },
  };
}
