import type { ReactNode } from 'react';
import type { FileDoubts } from '#shared/model/post';

const IMPORTED = 'This may not be the file that was posted: it came with an import, and nothing proves it.';
const DIFFERS = 'Its size or MD5 is not the one that its post states. The site may have recompressed it.';

/** Says that a stored file may not be the one that was posted, or certainly is not. */
export function UnverifiedMark({ file: { unproven, differs } }: { file: FileDoubts }): ReactNode {
  if (!unproven) return null;
  return (
    <span className="file-unproven" title={differs ? DIFFERS : IMPORTED}>
      {differs ? 'Unverified: differs from its post' : 'Unverified'}
    </span>
  );
}
