import { useMemo, type ReactNode } from 'react';
import { firstTokens, flatten, type Token } from '#shared/model/tokens';
import { LINES_IN_VIEW } from '../markup/code-block';
import { Markup } from '../markup/markup';
import { useOpened } from './use-opened';

/** Beyond this many lines a post is folded, to the heights that `post.css` gives. */
const MOST_LINES = { index: 20, thread: 60 };
const CHARACTERS_PER_LINE = 160;
/** Thousands of tiny tokens fit in a post, and would take long to draw. Past this many, a post is folded too. */
const MOST_TOKENS = 400;

function linesOf(token: Token): number {
  if (token.type === 'code' && !token.inline) return Math.min(token.text.split('\n').length, LINES_IN_VIEW);
  if (token.type === 'math' && token.display) return 2;
  if (token.type === 'break') return 1;
  return 'text' in token ? token.text.length / CHARACTERS_PER_LINE : 0;
}

function isLong(all: readonly Token[], mostLines: number): boolean {
  return all.length > MOST_TOKENS || all.reduce((sum, token) => sum + linesOf(token), 1) > mostLines;
}

interface FoldedTextProps {
  tokens: Token[];
  /** Whether the post is on the index, where it folds after fewer lines. */
  abridged: boolean;
  /** Draws the tokens that are in view. */
  children?(shown: Token[]): ReactNode;
}

/** A post's text, folded while it is long. */
export function FoldedText({ tokens: whole, abridged, children }: FoldedTextProps): ReactNode {
  const [unfolded, setUnfolded] = useOpened('whole text');
  const where = abridged ? 'index' : 'thread';
  const folded = useMemo(() => !unfolded && isLong(flatten(whole), MOST_LINES[where]), [unfolded, whole, where]);
  const tokens = useMemo(() => (folded ? firstTokens(whole, MOST_TOKENS) : whole), [folded, whole]);
  return (
    <>
      <blockquote className={folded ? `post-text post-folded-${where}` : 'post-text'}>
        {children ? children(tokens) : <Markup tokens={tokens} />}
      </blockquote>
      {folded && (
        <button type="button" className="text-button post-unfold" onClick={() => setUnfolded(true)}>
          Show the whole post
        </button>
      )}
    </>
  );
}
