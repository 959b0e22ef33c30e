import { useState, type ReactNode } from 'react';
import { mediaPath } from '#shared/api/routes';
import type { Attachment } from '#shared/model/post';
import { Icon, Spinner } from '../controls/icon';
import { ThumbnailProgress } from './file-progress';
import { FoldedPicture } from './folded-picture';
import { hoverHandlers } from './hover-picture';
import { markFailed } from './media-loads';
import type { Media } from './use-media';
import './media.css';

const SHORTEST_SIDE = 32;

/** Scales the dimensions to `side`. Until the file is stored they are the poster's claim, and may be anything. */
function fit({ width = 0, height = 0 }: { width?: number; height?: number }, side: number): Record<string, number> {
  if (!(width > 0 && height > 0)) return { width: side, height: side };
  const scale = Math.min(1, side / Math.max(width, height));
  const scaled = (length: number): number => Math.max(SHORTEST_SIDE, Math.round(length * scale));
  return { width: scaled(width), height: scaled(height) };
}

interface ThumbnailProps {
  file: Attachment;
  media: Media;
  /** The box's longest side, in pixels. Without it, a style sheet sizes the box. */
  side?: number;
  /** Cuts a very long or wide picture into pieces that fill the box. */
  folds?: boolean;
}

/** A picture or a video's first frame, in a box that has its size before the file arrives. */
export function Thumbnail({
  file,
  media: { watch, near, stored, failure, withheld },
  side,
  folds,
}: ThumbnailProps): ReactNode {
  // The size is fixed at the first render: the true size may differ from the claim, and a change would shift the page.
  const [size] = useState(() => [stored, file.stored].find((known) => known?.width) ?? file);
  const { width, height } = stored?.width ? stored : size;
  return (
    <span
      ref={watch}
      className="thumbnail"
      {...(side && file.kind === 'image' && hoverHandlers(file, stored))}
      style={side ? fit(size, side) : undefined}
    >
      {stored?.kind === 'image' && (
        <FoldedPicture
          shape={folds && width && height ? width / height : 1}
          src={mediaPath(file.id, 'thumbnail')}
          loading="lazy"
          draggable={false}
          onError={() => markFailed(file.id, 'The picture could not be shown.')}
        />
      )}
      {/* A browser limits the number of video players, so those far from the view are unmounted. */}
      {stored?.kind === 'video' && near && (
        <video src={mediaPath(file.id, 'file')} preload="metadata" muted tabIndex={-1} />
      )}
      {(stored?.thumbnailOnly ? file.kind : stored?.kind) === 'video' && (
        <span className="thumbnail-play">
          <Icon name="play" />
        </span>
      )}
      {stored?.kind === 'audio' && <Icon name="audio" label="Audio" />}
      {failure && <Icon name="warning" label={failure} />}
      {withheld && withheld !== 'unknown' && (
        <Icon name={withheld === 'work' ? 'work' : 'picture'} label="Not loaded" />
      )}
      {!stored && !failure && !withheld && <Spinner />}
      {!stored && !failure && !withheld && <ThumbnailProgress id={file.id} />}
    </span>
  );
}

export function SpoilerCover(): ReactNode {
  return (
    <span className="tile tile-spoiler">
      <Icon name="hidden" />
      Spoiler
    </span>
  );
}
