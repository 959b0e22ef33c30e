import type { ReactNode } from 'react';
import { excerpt } from '#shared/markup/excerpt';
import { tokensOf } from '#shared/markup/post-tokens';
import type { Post } from '#shared/model/post';
import { REMOVAL_WORDING } from '#shared/model/removal-wording';
import { useQuery } from '../connection/use-query';
import { ErrorText } from '../controls/notice';
import { Placeholder } from '../controls/placeholder';
import { countSchema, useViewState } from '../navigation/view-state';
import { HistoryRow } from './history-row';

const PAGE = 100;

function describe(post: Post | undefined): string {
  if (!post) return 'This post is not stored on this computer.';
  const said = post.removal
    ? `(${REMOVAL_WORDING[post.removal.by]})`
    : excerpt(tokensOf(post), 200) || post.files[0]?.name;
  return `No.${post.number}: ${said ?? ''}`;
}

export function OwnPostList(): ReactNode {
  const [limit, setLimit] = useViewState('rows', countSchema, PAGE);
  const { value, error } = useQuery('history.ownPosts', { limit }, ({ type }) => type === 'outbox');
  if (!value) return <ErrorText>{error}</ErrorText>;
  if (value.total === 0) {
    return (
      <Placeholder icon="write" title="No posts yet">
        <p>What you post, as any of your identities, is listed here.</p>
      </Placeholder>
    );
  }
  return (
    <ul className="library-list history-list" aria-label="My posts">
      {value.posts.map(({ id, thread, threadTitle = 'A thread', post }) => (
        <HistoryRow
          key={id}
          target={thread}
          title={threadTitle}
          text={describe(post)}
          time={post?.timestamp}
          postId={id}
        />
      ))}
      {value.total > value.posts.length && (
        <li className="library-more">
          <button type="button" className="button" onClick={() => setLimit(limit + PAGE)}>
            Show more
          </button>
        </li>
      )}
    </ul>
  );
}
