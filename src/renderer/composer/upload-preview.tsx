import type { ReactNode } from 'react';
import { mediaPath } from '#shared/api/routes';
import type { Upload } from '#shared/model/draft';
import { Icon } from '../controls/icon';

/** `alt` is empty where the file is named beside it. */
export function UploadPreview({ file: { id, kind, rareCodec }, alt = '' }: { file: Upload; alt?: string }): ReactNode {
  return (
    <span className="attached-preview">
      {kind === 'image' && <img src={mediaPath(id, 'thumbnail')} alt={alt} loading="lazy" draggable={false} />}
      {kind === 'video' &&
        (rareCodec ? <Icon name="play" /> : <video src={mediaPath(id, 'file')} preload="metadata" muted />)}
      {kind === 'audio' && <Icon name="audio" />}
    </span>
  );
}
