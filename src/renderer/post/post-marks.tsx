import { Fragment, type ReactNode } from 'react';
import type { Post } from '#shared/model/post';
import { noticesOf } from '#shared/model/post-notices';

/** Added to a capital letter's code, this gives its regional indicator. Two of those make a flag emoji. */
const TO_INDICATOR = 0x1f1a5;

function flagOf(country: string): string {
  return country.replace(/[A-Z]/g, (letter) => String.fromCodePoint(letter.charCodeAt(0) + TO_INDICATOR));
}

export function PosterMarks({ post: { posterId, flags = [], sage } }: { post: Post }): ReactNode {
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

/** The results of dice and fortunes, set apart from the text so that a poster cannot fake them by typing. */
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
