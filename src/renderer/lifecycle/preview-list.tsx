import type { ReactNode } from 'react';
import type { ManagerPreview } from '#shared/model/manager';
import { useTitleOf } from '../my-boards/use-title-of';
import { PostName } from './post-name';
import { RULE_WORDING } from './rule-wording';

export function PreviewList({ previews }: { previews: ManagerPreview[] }): ReactNode {
  const titleOf = useTitleOf();
  return (
    <ul className="preview-list rows" aria-label="What happens now" tabIndex={0}>
      {previews.flatMap(({ board, actions }) =>
        actions.map((action) => (
          <li key={`${board} ${action.kind} ${action.postId}`}>
            <span className={`tag tag-${action.kind}`}>{action.kind === 'purge' ? 'Purge' : 'Archive'}</span>
            <PostName post={action} />
            <span className="hint row-end">
              {RULE_WORDING[action.rule].because}
              {previews.length > 1 && <bdi className="clipped">, on {titleOf(board)}</bdi>}
            </span>
          </li>
        )),
      )}
    </ul>
  );
}

/** The boards whose threads a preview could not count. */
export function PreviewProblems({ previews }: { previews: ManagerPreview[] }): ReactNode {
  const titleOf = useTitleOf();
  return previews
    .filter(({ problem }) => problem)
    .map(({ board, problem }) => (
      <p key={board} className="error-text">
        <bdi>{titleOf(board)}</bdi> could not be looked at, so more may be archived or purged there. {problem}
      </p>
    ));
}
