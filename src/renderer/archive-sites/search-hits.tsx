import type { ReactNode } from 'react';
import { tokensOf } from '#shared/markup/post-tokens';
import type { SiteSearch, SiteSearchPage } from '#shared/model/archive-site';
import { counted } from '#shared/model/counted';
import { useQuery } from '../connection/use-query';
import { ActionButton } from '../controls/action-button';
import { Placeholder } from '../controls/placeholder';
import { formatTime } from '../controls/wording';
import { hrefOf, hrefOfPost } from '../navigation/route';
import { FoldedText } from '../post/folded-text';
import { PosterMarks } from '../post/post-marks';
import { ArchiveMarks } from './archive-marks';

function Hit({ thread, post }: SiteSearchPage['hits'][number]): ReactNode {
  return (
    <article className="post post-reply" aria-label={`Post ${post.id}`}>
      <header className="post-header">
        {post.subject && <bdi className="post-subject clipped">{post.subject}</bdi>}{' '}
        <bdi className="post-name clipped">{post.name ?? 'Anonymous'}</bdi>{' '}
        {post.trip && <span className="post-trip">{post.trip}</span>} <PosterMarks post={post} />
        <time>{formatTime(post.timestamp)}</time> /{thread.board}/ No.{post.id} <ArchiveMarks post={post} />
        <a className="post-open" href={hrefOfPost(thread, post.id)}>
          {post.id === thread.thread ? 'Open thread' : 'Open in its thread'}
        </a>
      </header>
      {post.files.map(
        ({ id, name, spoiler }) =>
          name && (
            <p key={id} className="post-text post-removal">
              File: <bdi>{spoiler ? 'spoiler' : name}</bdi>
            </p>
          ),
      )}
      {post.text && <FoldedText tokens={tokensOf(post)} abridged />}
    </article>
  );
}

export function SearchHits({ search }: { search: SiteSearch }): ReactNode {
  const { value, error, reload } = useQuery('archiveSites.search', search, () => false);
  const { site, page } = search;
  if (!value && !error) return <Placeholder icon="busy" title={`Searching ${site}…`} />;
  if (!value) {
    return (
      <Placeholder icon="warning" title="The search failed">
        <p>{error}</p>
        <ActionButton action={reload}>Try again</ActionButton>
      </Placeholder>
    );
  }
  const { hits, total, limit, hasMore } = value;
  const pageLink = (to: number, label: string): ReactNode => (
    <a className="button" href={hrefOf({ ...search, view: 'search', page: to })}>
      {label}
    </a>
  );
  return (
    <>
      {hits.length === 0 ? (
        <Placeholder icon="search" title={page === 1 ? 'No post matches' : 'There are no more matches'} />
      ) : (
        <p className="archive-count" role="status">
          {total !== undefined && `${counted(total, 'match', 'matches')}, `}
          {limit !== undefined && `of which the archive gives ${limit.toLocaleString('en')}, `}
          {total === undefined ? 'Newest' : 'newest'} first. Page {page}.
        </p>
      )}
      {hits.map((hit) => (
        <Hit key={`${hit.thread.board}/${hit.post.id}`} {...hit} />
      ))}
      {(page > 1 || hasMore) && (
        <nav className="pager" aria-label="Pages">
          {page > 1 && pageLink(page - 1, 'Newer')}
          {hasMore && pageLink(page + 1, 'Older')}
        </nav>
      )}
    </>
  );
}
