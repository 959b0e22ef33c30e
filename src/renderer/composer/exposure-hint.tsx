import type { ReactNode } from 'react';
import type { StaffRole } from '#shared/model/post';
import { sameBoard, type BoardRef } from '#shared/model/refs';
import { aliasesStaff } from '#shared/posting/staff-aliases';
import { useNode } from '../node/node-state';

/** Warns when a post will be less anonymous than its author would expect. `label` is the role that it will show. */
export function ExposureHint({ board, label }: { board: BoardRef; label: StaffRole | undefined }): ReactNode {
  const details = useNode(({ boards }) => boards?.find((each) => sameBoard(each, board))?.details);
  const isStaff = useNode(({ status }) => Boolean(status && details?.staff?.[status.identity]));
  if (label) return <p className="hint">You post here as {label}: with that label, and under your own key.</p>;
  if (!details) return null;
  if (isStaff && !aliasesStaff(details))
    return (
      <p className="hint">
        Without your label, a separate identity signs this post, so it meets the board’s challenges and limits.
        {!details.pseudonymity && ' Anyone can link that identity’s posts to each other.'}
      </p>
    );
  if (details.pseudonymity) return null;
  return <p className="hint">This board shows your key, so anyone can link your posts to each other.</p>;
}
