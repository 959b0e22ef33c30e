import { useEffect, useLayoutEffect, useRef, useState, type PointerEvent, type ReactNode } from 'react';
import { mediaPath } from '#shared/api/routes';
import type { Attachment, StoredMedia } from '#shared/model/post';
import { Spinner } from '../controls/icon';
import { loadMedia, loadOriginal } from '../media/media-loads';
import { Player } from '../media/player';
import { useMedia } from '../media/use-media';
import { WithheldLine } from '../media/withheld-file';

interface StageProps {
  file: Attachment;
  /** The zoom factor. At 1 the picture fits the stage. */
  zoom: number;
  onZoom: (zoom: number) => void;
}

/** Shows one file as large as fits. The caller must give the file as the React key. */
export function Stage({ file, zoom, onZoom }: StageProps): ReactNode {
  const { watch, stored, failure, withheld } = useMedia(file);
  const lacksOriginal = stored?.thumbnailOnly === true;
  // If loading the original fails, the thumbnail stays on show.
  useEffect(() => void (lacksOriginal && loadOriginal(file.id).catch(() => undefined)), [lacksOriginal, file.id]);

  if (stored?.kind === 'image') return <Picture file={file} stored={stored} zoom={zoom} onZoom={onZoom} />;
  return (
    <div ref={watch} className="gallery-stage">
      {stored && <Player file={file} kind={stored.kind} />}
      {withheld && (
        <p>
          <WithheldLine id={file.id} withheld={withheld} />
        </p>
      )}
      {failure && (
        <p role="status">
          {failure}{' '}
          <button type="button" className="text-button" onClick={() => loadMedia(file.id)}>
            Try again
          </button>
        </p>
      )}
      {!stored && !withheld && !failure && <Spinner />}
    </div>
  );
}

const CLICK_ZOOM = 2.5;
/** A press that moves less than this many pixels is a click. */
const DRAG_FROM = 5;

function Picture({ file, stored, zoom, onZoom }: StageProps & { stored: StoredMedia }): ReactNode {
  const stage = useRef<HTMLDivElement>(null);
  const moved = useRef(0);
  /** The point of the picture that is kept in the middle, as fractions of its width and height. */
  const centre = useRef({ x: 0.5, y: 0.5 });
  const [isDecoded, setDecoded] = useState(false);
  const { width = 1, height = 1 } = stored;

  useLayoutEffect(() => {
    const box = stage.current;
    box?.scrollTo(
      box.scrollWidth * centre.current.x - box.clientWidth / 2,
      box.scrollHeight * centre.current.y - box.clientHeight / 2,
    );
  }, [zoom]);

  function drag(event: PointerEvent): void {
    const box = stage.current;
    if (event.buttons !== 1 || !box) return;
    moved.current += Math.abs(event.movementX) + Math.abs(event.movementY);
    box.scrollBy(-event.movementX, -event.movementY);
    centre.current = {
      x: (box.scrollLeft + box.clientWidth / 2) / box.scrollWidth,
      y: (box.scrollTop + box.clientHeight / 2) / box.scrollHeight,
    };
  }

  return (
    <div ref={stage} className="gallery-stage" role="group" aria-label="Picture" tabIndex={0}>
      <img
        src={mediaPath(file.id, stored.thumbnailOnly ? 'thumbnail' : 'file')}
        alt={file.name}
        draggable={false}
        style={{
          width: `calc(min(${width}px, 100cqw, 100cqh * ${width / height}) * ${zoom})`,
          aspectRatio: width / height,
          cursor: zoom > 1 ? 'grab' : 'zoom-in',
          backgroundImage: isDecoded ? undefined : `url(${mediaPath(file.id, 'thumbnail')})`,
        }}
        onLoad={() => setDecoded(true)}
        onPointerDown={() => (moved.current = 0)}
        onPointerMove={drag}
        onClick={({ nativeEvent: { offsetX, offsetY }, currentTarget }) => {
          if (moved.current >= DRAG_FROM) return;
          centre.current = { x: offsetX / currentTarget.clientWidth, y: offsetY / currentTarget.clientHeight };
          onZoom(zoom > 1 ? 1 : CLICK_ZOOM);
        }}
      />
    </div>
  );
}
