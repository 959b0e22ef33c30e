import { useEffect, useState, type ReactNode } from 'react';
import { formatProgress, type Progress } from '#shared/model/progress';
import { onEvent } from '../connection/core';
import './file-progress.css';

/** How far a file has got. The core tells that only of a file that takes a while. */
function useProgress(id: string): Progress | undefined {
  const [latest, setLatest] = useState<{ id: string; progress?: Progress }>();
  useEffect(() => onEvent((event) => event.type === 'file-progress' && event.id === id && setLatest(event)), [id]);
  return latest?.id === id ? latest.progress : undefined;
}

function Bar({ bytes, total }: Progress): ReactNode {
  return total ? <progress className="file-progress-bar" aria-label="Download" value={bytes} max={total} /> : null;
}

export function FileProgress({ id }: { id: string }): ReactNode {
  const progress = useProgress(id);
  return (
    <span className="file-progress">
      Fetching the full file…
      {progress && (
        <>
          <Bar {...progress} />
          {formatProgress(progress)}
        </>
      )}
    </span>
  );
}

/** Lies along the foot of a thumbnail that is loading. */
export function ThumbnailProgress({ id }: { id: string }): ReactNode {
  const progress = useProgress(id);
  if (!progress) return null;
  return (
    <span className="thumbnail-progress">
      <span>{formatProgress(progress)}</span>
      <Bar {...progress} />
    </span>
  );
}
