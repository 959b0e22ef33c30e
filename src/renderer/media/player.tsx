import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { mediaPath } from '#shared/api/routes';
import type { Attachment } from '#shared/model/post';
import { call } from '../connection/core';
import { Icon } from '../controls/icon';
import { markFailed } from './media-loads';
import './player.css';

interface PlayerProps {
  file: Attachment;
  kind: 'video' | 'audio';
  /** Whether the player is near the view. Only then does audio load its duration. */
  near?: boolean;
}

/** A video's player is only mounted after a click, so it plays automatically. Audio does not. */
export function Player({ file, kind, near }: PlayerProps): ReactNode {
  const [refusal, setRefusal] = useState<{ id: string; codec: string | null; hasBegun: boolean }>();
  const src = mediaPath(file.id, 'file');
  const noun = kind === 'video' ? 'video' : 'sound';
  const explain = ({ played }: HTMLMediaElement): void => {
    const hasBegun = played.length > 0;
    call('player.rareCodec', { id: file.id }).then(
      (codec) => setRefusal({ id: file.id, codec, hasBegun }),
      () => markFailed(file.id, `This ${kind} could not be played. It may be damaged or in an unusual format.`),
    );
  };

  if (refusal?.id === file.id) {
    return (
      <div className="unplayable" role="status">
        <Icon name="warning" />
        <div>
          <strong>
            {refusal.hasBegun && !refusal.codec ? 'The rest of this' : 'This'} {noun} cannot be played here
          </strong>
          <p>
            {refusal.codec
              ? `It is coded as ${refusal.codec}, which Fiveleaf cannot decode on this computer.`
              : 'It may be damaged or in an unusual format.'}{' '}
            Another player may open it.
          </p>
          <div className="unplayable-actions">
            <a className="button" href={src} download={file.name}>
              Save the file
            </a>
            {!refusal.codec && (
              <button type="button" className="text-button" onClick={() => setRefusal(undefined)}>
                Try again
              </button>
            )}
          </div>
        </div>
      </div>
    );
  }
  const shared = {
    src,
    controls: true,
    'aria-label': file.name,
    onError: (event: SyntheticEvent<HTMLMediaElement>) => explain(event.currentTarget),
  };
  if (kind === 'audio') return <audio {...shared} preload={near ? 'metadata' : 'none'} />;
  return (
    <video
      {...shared}
      className="file-video"
      autoPlay
      loop
      // A browser that cannot decode the picture plays the sound alone, and reports no error.
      onLoadedMetadata={({ currentTarget }) => currentTarget.videoWidth === 0 && explain(currentTarget)}
    />
  );
}
