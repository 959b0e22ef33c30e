import { useRef, type ReactNode } from 'react';
import type { PostRules } from '#shared/model/board';
import type { Draft, Upload } from '#shared/model/draft';
import { formatBytes } from '#shared/model/limits';
import type { Target } from '#shared/model/refs';
import { CONVERTED_EXTENSIONS } from '#shared/posting/converted-pictures';
import { codecWarning, describeConversion } from '#shared/posting/upload-notices';
import { Icon, IconButton, Spinner } from '../controls/icon';
import { toastFailure } from '../controls/toasts';
import { removePost } from '../dump/control-dump';
import { attachFiles, NO_FILES } from './attach-file';
import { FileName } from './file-name';
import { isFixed, type FormContent } from './form-content';
import { usePanel } from './panel';
import { UploadPreview } from './upload-preview';

/** Windows and Linux may know no type for the pictures of phones and cameras, so their extensions are listed. */
const PICKABLE = ['image/*', 'video/*', 'audio/*', ...CONVERTED_EXTENSIONS.map((extension) => `.${extension}`)].join();

interface AttachmentFieldProps {
  target: Target;
  content: FormContent;
  rules?: PostRules;
  onEdit: (change: Partial<Draft>) => void;
}

/** A post's one file or link. */
export function AttachmentField({ target, content, rules, onEdit }: AttachmentFieldProps): ReactNode {
  const { draft, editing } = content;
  const { file, link } = draft;
  const disabled = isFixed(content);
  const { upload } = usePanel(target);
  const picker = useRef<HTMLInputElement>(null);
  const isFree = !upload && !file;
  if (rules?.refusesLink && isFree && !link) return <p className="composer-attachment hint">{NO_FILES}</p>;
  return (
    <div className="composer-attachment">
      <input
        ref={picker}
        type="file"
        accept={PICKABLE}
        multiple
        hidden
        onChange={({ target: input }) => {
          attachFiles(target, [...(input.files ?? [])], file !== undefined);
          // Without this reset, picking the same file again would fire no change event.
          input.value = '';
        }}
      />
      {isFree && (
        <button type="button" className="button" onClick={() => picker.current?.click()}>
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
          {upload.waiting > 0 && <span className="hint">{upload.waiting} more</span>}
          <IconButton icon="close" label="Stop attaching" onClick={upload.cancel} />
        </div>
      )}
      {file && (!upload || editing) && (
        <div className="attached">
          <UploadPreview file={file} alt="Attached picture" />
          <FileName
            key={editing?.post.key ?? file.id}
            name={file.name}
            disabled={disabled}
            onRename={(name) => onEdit({ file: { ...file, name } })}
          />
          <span className="hint">{formatBytes(file.bytes)}</span>
          <IconButton
            icon="close"
            label={editing ? 'Remove this post' : 'Remove the file'}
            onClick={() =>
              editing ? void removePost(editing.dump, editing.post).catch(toastFailure) : onEdit({ file: undefined })
            }
          />
        </div>
      )}
      {file && (
        <IconButton icon="plus" label="Add files, each as a post of its own" onClick={() => picker.current?.click()} />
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
