import type { ReactNode } from 'react';
import { mediaPath } from '#shared/api/routes';
import type { Attachment } from '#shared/model/post';
import { markFailed } from './media-loads';

interface PlayerProps {
  file: Attachment;
  kind: 'video' | 'audio';
  /** Whether the player is near the view. Only then does audio load its duration. */
  near?: boolean;
}

/** A video's player is only mounted after a click, so it plays automatically. Audio does not. */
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
