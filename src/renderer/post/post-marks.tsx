import { Fragment, type ReactNode } from 'react';
import type { Post } from '#shared/model/post';
import { noticesOf } from '#shared/model/post-notices';

/** From a capital letter to its regional indicator, two of which make a flag. */
const TO_INDICATOR = 0x1f1a5;

function flagOf(country: string): string {
  return country.replace(/[A-Z]/g, (letter) => String.fromCodePoint(letter.charCodeAt(0) + TO_INDICATOR));
}

export function PostMarks({ post: { posterId, flags = [], sage } }: { post: Post }): ReactNode {
  return (
    <>
      {posterId && (
        <>
          <span
            className="post-id"
            title="The same for all of this poster’s posts in this thread"
            style={{ background: `hsl(${posterId.hue} 60% 80%)` }}
          >
            ID: {posterId.text}
          </span>{' '}
        </>
      )}
      {flags.map(({ label, country }) => (
        <Fragment key={label}>
          {country ? (
            <span role="img" aria-label={label} title={label}>
              {flagOf(country)}
            </span>
          ) : (
            <bdi className="post-flair clipped">{label}</bdi>
          )}{' '}
        </Fragment>
      ))}
      {sage && <span className="post-you">sage </span>}
    </>
  );
}

/** Set apart from the text, which could say the same. */
export function PostResults({ post }: { post: Post }): ReactNode {
  return (
    <>
      {post.rolls?.map((roll) => (
        <p key={roll} className="post-text">
          <bdi className="post-roll">{roll}</bdi>
        </p>
      ))}
      {noticesOf(post).map((notice, index) => (
        <p key={index} className="post-text post-removal">
          {notice}
        </p>
      ))}
    </>
  );
}
