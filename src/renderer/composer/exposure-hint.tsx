import type { ReactNode } from 'react';
import { sameBoard, type BoardRef } from '#shared/model/refs';
import { useNode } from '../node/node-state';

/** Warns when a post will be less anonymous than its author would expect. */
export function ExposureHint({ board }: { board: BoardRef }): ReactNode {
  const details = useNode(({ boards }) => boards?.find((each) => sameBoard(each, board))?.details);
  const role = useNode(({ status }) => status && details?.staff?.[status.identity]);
  if (role) return <p className="hint">You post here as {role}: with that label, and under your own key.</p>;
  if (!details || details.pseudonymity) return null;
  return <p className="hint">This board shows your key, so anyone can link your posts to each other.</p>;
}
