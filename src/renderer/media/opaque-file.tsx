import type { ReactNode } from 'react';
import { mediaPath } from '#shared/api/routes';
import { downloadName } from '#shared/links/download-name';
import { formatBytes } from '#shared/model/limits';
import type { Attachment, OpaqueFile } from '#shared/model/post';
import { TakenDownMark } from './taken-down-mark';
import { UnverifiedMark } from './unverified-mark';

/** A stored file that is never opened in the app. */
export function OpaqueFileLine({ file, opaque }: { file: Attachment; opaque: OpaqueFile }): ReactNode {
  const { id, name } = file;
  return (
    <>
      <div className="file-line">
        File: <bdi className="clipped file-name">{name}</bdi> ({formatBytes(opaque.bytes)}
        {opaque.saved && ', saved'}){' '}
        <a href={mediaPath(id, 'file')} download={downloadName(name)} aria-label={`Save a copy of ${name}`}>
          Save a copy
        </a>{' '}
        <TakenDownMark file={file} />
        <UnverifiedMark file={opaque} />
      </div>
      {opaque.whyNotShown && (
        <div className="file-failure" role="status">
          Not shown. {opaque.whyNotShown}
        </div>
      )}
    </>
  );
}
