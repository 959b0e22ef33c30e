import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';
import type { Post } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';
import type { Anchor, ThreadOpening } from '#shared/model/watching';
import { call, reportUnlessDisconnected } from '../connection/core';
import { pageElement } from '../frame/page';
import { useIsAllExpanded } from '../media/expansion';
import { notePosition, whenLeaving } from '../navigation/router';
import { isHeldUnread, useReadMarks } from '../watching/read-marks';
import { anchorOf, postsInSight, scrollToAnchor } from '../post/anchor';
import { useHighlight } from '../post/highlight';

const LOOK_MS = 120;
/** A post counts as read once all but this many pixels of it have been in view. */
const SLACK = 16;

interface Place {
  /** The ids of the unread posts, in the thread's order. */
  unread: string[];
  /**
   * The post that the unread line stands over: the first new one since the last visit, or since the reader reached the
   * end.
   */
  line?: string;
  /** Whether the thread had all its replies when `line` was worked out. */
  wasComplete?: boolean;
  /** The `turn` of `useReadMarks` when `line` was worked out. */
  turn: number;
}

function lastSeenIn(page: HTMLElement): string | undefined {
  // Seeing a post's picture is not reading it.
  if (page.querySelector('.picture-grid')) return undefined;
  const { bottom } = page.getBoundingClientRect();
  return postsInSight(page).findLast(({ box }) => box.bottom - SLACK <= bottom)?.postId;
}

function withUnread(
  last: Place | undefined,
  ids: string[],
  posts: readonly Post[],
  isComplete: boolean,
  turn: number,
): Place {
  const unseen = new Set(ids);
  const unread = posts.filter(({ id }) => unseen.has(id));
  const first = unread.find(({ own, removal }) => !own && !removal)?.id;
  // Replies that arrive while a thread is first being fetched get no unread line.
  const isNews = last ? last.wasComplete && !last.unread.includes(first ?? '') : unread.length < posts.length;
  const keepsLine = last?.line !== undefined && last.unread.length > 0;
  return {
    unread: unread.map(({ id }) => id),
    line: last && last.turn !== turn ? first : isNews && !keepsLine ? (first ?? last?.line) : last?.line,
    wasComplete: isComplete,
    turn,
  };
}

/** Restores the reader's scroll position, and from then on tells the core that position and which posts were seen. */
export function usePlace(
  { site, board, thread }: ThreadRef,
  view: ThreadOpening,
  /** The posts from the top of the page down. */
  onPage: readonly Post[],
  hiddenCount: number,
): Place | undefined {
  const { posts, omitted, anchor } = view;
  const isComplete = view.thread?.complete ?? false;
  const [place, setPlace] = useState<Place>();
  const turn = useReadMarks((marks) => marks.turn);

  /**
   * `anchor` is the top of the view at the last `look`. `from` is the post from which the reader has scrolled without a
   * jump.
   */
  const last = useRef<{ anchor?: Anchor; from?: string }>({});
  const isAllExpanded = useIsAllExpanded();
  const landing = useHighlight((state) => state.landing);

  // Expanding or hiding changes the height of the post that the browser anchors to, so the position is restored here.
  useLayoutEffect(() => void scrollToAnchor(pageElement(), last.current.anchor), [isAllExpanded, hiddenCount]);
  useLayoutEffect(() => {
    const { wanted, postId } = useHighlight.getState();
    if (wanted || (postId !== undefined && !landing)) return;
    // The opening's anchor names a neighbour if the entry's own post has been purged.
    const reached = [landing, anchor].find((each) => scrollToAnchor(pageElement(), each));
    // Set now, because the reader may scroll on before the first `look`.
    last.current = { from: reached?.postId ?? thread };
  }, [anchor, landing, thread]);

  useEffect(
    () =>
      useHighlight.subscribe(({ wanted, postId }, before) => {
        // `from` restarts at a jump's target, because the reader may scroll on before the next `look`.
        if (wanted || before.wanted) last.current = { from: wanted ? undefined : postId };
      }),
    [],
  );

  useEffect(
    () => void call('place.visit', { site, board, thread }).catch(reportUnlessDisconnected),
    [site, board, thread],
  );

  useEffect(() => {
    if (omitted) return;
    call('place.unread', { site, board, thread }).then(
      (ids) => setPlace((known) => withUnread(known, ids, posts, isComplete, turn)),
      reportUnlessDisconnected,
    );
  }, [site, board, thread, posts, omitted, isComplete, turn]);

  const look = useEffectEvent((page: HTMLElement): void => {
    const [top, lastSeen] = [anchorOf(page), lastSeenIn(page)];
    if (!top) return;
    const indexOf = (postId: string | undefined): number => onPage.findIndex(({ id }) => id === postId);
    const here = { ...top, number: onPage[indexOf(top.postId)]?.number };
    const isAttended = place !== undefined && document.visibilityState === 'visible' && document.hasFocus();
    // Posts that the reader scrolls past count as read, however fast. Posts that a search or a link skips do not.
    const start = Math.min(indexOf(top.postId), ...[indexOf(last.current.from)].filter((index) => index >= 0));
    const passed = new Set(
      onPage.slice(start, indexOf(lastSeen) + 1).flatMap(({ id }) => (isHeldUnread(id) ? [] : id)),
    );
    const read = isAttended ? place.unread.filter((id) => passed.has(id)) : [];
    last.current = { anchor: here, from: isAttended ? top.postId : onPage[start]?.id };
    notePosition({ anchor: here });
    call('place.mark', { site, board, thread, read, anchor: here }).catch(reportUnlessDisconnected);
    // Only what the core was told of: a newer list of unread posts may be waiting to be rendered.
    const told = new Set(read);
    if (told.size > 0) setPlace((known) => known && { ...known, unread: known.unread.filter((id) => !told.has(id)) });
  });

  useEffect(() => {
    const page = pageElement();
    const frame = page && place?.unread.length ? requestAnimationFrame(() => look(page)) : 0;
    return () => cancelAnimationFrame(frame);
  }, [place]);

  useEffect(() => {
    const page = pageElement();
    if (!page) return undefined;
    let timer: number | undefined;
    const now = (): void => {
      clearTimeout(timer);
      timer = undefined;
      look(page);
    };
    const soon = (): void => void (timer ??= setTimeout(now, LOOK_MS));
    const listening = new AbortController();
    const options = { passive: true, signal: listening.signal };
    page.addEventListener('scroll', soon, options);
    for (const type of ['focus', 'resize', 'visibilitychange']) addEventListener(type, soon, options);
    const stay = whenLeaving(now);
    // A jump into a stretch that is not drawn yet shows its posts only after the scrolling has ended.
    const drawing = new MutationObserver(soon);
    drawing.observe(page, { childList: true, subtree: true });
    return () => {
      listening.abort();
      drawing.disconnect();
      stay();
      clearTimeout(timer);
    };
  }, []);

  return place;
}
