import { useEffect, useId, useLayoutEffect, useRef, useState, type ComponentProps, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { counted } from '#shared/model/counted';
import type { Post } from '#shared/model/post';
import type { Thread } from '#shared/model/thread';
import { formatMinute } from '../controls/wording';
import { Preview } from '../media/preview';
import { shownPosts } from '../post/shown-posts';
import { PostExcerpt } from './post-excerpt';

/** How long the pointer or the focus must rest on a card, so that passing over it shows nothing. */
const REST_MS = 400;
const GAP = 8;

type Previewed = Thread & { lastReplies?: Post[] };

/** Puts the popup beside the card if there is room, or else on the roomier of above and below. Never over the card. */
function place(popup: HTMLElement, card: DOMRect): void {
  const width = popup.offsetWidth;
  const side = [card.right + GAP, card.left - GAP - width].find((x) => x >= GAP && x + width + GAP <= innerWidth);
  const [above, below] = [card.top, innerHeight - card.bottom];
  const room = side === undefined ? Math.max(above, below) : innerHeight;
  popup.style.maxHeight = `${room - 2 * GAP}px`;
  const height = popup.offsetHeight;
  const top = side !== undefined ? card.top : above > below ? card.top - GAP - height : card.bottom + GAP;
  const within = (at: number, last: number): string => `${Math.max(GAP, Math.min(at, last - GAP))}px`;
  popup.style.left = within(side ?? card.right - width, innerWidth - width);
  popup.style.top = within(top, innerHeight - height);
}

/** Shows a thread's last replies while the pointer or the keyboard's focus rests on the link that gets `trigger`. */
export function useLastReplies(thread: Previewed): { trigger: ComponentProps<'a'>; popup: ReactNode } {
  const id = useId();
  const [card, setCard] = useState<HTMLElement>();
  const [rested, setRested] = useState(false);

  useEffect(() => {
    if (!card) return undefined;
    const timer = setTimeout(() => setRested(true), REST_MS);
    const listening = new AbortController();
    // Closing on these also keeps the pointer's popup and the keyboard's from showing at once.
    const close = (): void => setCard(undefined);
    const options = { capture: true, signal: listening.signal };
    for (const type of ['keydown', 'pointerdown', 'wheel']) addEventListener(type, close, options);
    addEventListener(
      'pointermove',
      ({ target }) => target instanceof Node && !card.contains(target) && close(),
      options,
    );
    return () => {
      clearTimeout(timer);
      listening.abort();
      setRested(false);
    };
  }, [card]);

  const replies = card && rested ? repliesToShow(thread) : [];
  return {
    trigger: {
      'aria-describedby': replies.length > 0 ? id : undefined,
      // Not on entering: the keys scroll cards under a pointer that is at rest.
      onPointerMove: ({ currentTarget, pointerType }) => pointerType === 'mouse' && setCard(currentTarget),
      onPointerLeave: () => setCard(undefined),
      onFocus: ({ currentTarget }) => currentTarget.matches(':focus-visible') && setCard(currentTarget),
      onBlur: () => setCard(undefined),
    },
    popup: card && replies.length > 0 && <Popup id={id} card={card} replies={replies} total={thread.replyCount} />,
  };
}

function repliesToShow({ op, lastReplies = [] }: Previewed): Post[] {
  return shownPosts([op, ...lastReplies])
    .slice(1)
    .flatMap(({ post, hiddenBy }) => (hiddenBy || post.removal || post.hidden?.includes('post') ? [] : post));
}

interface PopupProps {
  id: string;
  card: HTMLElement;
  replies: Post[];
  total: number;
}

function Popup({ id, card, replies, total }: PopupProps): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const follow = (): void => {
      if (ref.current) place(ref.current, card.getBoundingClientRect());
    };
    follow();
    addEventListener('scroll', follow, true);
    addEventListener('resize', follow);
    return () => {
      removeEventListener('scroll', follow, true);
      removeEventListener('resize', follow);
    };
  });
  return createPortal(
    <div ref={ref} id={id} className="last-replies" role="tooltip">
      <p className="hint">
        {total > replies.length && `Last ${replies.length} of `}
        {counted(Math.max(total, replies.length), 'reply', 'replies')}
      </p>
      <ol>
        {replies.map((post) => (
          <li key={post.id}>
            {post.files[0] && <Preview file={post.files[0]} />}
            <div>
              <p className="last-reply-header">
                <bdi className="post-name clipped">{post.name?.trim() || 'Anonymous'}</bdi>
                {post.own && '(You)'}
                <time>{formatMinute(post.timestamp)}</time>
                {post.number !== undefined && `No.${post.number}`}
              </p>
              <PostExcerpt post={post} />
            </div>
          </li>
        ))}
      </ol>
    </div>,
    document.body,
  );
}
