import type { ReactNode } from 'react';
import { sameBoard, type Target } from '#shared/model/refs';
import { describeFlair } from '#shared/posting/flairs';
import { useNode } from '../node/node-state';

interface FlairFieldProps {
  target: Target;
  value?: string;
  onChange: (flair: string | undefined) => void;
}

/** Shows nothing on a board that has no flags or tags. */
export function FlairField({ target, value = '', onChange }: FlairFieldProps): ReactNode {
  const flairs = useNode(({ boards }) => boards?.find((board) => sameBoard(board, target))?.details?.flairs);
  if (!flairs?.length && !value) return null;
  return (
    <select
      className="composer-flair"
      aria-label="Flag or tag"
      value={value}
      onChange={(event) => onChange(event.target.value || undefined)}
    >
      <option value="">No flag or tag</option>
      {flairs?.map(({ text }, index) => (
        <option key={index} value={text}>
          {describeFlair(text).label}
        </option>
      ))}
    </select>
  );
}
