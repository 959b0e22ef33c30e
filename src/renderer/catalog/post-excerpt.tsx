import { Fragment, type ReactNode } from 'react';
import { tokensWithCrossposts } from '#shared/markup/crossposts';
import { COVER, excerptLines } from '#shared/markup/excerpt';
import type { Post } from '#shared/model/post';
import { noticesOf } from '#shared/model/post-notices';
import '../markup/markup.css';

/** More than the largest card shows. */
const CHARACTERS = 500;

/** The start of a post, with its lines and its greentext. A spoiler's words are not in the page at all. */
export function PostExcerpt({ post }: { post: Post }): ReactNode {
  const lines = excerptLines(tokensWithCrossposts(post), CHARACTERS);
  return (
    <span className="catalog-text">
      {lines.length === 0 && (post.hidden ? 'Hidden by you.' : noticesOf(post)[0])}
      {lines.map(({ text, isGreen }, line) => (
        <span key={line} className={isGreen ? 'greentext' : undefined}>
          {line > 0 && '\n'}
          {text.split(COVER).map((part, index) => (
            <Fragment key={index}>
              {index > 0 && <span className="catalog-spoiler" role="img" aria-label="Spoiler" />}
              {part}
            </Fragment>
          ))}
        </span>
      ))}
    </span>
  );
}
