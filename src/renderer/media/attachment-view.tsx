import { useEffect, useEffectEvent, type ReactNode } from 'react';
import { mediaPath } from '#shared/api/routes';
import { parseWebUrl } from '#shared/links/file-link';
import { formatBytes } from '#shared/model/limits';
import { isLost, type Attachment, type StoredMedia } from '#shared/model/post';
import { Icon, Spinner } from '../controls/icon';
import { ErrorText } from '../controls/notice';
import { useAction } from '../controls/use-action';
import { shortId, useOpened } from '../post/use-opened';
import { allowFile } from './consent';
import { Embed } from './embed';
import { useExpansion } from './expansion';
import { FileProgress } from './file-progress';
import { loadMedia, loadOriginal } from './media-loads';
import { OpaqueFileLine } from './opaque-file';
import { Player } from './player';
import { TakenDownMark } from './taken-down-mark';
import { SpoilerCover, Thumbnail } from './thumbnail';
import { UnverifiedMark } from './unverified-mark';
import { useMedia } from './use-media';
import { WithheldLine } from './withheld-file';

interface AttachmentProps {
  file: Attachment;
  /** The longest side of the thumbnail, in pixels. */
  side: number;
}

export function AttachmentView({ file, side }: AttachmentProps): ReactNode {
  const [uncovered, setUncovered] = useOpened(`cover ${shortId(file.id)}`);
  if (isLost(file)) return <div className="file-line">File deleted</div>;
  if (file.blocked) return <div className="file-line">File: deleted and blocked by you</div>;
  if (file.spoiler && !uncovered) {
    return (
      <>
        <div className="file-line">
          File: spoiler <TakenDownMark file={file} />
        </div>
        <button type="button" className="file-box" aria-label="Reveal spoiler" onClick={() => setUncovered(true)}>
          <SpoilerCover />
        </button>
      </>
    );
  }
  if (file.opaque) return <OpaqueFileLine file={file} opaque={file.opaque} />;
  return file.kind === 'link' ? <OutsideLink file={file} /> : <MediaFile file={file} side={side} />;
}

/** A link to a page, or to a file that is not shown and has not been saved. */
function OutsideLink({ file: { url: link, name, download, bytes } }: { file: Attachment }): ReactNode {
  const url = parseWebUrl(link);
  if (!url) return null;
  // The URL is shown without its user name, which can be made to look like the host.
  const shown = url.origin + url.pathname + url.search + url.hash;
  return (
    <div className="file-line">
      {download ? 'File' : 'Link'}:{' '}
      <a className="clipped file-link" href={url.href} title={shown} target="_blank" rel="noreferrer">
        {download && bytes ? name : shown}
      </a>
      {bytes && ` (${formatBytes(bytes)})`}
      <Icon name="link" label="Opens in your browser" />
      <Embed link={url.href} />
    </div>
  );
}

function describe({ bytes, width, height, thumbnailOnly }: StoredMedia, isOnSite: boolean): string {
  const facts = [
    formatBytes(bytes),
    width && height && `${width}×${height}`,
    // On another imageboard, having only the thumbnail is normal and needs no remark.
    thumbnailOnly && !isOnSite && 'only its thumbnail is saved',
  ];
  return `(${facts.filter(Boolean).join(', ')})`;
}

function MediaFile({ file, side }: AttachmentProps): ReactNode {
  const media = useMedia(file);
  const original = useAction();
  const { stored, failure, withheld } = media;
  // A video's thumbnail is a picture.
  const kind = stored && !stored.thumbnailOnly ? stored.kind : file.kind;
  const [expanded, setExpanded] = useExpansion(file.id, kind === 'image');
  const fetchOriginal = (): void => original.run(() => loadOriginal(file.id));
  const onExpanded = useEffectEvent(fetchOriginal);
  const lacksOriginal = expanded && stored?.thumbnailOnly === true;
  useEffect(() => {
    if (lacksOriginal) onExpanded();
  }, [lacksOriginal]);
  const name = <bdi className="clipped file-name">{file.name}</bdi>;

  function body(): ReactNode {
    if (failure) {
      return (
        <div className="file-failure" role="status">
          <Icon name="warning" />
          <span>
            {failure}{' '}
            <button type="button" className="text-button" onClick={() => loadMedia(file.id)}>
              Try again
            </button>
          </span>
        </div>
      );
    }
    if (kind === 'audio') {
      return (
        <div ref={media.watch} className="file-audio">
          {stored?.thumbnailOnly ? (
            <button type="button" className="button" onClick={fetchOriginal}>
              Load the sound
            </button>
          ) : stored ? (
            <Player file={file} kind={kind} near={media.near} />
          ) : withheld ? (
            <Icon name="audio" label="Not loaded" />
          ) : (
            <Spinner />
          )}
        </div>
      );
    }
    if (stored && !stored.thumbnailOnly && expanded && kind === 'video') return <Player file={file} kind={kind} />;
    const isOpen = stored !== undefined && !stored.thumbnailOnly && expanded;
    return (
      <button
        type="button"
        className={isOpen ? 'file-box file-expanded' : 'file-box'}
        aria-label={`${kind === 'video' ? 'Play' : 'Picture'} ${file.alt ?? file.name}`}
        title={file.alt}
        aria-expanded={isOpen}
        aria-busy={(!stored && !withheld) || original.busy}
        onClick={({ currentTarget }) => {
          if (withheld) return allowFile(file.id);
          if (stored?.thumbnailOnly && expanded) fetchOriginal();
          setExpanded(stored?.thumbnailOnly ?? !expanded);
          // A tall picture that shrinks would leave the reader far below its post.
          if (isOpen) requestAnimationFrame(() => currentTarget.scrollIntoView({ block: 'nearest' }));
        }}
      >
        {isOpen ? (
          <img src={mediaPath(file.id, 'file')} width={stored.width} height={stored.height} alt="" draggable={false} />
        ) : (
          <Thumbnail file={file} media={media} side={side} />
        )}
      </button>
    );
  }

  return (
    <>
      <div className={withheld ? 'file-line' : 'file-line file-facts'}>
        File:{' '}
        <a
          {...(stored &&
            !stored.thumbnailOnly && {
              href: mediaPath(file.id, 'file'),
              download: file.name,
              title: 'Save this file',
            })}
        >
          {name}
        </a>
        {stored && <span> {describe(stored, file.bytes !== undefined)} </span>}
        <TakenDownMark file={file} />
        {stored && <UnverifiedMark file={stored} />}
        {stored?.differs === 'import' && !original.busy && (
          <>
            {' '}
            <button type="button" className="text-button" onClick={fetchOriginal}>
              Fetch the original
            </button>
          </>
        )}
        {withheld && (
          <>
            {' '}
            <WithheldLine id={file.id} withheld={withheld} />
          </>
        )}
        {original.busy && <FileProgress id={file.id} />}
        {expanded && stored && kind === 'video' && (
          <button type="button" className="text-button close-video" onClick={() => setExpanded(false)}>
            Close video
          </button>
        )}
      </div>
      <ErrorText>{original.error}</ErrorText>
      {body()}
    </>
  );
}
