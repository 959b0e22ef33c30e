import type { ReactNode } from 'react';
import type { Attachment } from '#shared/model/post';

/** Says that only the user's saved copy of a file is left. */
export function TakenDownMark({ file }: { file: Attachment }): ReactNode {
  if (!file.takenDown) return null;
  return (
    <>
      <span className="file-unproven" title="This is the copy that you saved.">
        Deleted from the site
      </span>{' '}
    </>
  );
}
