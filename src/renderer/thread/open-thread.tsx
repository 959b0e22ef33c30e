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
import { PictureGrid } from './picture-grid';
import { ScrollMarks } from './scroll-marks';
import { ThreadPosts } from './thread-posts';
import { TreeContext, useTreeFacts } from './tree-row';
import { useArrangement } from './use-arrangement';
import { usePlace } from './use-place';
import type { Choose } from './use-thread';
import { ViewSwitch } from './view-switch';

interface OpenThreadProps {
  threadRef: ThreadRef;
  thread: Thread;
  view: ThreadOpening;
  choose: Choose;
  header: ReactNode;
  end: ReactNode;
}

/** A thread's posts, with its toolbar buttons, find bar, scroll marks and count of new replies. */
export function OpenThread({ threadRef, thread, view, choose, header, end }: OpenThreadProps): ReactNode {
  const shown = useMemo(() => shownPosts(view.posts), [view.posts]);
  const { name, rows, all } = useArrangement(view, shown, choose);
  const visible = useMemo(() => all.flatMap(({ post, hiddenBy }) => (hiddenBy === undefined ? post : [])), [all]);
  const onPage = useMemo(() => rows.map(({ post }) => post), [rows]);
  const place = usePlace(threadRef, view, onPage, all.length - visible.length);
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
  const tree = useTreeFacts(unread, news, line, thread.complete && !view.omitted ? choose : undefined);
  /** Of these posts the one that is highest on the page, or else one in a collapsed branch. */
  function firstOf(ids: Iterable<string>): string | undefined {
    const wanted = new Set(ids);
    return onPage.find(({ id }) => wanted.has(id))?.id ?? [...wanted][0];
  }
  function goTo(id: string | undefined): void {
    releaseHeldPosts();
    if (id) goToPost(threadRef, id);
    else showToast('You have read every post.');
  }

  useCommand('firstUnread', () => goTo(firstOf(unread.filter((id) => counted.has(id))) ?? line));
  useCommand('markUnread', () => markUnread(threadRef, selectedPostInSight()));
  useCommand('markRead', () => markRead(threadRef));
  useCommand('nextReplyToMe', () => goToNextReply(threadRef, all));
  useCommand('watch', () => setWatched(threadRef, !isWatched));
  useCommand('save', () => (thread.saved ? showToast('This thread is saved already.') : saveThread(threadRef)));

  return (
    <>
      <PageTools>
        <WatchButton threadRef={threadRef} />
        <CommandButton command="find" icon="search" label="Find in thread" />
        <ViewSwitch chosen={name} choose={choose} />
        <MediaTools posts={() => visible.map((post) => ({ post, threadRef }))} canExpand={name !== 'pictures'} />
      </PageTools>
      <div className="thread-overlay">
        {!view.omitted && name !== 'pictures' && <ScrollMarks threadRef={threadRef} shown={rows} />}
        <FindBar posts={visible} />
      </div>
      {header}
      <div className="posts">
        {name === 'pictures' ? (
          <PictureGrid threadRef={threadRef} posts={visible} anchor={view.anchor} />
        ) : (
          <TreeContext value={tree}>
            <ThreadPosts
              key={name}
              threadRef={threadRef}
              thread={thread}
              view={view}
              shown={rows}
              line={name === 'tree' && line ? firstOf([line, ...tree.fresh]) : line}
            />
          </TreeContext>
        )}
        {!view.omitted && end}
      </div>
      <NewReplies count={news.length} onGo={() => goTo(firstOf(news))} />
    </>
  );
}
