import { useEffect, useRef, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { mediaPath } from '#shared/api/routes';
import { CommandButton } from '../commands/command-button';
import { useKeyHints } from '../commands/keys';
import { useCommand } from '../commands/registry';
import { startDownload } from '../connection/transfer';
import { Dialog } from '../controls/dialog';
import { IconButton } from '../controls/icon';
import { useMediaLoads } from '../media/media-loads';
import { Preview } from '../media/preview';
import { SpoilerCover } from '../media/thumbnail';
import { goToPost } from '../post/highlight';
import type { Slide } from './slides';
import { Stage } from './stage';
import './gallery.css';

const ZOOM_STEP = 1.5;
const MOST_ZOOM = 20;
/** How many thumbnails the strip shows on each side of the current one. */
const STRIP_REACH = 12;

export function Gallery({
  slides,
  start,
  onClose,
}: {
  slides: Slide[];
  start: number;
  onClose: () => void;
}): ReactNode {
  const [{ at, zoom }, setView] = useState({ at: start, zoom: 1 });
  const [uncovered, setUncovered] = useState<readonly number[]>([]);
  const current = useRef<HTMLButtonElement>(null);
  const slide = slides[at];
  const load = useMediaLoads((loads) => loads[slide?.file.id ?? '']);
  const stored = load?.state === 'stored' ? load.stored : slide?.file.stored;
  const isCovered = slide?.file.spoiler === true && !uncovered.includes(at);
  const canSave = !isCovered && stored !== undefined && !stored.thumbnailOnly;
  const canZoom = !isCovered && stored?.kind === 'image';

  const show = (index: number): void => setView({ at: (index + slides.length) % slides.length, zoom: 1 });
  const setZoom = (wanted: number): void =>
    setView({ at, zoom: canZoom ? Math.max(1, Math.min(wanted, MOST_ZOOM)) : 1 });
  const uncover = (): void => setUncovered([...uncovered, at]);
  const save = (): void => {
    if (slide && canSave) startDownload(mediaPath(slide.file.id, 'file'), slide.file.name);
  };

  function openPost(): void {
    flushSync(onClose);
    if (slide) goToPost(slide.threadRef, slide.post.id);
  }

  function playOrPause(): void {
    const video = document.querySelector<HTMLVideoElement>('.gallery-stage video');
    if (video) void (video.paused ? video.play() : video.pause());
  }

  useCommand('galleryNext', () => show(at + 1));
  useCommand('galleryPrevious', () => show(at - 1));
  useCommand('galleryFirst', () => show(0));
  useCommand('galleryLast', () => show(-1));
  useCommand('galleryZoomIn', () => setZoom(zoom * ZOOM_STEP));
  useCommand('galleryZoomOut', () => setZoom(zoom / ZOOM_STEP));
  useCommand('galleryFit', () => setZoom(1));
  useCommand('galleryPlay', isCovered ? uncover : playOrPause, isCovered || slide?.file.kind === 'video');
  useCommand('gallerySave', save);
  useCommand('galleryPost', openPost);
  useCommand('galleryClose', onClose);
  const postHints = useKeyHints('galleryPost', 'Go to this post');
  const revealHints = useKeyHints('galleryPlay', 'Reveal it');

  useEffect(() => {
    for (const player of document.querySelectorAll<HTMLMediaElement>('.page :is(video, audio)')) player.pause();
  }, []);

  useEffect(() => {
    current.current?.scrollIntoView({ inline: 'center' });
  }, [at]);

  if (!slide) return null;
  const from = Math.max(0, at - STRIP_REACH);
  return (
    <Dialog title="Gallery" className="gallery" onDismiss={onClose}>
      <div className="gallery-bar">
        <CommandButton command="galleryPrevious" icon="back" label="Previous" />
        <CommandButton command="galleryNext" icon="forward" label="Next" />
        <span className="gallery-caption" role="status">
          <span>
            {at + 1} of {slides.length}
          </span>
          <bdi className="clipped">{isCovered ? 'Spoiler' : slide.file.name}</bdi>
          {!isCovered && stored?.width && (
            <span>
              {stored.width}×{stored.height}
            </span>
          )}
        </span>
        <button type="button" className="text-button" {...postHints} onClick={openPost}>
          No.{slide.post.number}
        </button>
        <CommandButton command="galleryZoomOut" icon="minus" disabled={zoom === 1} />
        <CommandButton command="galleryZoomIn" icon="plus" disabled={!canZoom} />
        <CommandButton command="gallerySave" icon="down" disabled={!canSave} />
        <IconButton icon="close" label="Close the gallery" shortcut="Escape" onClick={onClose} />
      </div>
      {isCovered ? (
        <div className="gallery-stage">
          <button type="button" aria-label="Reveal spoiler" {...revealHints} onClick={uncover}>
            <SpoilerCover />
          </button>
        </div>
      ) : (
        <Stage key={at} file={slide.file} zoom={zoom} onZoom={setZoom} />
      )}
      <div className="gallery-strip">
        {slides.slice(from, at + STRIP_REACH + 1).map(({ file }, offset) => (
          <button
            key={from + offset}
            ref={from + offset === at ? current : undefined}
            type="button"
            aria-label={`File ${from + offset + 1}`}
            aria-current={from + offset === at}
            onClick={() => show(from + offset)}
          >
            <Preview file={file} />
          </button>
        ))}
      </div>
    </Dialog>
  );
}
