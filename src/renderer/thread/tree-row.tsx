import { createContext, useContext, useState, type CSSProperties, type ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import type { Post } from '#shared/model/post';
import { Icon } from '../controls/icon';
import type { ArrangedPost } from './arrange';
import { switchFold } from './folds';
import type { Choose } from './use-thread';
import './tree.css';

/** Deeper replies are not indented further, which would leave no room for their text. */
const MOST_LEVELS = 8;

interface TreeFacts {
  /** The replies that are new since the unread line was drawn. In a tree they need not be next to each other. */
  fresh: ReadonlySet<string>;
  unread: ReadonlySet<string>;
  /** Sorts the later replies into the tree. It is absent until the whole thread is there. */
  sort?: () => void;
}

export const TreeContext = createContext<TreeFacts>({ fresh: new Set(), unread: new Set() });

export function useTreeFacts(
  unread: readonly string[],
  news: readonly string[],
  line?: string,
  choose?: Choose,
): TreeFacts {
  const [since, setSince] = useState({ line, fresh: new Set<string>() });
  const { fresh } = since;
  if (since.line !== line) setSince({ line, fresh: new Set(news) });
  else if (news.some((id) => !fresh.has(id))) setSince({ line, fresh: new Set([...fresh, ...news]) });
  return { fresh, unread: new Set(unread), sort: choose && (() => choose('tree', true)) };
}

interface TreeRowProps {
  post: Post;
  branch: NonNullable<ArrangedPost['branch']>;
  /** The unread line, if it stands over this post. */
  line: ReactNode;
  children: ReactNode;
}

/** Indents a reply to its level, with the button that collapses its answers. */
export function TreeRow({ post, branch, line, children }: TreeRowProps): ReactNode {
  const { depth, hasAnswers, folded, later } = branch;
  const { fresh, unread, sort } = useContext(TreeContext);
  const foldedUnread = folded?.filter((id) => unread.has(id)).length ?? 0;
  return (
    <>
      {later && (
        <p className="tree-later">
          {sort && (
            <button type="button" className="text-button" onClick={sort}>
              Sort {counted(later, 'later reply', 'later replies')} into the tree
            </button>
          )}
        </p>
      )}
      {line}
      <div className="tree-row" style={{ '--level': Math.min(depth, MOST_LEVELS) } as CSSProperties}>
        <div className={hasAnswers && !folded ? 'tree-gutter tree-stem' : 'tree-gutter'}>
          {hasAnswers && (
            <button
              type="button"
              className="tree-fold"
              aria-label={`Answers to No.${post.number ?? '?'}`}
              aria-expanded={!folded}
              title={folded ? 'Expand this branch' : 'Collapse this branch'}
              onClick={() => switchFold(post.id)}
            >
              <Icon name={folded ? 'plus' : 'minus'} />
            </button>
          )}
        </div>
        <div className="tree-post">
          {fresh.has(post.id) && <span className="tree-new" role="img" aria-label="New" title="New" />}
          {children}
          {folded && (
            <button type="button" className="text-button tree-folded" onClick={() => switchFold(post.id)}>
              Show {counted(folded.length, 'reply', 'replies')}
              {foldedUnread > 0 && `, ${foldedUnread.toLocaleString('en')} unread`}
            </button>
          )}
        </div>
      </div>
    </>
  );
}
