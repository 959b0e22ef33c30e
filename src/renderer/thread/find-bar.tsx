import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { z } from 'zod';
import { counted } from '#shared/model/counted';
import type { Post } from '#shared/model/post';
import { useCommand } from '../commands/registry';
import { IconButton } from '../controls/icon';
import { focusPage, pageElement } from '../frame/page';
import { go, markJump, useRouter } from '../navigation/router';
import { activeTab } from '../navigation/tabs';
import { useViewState } from '../navigation/view-state';
import { postsInSight } from '../post/anchor';
import { showPost, useHighlight } from '../post/highlight';
import { colourMatches, holdsText } from './find-matches';

/** Present while the bar is open. `entry` is the place in the tab's history that this search has added, if any. */
const findSchema = z.object({ typed: z.string(), entry: z.int().optional() }).optional();

const placeInHistory = (): number => activeTab(useRouter.getState().tabs).at;

function idsInSight(): string[] {
  const page = pageElement();
  return page ? postsInSight(page).map(({ postId }) => postId) : [];
}

/** The index of the first match at or after the post `from`, wrapping around. */
function firstFrom(from: string | undefined, posts: readonly Post[], matches: readonly Post[]): number {
  const start = posts.findIndex(({ id }) => id === from);
  const ahead = new Set(posts.slice(Math.max(start, 0)));
  const index = matches.findIndex((match) => ahead.has(match));
  return Math.max(index, 0);
}

/** Searches every post of the thread. The browser's own search would find only those that are drawn. */
export function FindBar({ posts }: { posts: readonly Post[] }): ReactNode {
  const [search, setSearch] = useViewState('find', findSchema, undefined);
  const { typed = '', entry } = search ?? {};
  const input = useRef<HTMLInputElement>(null);
  const lastTyped = useRef('');
  /** The post at the top of the view when the search began. */
  const start = useRef<string>(undefined);
  const current = useHighlight((state) => (search ? state.postId : undefined));
  const find = (text: string): Post[] => (text.trim() ? posts.filter((post) => holdsText(post, text.trim())) : []);
  const topPost = (): string | undefined => idsInSight().find((id) => posts.some((post) => post.id === id));

  useCommand('find', () => {
    if (document.activeElement !== input.current) {
      start.current = topPost();
      flushSync(() => setSearch({ typed: search ? typed : lastTyped.current }));
    }
    input.current?.focus();
    input.current?.select();
  });

  useEffect(() => {
    const root = pageElement()?.querySelector('.posts');
    return root && typed.trim() ? colourMatches(root, typed.trim()) : undefined;
  }, [typed]);

  // Escape in the thread closes the bar and moves nothing, since the reader has gone on from the match.
  const isOpen = search !== undefined;
  useEffect(() => {
    const page = isOpen ? pageElement() : null;
    const closeOnEscape = ({ key, target }: globalThis.KeyboardEvent): void => {
      if (key === 'Escape' && target instanceof Element && !target.closest('.find-bar, dialog, [role=menu]'))
        setSearch(undefined);
    };
    page?.addEventListener('keydown', closeOnEscape);
    return () => page?.removeEventListener('keydown', closeOnEscape);
  }, [isOpen, setSearch]);

  if (!search) return null;
  const found = find(typed);
  const hasJumped = (): boolean => entry === placeInHistory();
  const at = found.findIndex(({ id }) => id === current);

  /** A search takes one history entry, however many matches it visits. The entry before it has no find bar. */
  function show(text: string, post: Post | undefined): void {
    lastTyped.current = text;
    if (!post) return setSearch({ typed: text, entry });
    if (!hasJumped()) {
      setSearch(undefined);
      markJump();
    }
    setSearch({ typed: text, entry: placeInHistory() });
    showPost(post.id, true);
  }

  function move(steps: number): void {
    // A reader who has scrolled away from the match goes on from where they are.
    const isAtMatch = at >= 0 && idsInSight().includes(current ?? '');
    const index = isAtMatch ? at + steps : firstFrom(topPost(), posts, found) + Math.min(steps, 0);
    show(typed, found.at(index % found.length));
  }

  function type(text: string): void {
    const matches = find(text);
    const stays = hasJumped() ? matches.find(({ id }) => id === current) : undefined;
    show(text, stays ?? matches[firstFrom(start.current ?? topPost(), posts, matches)]);
  }

  function close(): void {
    setSearch(undefined);
    focusPage();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || event.nativeEvent.isComposing) return;
    if (hasJumped()) go(-1);
    else close();
  }

  return (
    <div className="find-bar" role="search" onKeyDown={onKeyDown}>
      <input
        ref={input}
        aria-label="Find in thread"
        placeholder="Find in thread"
        title="Escape returns to where you were"
        spellCheck={false}
        maxLength={500}
        value={typed}
        onChange={({ target }) => type(target.value)}
        onKeyDown={({ key, shiftKey, nativeEvent }) =>
          key === 'Enter' && !nativeEvent.isComposing && move(shiftKey ? -1 : 1)
        }
      />
      <span className="hint" role="status">
        {typed.trim() &&
          (found.length === 0 ? 'No post' : `${at < 0 ? '' : `${at + 1} of `}${counted(found.length, 'post')}`)}
      </span>
      <IconButton
        icon="up"
        label="Previous match"
        shortcut="Shift+Enter"
        disabled={found.length === 0}
        onClick={() => move(-1)}
      />
      <IconButton
        icon="down"
        label="Next match"
        shortcut="Enter"
        disabled={found.length === 0}
        onClick={() => move(1)}
      />
      <IconButton icon="close" label="Close and stay here" onClick={close} />
    </div>
  );
}
