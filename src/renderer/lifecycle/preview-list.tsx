import type { ReactNode } from 'react';
import type { ManagerPreview } from '#shared/model/manager';
import { useTitleOf } from '../my-boards/use-title-of';
import { PostName } from './post-name';
import { ACTION_WORDING, sayWhy } from './rule-wording';

export function PreviewList({ previews }: { previews: ManagerPreview[] }): ReactNode {
  const titleOf = useTitleOf();
  return (
    <ul className="preview-list rows" aria-label="What happens now" tabIndex={0}>
      {previews.flatMap(({ board, actions }) =>
        actions.map((action) => (
          <li key={`${board} ${action.kind} ${action.postId}`}>
            <span className={`tag tag-${action.kind}`}>{ACTION_WORDING[action.kind].planned}</span>
            <PostName post={action} />
            <span className="hint row-end">
              {sayWhy(action)}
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
