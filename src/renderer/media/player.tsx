import type { ReactNode } from 'react';
import { mediaPath } from '#shared/api/routes';
import type { Attachment } from '#shared/model/post';
import { markFailed } from './media-loads';

interface PlayerProps {
  file: Attachment;
  kind: 'video' | 'audio';
  /** Audio reads its length only when it is about to be seen. */
  near?: boolean;
}

/** A video gets its player on a click, so it starts at once. Audio waits to be played. */
export function Player({ file, kind, near }: PlayerProps): ReactNode {
  const shared = {
    src: mediaPath(file.id, 'file'),
    controls: true,
    'aria-label': file.name,
    onError: () => markFailed(file.id, `This ${kind} could not be played. It may be damaged or in an unusual format.`),
  };
  if (kind === 'audio') return <audio {...shared} preload={near ? 'metadata' : 'none'} />;
  return <video {...shared} className="file-video" autoPlay loop />;
}
