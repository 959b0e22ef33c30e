import { useRef, type ReactNode } from 'react';
import { mediaPath } from '#shared/api/routes';
import type { PostRules } from '#shared/model/board';
import type { Draft, Upload } from '#shared/model/draft';
import { formatBytes } from '#shared/model/limits';
import type { Target } from '#shared/model/refs';
import { CONVERTED_EXTENSIONS } from '#shared/posting/converted-pictures';
import { codecWarning, describeConversion } from '#shared/posting/upload-notices';
import { Icon, IconButton, Spinner } from '../controls/icon';
import { attachFile } from './attach-file';
import { usePanel } from './panel';

/** Windows and Linux may know no type for the pictures of phones and cameras, so their extensions are listed. */
const PICKABLE = ['image/*', 'video/*', 'audio/*', ...CONVERTED_EXTENSIONS.map((extension) => `.${extension}`)].join();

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
        accept={PICKABLE}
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
          <bdi className="clipped">
            {upload.isShrinking ? 'Shrinking' : 'Attaching'} {upload.name}…
          </bdi>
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
      {file && !upload && <UploadNotice file={file} />}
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

function UploadNotice({ file }: { file: Upload }): ReactNode {
  const warning = codecWarning(file);
  const text = warning ?? describeConversion(file);
  if (!text) return null;
  return (
    <p className={warning ? 'attached-notice' : 'attached-notice hint'} role="status">
      {warning && <Icon name="warning" />}
      <span>{text}</span>
    </p>
  );
}

function UploadPreview({ file: { id, kind, rareCodec } }: { file: Upload }): ReactNode {
  return (
    <span className="attached-preview">
      {kind === 'image' && <img src={mediaPath(id, 'thumbnail')} alt="Attached picture" draggable={false} />}
      {kind === 'video' &&
        (rareCodec ? <Icon name="play" /> : <video src={mediaPath(id, 'file')} preload="metadata" muted />)}
      {kind === 'audio' && <Icon name="audio" />}
    </span>
  );
}
