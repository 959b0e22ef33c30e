import { useMemo, type ReactNode } from 'react';
import { z } from 'zod';
import { tokenizePost } from '#shared/markup/dialects';
import type { EarlierText, Edits, Post } from '#shared/model/post';
import { formatTime } from '../controls/wording';
import { useViewState } from '../navigation/view-state';
import { FoldedText } from '../post/folded-text';
import './editing.css';

const IS_OPEN = z.boolean();

/** Says when a post was edited, and unfolds what it said before. */
export function EditHistory({ post, edits: { at, earlier } }: { post: Post; edits: Edits }): ReactNode {
  const [isOpen, setOpen] = useViewState(`earlier:${post.id}`, IS_OPEN, false);
  const what = earlier.length === 1 && earlier[0]?.timestamp === post.timestamp ? 'the original' : 'earlier texts';
  return (
    <div className="edit-history">
      <p className="edit-line">
        Edited <time>{formatTime(at)}</time> ·{' '}
        <button type="button" className="text-button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? 'Hide' : 'Show'} {what}
        </button>
      </p>
      {isOpen && earlier.map((each, index) => <Earlier key={index} post={post} earlier={each} />)}
    </div>
  );
}

function Earlier({ post: { role, dialect }, earlier }: { post: Post; earlier: EarlierText }): ReactNode {
  const { text, timestamp, trip, rolls = [] } = earlier;
  const tokens = useMemo(() => tokenizePost({ text, role, dialect }), [text, role, dialect]);
  return (
    <div className="earlier-text" role="group" aria-label="Earlier text">
      <p className="edit-line">
        As of <time>{formatTime(timestamp)}</time> {trip && <span className="post-trip">{trip}</span>}
        {text === '' && ' · no text'}
      </p>
      {text !== '' && <FoldedText tokens={tokens} abridged={false} />}
      {rolls.map((roll) => (
        <p key={roll} className="post-text">
          <bdi className="post-roll">{roll}</bdi>
        </p>
      ))}
    </div>
  );
}
