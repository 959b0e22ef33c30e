import { useMemo, type ReactNode } from 'react';
import type { Place } from '#shared/links/place';
import type { Board } from '#shared/model/board';
import type { Problem } from '#shared/model/errors';
import { isFile, type Post } from '#shared/model/post';
import { boardOf } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { ArchiveOffers, CopyLinks } from '../archive-sites/archive-offers';
import { BoardHeader } from '../board/board-header';
import { OfflineNotice, UnreadBoard } from '../board/reach-messages';
import { boardTitle, problemOf } from '../board/standing';
import { Composer } from '../composer/composer';
import { useWhyClosed } from '../composer/why-closed';
import { ActionButton } from '../controls/action-button';
import { Spinner } from '../controls/icon';
import { Notice } from '../controls/notice';
import { Placeholder } from '../controls/placeholder';
import { counted } from '#shared/model/counted';
import { Page } from '../frame/page';
import { useNameInAddress } from '../frame/route-name';
import { hrefOf } from '../navigation/route';
import { SaveThreadButton } from '../saving/save-thread-button';
import { SavedNotice } from '../saving/saved-notice';
import { PostOutside } from '../sites/outside';
import { ThreadCounts } from '../watching/thread-counts';
import { OpenThread } from './open-thread';
import { threadTitle } from '#shared/markup/thread-title';
import { useRelocation } from './use-relocation';
import { useThread } from './use-thread';
import './thread.css';

export function ThreadScreen({ board, place }: { board: Board; place: Extract<Place, { view: 'thread' }> }): ReactNode {
  const ref = useMemo(() => ({ ...boardOf(place), thread: place.thread }), [place]);
  const { view, problem, refresh, choose } = useThread(ref, board.reach?.state === 'live');
  const closed = useWhyClosed(board, view?.thread);
  const retry = <ActionButton action={refresh}>Try again</ActionButton>;
  const thread = view?.thread;
  useNameInAddress(thread?.op);
  const offline = problemOf(board) !== undefined;
  useRelocation(ref, view !== undefined && !thread && (offline || problem?.code === 'not-found'));
  const canSave = thread && (thread.saved || !thread.op.removal || thread.replyCount > 0);
  const isOpen = thread && !thread.gone && !thread.archived && !thread.locked;
  const isLost = thread?.gone || offline || (!thread && board.source?.added === false);
  const header = (
    <BoardHeader
      board={board}
      place={place}
      save={canSave && <SaveThreadButton threadRef={ref} saved={thread.saved} />}
    />
  );
  return (
    <>
      {thread && !thread.saved && <OfflineNotice board={board} />}
      {board.source && isLost && <ArchiveOffers threadRef={ref} isSaved={thread?.saved === true} />}
      {thread && problem && !offline && (
        <Notice icon="warning" tone="warning" actions={retry}>
          <strong>This thread may be missing replies.</strong> {problem.message}
        </Notice>
      )}
      <Page title={thread ? threadTitle(thread.op) : boardTitle(board)}>
        {thread ? (
          <OpenThread
            threadRef={ref}
            thread={thread}
            view={view}
            choose={choose}
            header={header}
            end={
              <>
                <ThreadEnd
                  thread={thread}
                  posts={view.posts}
                  loading={!thread.complete && !thread.gone && !problem && !offline && board.source?.added !== false}
                />
                {thread.saved && <SavedNotice threadRef={ref} />}
              </>
            }
          />
        ) : (
          (view ?? problem) && (
            <>
              {header}
              <UnreadThread
                board={board}
                problem={problem}
                retry={retry}
                copies={board.source && <CopyLinks threadRef={ref} />}
              />
            </>
          )
        )}
      </Page>
      {thread && <ThreadCounts board={board} threadRef={ref} thread={thread} view={view} />}
      {board.source && isOpen && <PostOutside source={board.source} target={ref} />}
      {thread && !(thread.saved && thread.gone) && !(board.source && isOpen) && (
        <Composer target={ref} rules={board.details?.posting?.reply} closed={closed} />
      )}
    </>
  );
}

function ThreadEnd({ thread, posts, loading }: { thread: Thread; posts: Post[]; loading: boolean }): ReactNode {
  if (loading && thread.replyCount > 0) {
    return (
      <p className="thread-end">
        <Spinner />
        Fetching {counted(thread.replyCount, 'reply', 'replies')}…
      </p>
    );
  }
  if (posts.length === 1)
    return !thread.gone && thread.replyCount === 0 && <p className="thread-end">No replies yet.</p>;
  const files = posts.flatMap((post) => post.files).filter(isFile);
  return (
    <p className="thread-end">
      {counted(posts.length - 1, 'reply', 'replies')}
      {files.length > 0 && ` · ${counted(files.length, 'file')}`}
    </p>
  );
}

interface UnreadThreadProps {
  board: Board;
  problem?: Problem;
  retry: ReactNode;
  /** Links to the copies that archives may have. */
  copies: ReactNode;
}

function UnreadThread({ board, problem, retry, copies }: UnreadThreadProps): ReactNode {
  if (board.reach?.state !== 'live') return <UnreadBoard board={board} />;
  if (!problem) return <Placeholder icon="busy" title="Fetching the thread…" />;
  if (problem.code === 'not-found') {
    return (
      <Placeholder icon="search" title="There is no such thread">
        <p>{problem.message}</p>
        {copies}
        <a className="button" href={hrefOf({ view: 'catalog', ...boardOf(board) })}>
          Go to the catalog
        </a>
      </Placeholder>
    );
  }
  return (
    <Placeholder icon="warning" title="This thread cannot be read">
      <p>{problem.message}</p>
      {retry}
      {copies}
    </Placeholder>
  );
}
