import type { ReactNode } from 'react';
import type { Attachment } from '#shared/model/post';
import { AttachmentView } from '../media/attachment-view';

export const THUMBNAIL_SIDE = { opener: 250, reply: 125 };

/** One file floats beside the text. Several stand in a row above it. */
export function PostFiles({ files, side }: { files: readonly Attachment[]; side: number }): ReactNode {
  const [first] = files;
  if (files.length <= 1) return first && <AttachmentView key={first.id} file={first} side={side} />;
  return (
    <div className="post-files">
      {files.map((file, index) => (
        <div key={`${index} ${file.id}`}>
          <AttachmentView file={file} side={side} />
        </div>
      ))}
    </div>
  );
}
