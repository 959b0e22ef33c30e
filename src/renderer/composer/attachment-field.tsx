import { useRef, type ReactNode } from 'react';
import { mediaPath } from '#shared/api/routes';
import type { PostRules } from '#shared/model/board';
import type { Draft, Upload } from '#shared/model/draft';
import { formatBytes } from '#shared/model/limits';
import type { Target } from '#shared/model/refs';
import { Icon, IconButton, Spinner } from '../controls/icon';
import { attachFile } from './attach-file';
import { usePanel } from './panel';

interface AttachmentFieldProps {
  target: Target;
  draft: Draft;
  disabled: boolean;
  rules?: PostRules;
  onEdit: (change: Partial<Draft>) => void;
}

/** A post's one file or link. */
export function AttachmentField({
  target,
  draft: { file, link },
  disabled,
  rules,
  onEdit,
}: AttachmentFieldProps): ReactNode {
  const { upload } = usePanel(target);
  const picker = useRef<HTMLInputElement>(null);
  const isFree = !upload && !file;
  if (rules?.refusesLink && isFree && !link)
    return <p className="composer-attachment hint">Replies on this board cannot have a file or a link.</p>;
  return (
    <div className="composer-attachment">
      <input
        ref={picker}
        type="file"
        accept="image/*,video/*,audio/*"
        hidden
        onChange={({ target: input }) => {
          const picked = input.files?.[0];
          if (picked) void attachFile(target, picked);
          // Without this reset, picking the same file again would fire no change event.
          input.value = '';
        }}
      />
      {isFree && (
        <button type="button" className="button" disabled={disabled} onClick={() => picker.current?.click()}>
          <Icon name="attach" />
          Attach a file
        </button>
      )}
      {upload && (
        <div className="attached" role="status">
          <span className="attached-preview">
            <Spinner />
          </span>
          <bdi className="clipped">Attaching {upload.name}…</bdi>
          <IconButton icon="close" label="Stop attaching" onClick={upload.cancel} />
        </div>
      )}
      {file && !upload && (
        <div className="attached">
          <UploadPreview file={file} />
          <bdi className="clipped">{file.name}</bdi>
          <span className="hint">{formatBytes(file.bytes)}</span>
          <IconButton
            icon="close"
            label="Remove the file"
            disabled={disabled}
            onClick={() => onEdit({ file: undefined })}
          />
        </div>
      )}
      {(isFree || link) && (
        <input
          aria-label="Link"
          placeholder={rules?.requiresLink ? 'or paste a link: this board needs one of the two' : 'or paste a link'}
          spellCheck={false}
          autoComplete="off"
          value={link}
          readOnly={disabled}
          onChange={(event) => onEdit({ link: event.target.value })}
        />
      )}
    </div>
  );
}

function UploadPreview({ file: { id, kind } }: { file: Upload }): ReactNode {
  return (
    <span className="attached-preview">
      {kind === 'image' && <img src={mediaPath(id, 'thumbnail')} alt="Attached picture" draggable={false} />}
      {kind === 'video' && <video src={mediaPath(id, 'file')} preload="metadata" muted />}
      {kind === 'audio' && <Icon name="audio" />}
    </span>
  );
}
