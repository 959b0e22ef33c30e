import type { ReactNode } from 'react';
import type { Poster } from '#shared/model/moderation';

export function shortId(poster: string): string {
  return poster.slice(0, 6);
}

export function PosterId({ id, onChoose }: { id: string; onChoose: (poster: string) => void }): ReactNode {
  return (
    <button
      type="button"
      className="mod-poster code"
      aria-label={`Posts by ${shortId(id)}`}
      title="Show only this poster’s posts"
      onClick={() => onChoose(id)}
    >
      {shortId(id)}
    </button>
  );
}

export function PosterStanding({ poster }: { poster: Poster }): ReactNode {
  const standing = poster.isBanned ? 'banned' : poster.standing;
  return <span className={`mod-standing mod-${standing}`}>{standing}</span>;
}
