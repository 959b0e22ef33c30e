import { useMemo, type ReactNode } from 'react';
import type { ThreadRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import type { ThreadOpening } from '#shared/model/watching';
import { CommandButton } from '../commands/command-button';
import { useCommand } from '../commands/registry';
import { showToast } from '../controls/toasts';
import { PageTools } from '../frame/page-tools';
import { MediaTools } from '../media/media-tools';
import { goToPost } from '../post/highlight';
import { shownPosts } from '../post/shown-posts';
import { selectedPostInSight } from '../post/step-through';
import { saveThread } from '../saving/save-thread';
import { markRead, markUnread, releaseHeldPosts } from '../watching/read-marks';
import { WatchButton } from '../watching/watch-button';
import { setWatched, useIsWatched } from '../watching/watched';
import { FindBar } from './find-bar';
import { NewReplies } from './new-replies';
import { goToNextReply } from './next-reply';
import { ScrollMarks } from './scroll-marks';
import { ThreadPosts } from './thread-posts';
import { usePlace } from './use-place';

interface OpenThreadProps {
  threadRef: ThreadRef;
  thread: Thread;
  view: ThreadOpening;
  header: ReactNode;
  end: ReactNode;
}

/** A thread's posts, with its toolbar buttons, find bar, scroll marks and count of new replies. */
export function OpenThread({ threadRef, thread, view, header, end }: OpenThreadProps): ReactNode {
  const shown = useMemo(() => shownPosts(view.posts), [view.posts]);
  const visible = useMemo(() => shown.flatMap(({ post, hiddenBy }) => (hiddenBy === undefined ? post : [])), [shown]);
  const place = usePlace(threadRef, view, shown.length - visible.length);
  const isWatched = useIsWatched(threadRef);

  const { unread = [], line } = place ?? {};
  const counted = useMemo(
    () => new Set(visible.flatMap(({ id, own, removal }) => (own || removal ? [] : id))),
    [visible],
  );
  const sinceLine = useMemo(() => {
    const ids = view.posts.map(({ id }) => id);
    return new Set(line === undefined ? [] : ids.slice(ids.indexOf(line)));
  }, [view.posts, line]);
  const news = unread.filter((id) => sinceLine.has(id) && counted.has(id));
  function goTo(id: string | undefined): void {
    releaseHeldPosts();
    if (id) goToPost(threadRef, id);
    else showToast('You have read every post.');
  }

  useCommand('firstUnread', () => goTo(unread.find((id) => counted.has(id)) ?? line));
  useCommand('markUnread', () => markUnread(threadRef, selectedPostInSight()));
  useCommand('markRead', () => markRead(threadRef));
  useCommand('nextReplyToMe', () => goToNextReply(threadRef, shown));
  useCommand('watch', () => setWatched(threadRef, !isWatched));
  useCommand('save', () => (thread.saved ? showToast('This thread is saved already.') : saveThread(threadRef)));

  return (
    <>
      <PageTools>
        <WatchButton threadRef={threadRef} />
        <CommandButton command="find" icon="search" label="Find in thread" />
        <MediaTools posts={() => visible.map((post) => ({ post, threadRef }))} canExpand />
      </PageTools>
      <div className="thread-overlay">
        {!view.omitted && <ScrollMarks threadRef={threadRef} shown={shown} />}
        <FindBar posts={visible} />
      </div>
      {header}
      <div className="posts">
        <ThreadPosts threadRef={threadRef} thread={thread} view={view} shown={shown} line={line} />
        {!view.omitted && end}
      </div>
      <NewReplies count={news.length} onGo={() => goTo(news[0])} />
    </>
  );
}
