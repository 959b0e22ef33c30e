import type { ReactNode } from 'react';
import { isLost, type Attachment } from '#shared/model/post';
import { Icon } from '../controls/icon';
import { SpoilerCover, Thumbnail } from './thumbnail';
import { useMedia } from './use-media';

/** An attachment as a thumbnail or a tile that cannot be expanded or played. */
export function Preview({ file, folds }: { file: Attachment; folds?: boolean }): ReactNode {
  const media = useMedia(file);
  if (file.spoiler) return <SpoilerCover />;
  if (file.blocked || isLost(file))
    return (
      <span className="tile">
        <Icon name="hidden" label={file.blocked ? 'Blocked file' : 'File deleted'} />
      </span>
    );
  if (!file.opaque && (file.kind === 'image' || file.kind === 'video'))
    return <Thumbnail file={file} media={media} folds={folds} />;
  return (
    <span className="tile">
      <Icon name={file.opaque || file.download ? 'attach' : file.kind === 'audio' ? 'audio' : 'link'} />
      <bdi className="clipped">{file.name}</bdi>
    </span>
  );
}

export function ThreadThumbnail({ file, folds }: { file: Attachment | undefined; folds?: boolean }): ReactNode {
  if (file) return <Preview file={file} folds={folds} />;
  return (
    <span className="tile">
      <Icon name="threads" />
    </span>
  );
}
