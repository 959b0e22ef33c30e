import { type MouseEvent, type ReactNode } from 'react';
import type { ThreadRef } from '#shared/model/refs';
import { ArchiveMarks } from '../archive-sites/archive-marks';
import { quoteInReply } from '../composer/quote-in-reply';
import { keepUncovered } from '../composer/uncover';
import { formatTime } from '../controls/wording';
import { PostMenuButton } from '../moderation/post-menu';
import { hrefOf, placeOf } from '../navigation/route';
import { isShowing } from '../navigation/router';
import { Backlinks } from '../quotes/backlinks';
import { ThreadNews } from '../watching/thread-news';
import { postElement, showPost } from './highlight';
import { PosterMarks } from './post-marks';
import type { PostProps } from './post-props';
import { ROLE_LABELS } from './role-labels';
import { ThreadMarks } from './thread-marks';

/** Pressing a button would otherwise drop the selection that is about to be quoted. */
function keepSelection(event: MouseEvent): void {
  event.preventDefault();
}

/** Quotes the post, and keeps it in view. From the index, its thread opens at it. */
function quote(thread: ThreadRef, postId: string, number: number, element: HTMLElement | null): void {
  const wasShowing = isShowing(thread);
  quoteInReply(thread, number);
  if (!wasShowing && isShowing(thread)) showPost(postId, true);
  keepUncovered(() => (wasShowing ? element : postElement(postId)));
}

export function PostHeader({ post, links, threadRef, opens, abridged, quoted }: PostProps): ReactNode {
  const { number } = post;
  return (
    <header className="post-header">
      {post.subject && (
        <bdi className="post-subject clipped" title={post.subject}>
          {post.subject}
        </bdi>
      )}{' '}
      <bdi className="post-name clipped">{post.name?.trim() || 'Anonymous'}</bdi>{' '}
      {post.trip && <span className="post-trip">{post.trip}</span>}{' '}
      {post.role && <span className="post-role">{ROLE_LABELS[post.role]}</span>} <PosterMarks post={post} />
      {post.own && <span className="post-you">(You)</span>} <time>{formatTime(post.timestamp)}</time>{' '}
      {number !== undefined && (
        <button
          type="button"
          className="post-number"
          title="Quote this post in a reply"
          onMouseDown={keepSelection}
          onClick={({ currentTarget }) => quote(threadRef, post.id, number, currentTarget.closest('article'))}
        >
          No.{number}
        </button>
      )}{' '}
      <ArchiveMarks post={post} />
      {opens && <ThreadMarks thread={opens} />}{' '}
      {opens && abridged && (
        <a className="post-open" href={hrefOf(placeOf(threadRef))}>
          Open thread
        </a>
      )}{' '}
      {opens && abridged && <ThreadNews threadRef={threadRef} />}{' '}
      {!quoted && <PostMenuButton threadRef={threadRef} post={post} opens={opens} />}{' '}
      {links.backlinks.length > 0 && <Backlinks threadRef={threadRef} replies={links.backlinks} />}
    </header>
  );
}
