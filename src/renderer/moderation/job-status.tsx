import { useEffect, useState, type ReactNode } from 'react';
import type { Outcome } from '#shared/model/moderation';
import { onEvent } from '../connection/core';

export function JobProgress({ job, steps }: { job: string; steps: number }): ReactNode {
  const [{ done, total }, setProgress] = useState({ done: 0, total: steps });
  useEffect(() => onEvent((event) => event.type === 'mod-progress' && event.job === job && setProgress(event)), [job]);
  return (
    <div className="job-progress">
      <progress className="slots" aria-label="Progress" value={done} max={total} />
      <span className="hint">
        {done} of {total}. Cancel stops it, and what is done stays done.
      </span>
    </div>
  );
}

export function Failures({ failures }: Pick<Outcome, 'failures'>): ReactNode {
  if (failures.length === 0) return null;
  return (
    <ul className="job-failures" aria-label="Failures" tabIndex={0}>
      {failures.map(({ id, number, reason }) => (
        <li key={id}>
          <strong>{number === undefined ? 'A post' : `No.${number}`}:</strong> <bdi>{reason}</bdi>
        </li>
      ))}
    </ul>
  );
}
