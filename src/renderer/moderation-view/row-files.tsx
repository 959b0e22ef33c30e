import { useState, type ReactNode } from 'react';
import { mediaPath } from '#shared/api/routes';
import type { Attachment } from '#shared/model/post';
import { Dialog, DoneButton } from '../controls/dialog';
import { allowFile } from '../media/consent';
import { Player } from '../media/player';
import { Preview } from '../media/preview';
import { useMedia } from '../media/use-media';
import { WithheldLine } from '../media/withheld-file';

/** A box of fixed size, with no spoiler cover. The file opens in a dialog, so that no row moves. */
export function RowPicture({ file }: { file: Attachment }): ReactNode {
  const { stored, withheld } = useMedia(file);
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button
        type="button"
        className="mod-picture"
        aria-label={`Show ${file.name}`}
        onClick={() => (withheld ? allowFile(file.id) : setOpen(stored !== undefined))}
      >
        <Preview file={{ ...file, spoiler: false }} />
      </button>
      {isOpen && stored && (
        <Dialog title="File" className="mod-file-dialog" onDismiss={() => setOpen(false)}>
          {stored.kind === 'image' ? (
            <img src={mediaPath(file.id, stored.thumbnailOnly ? 'thumbnail' : 'file')} alt={file.alt ?? file.name} />
          ) : (
            <Player file={file} kind={stored.kind} />
          )}
          <DoneButton onClick={() => setOpen(false)} />
        </Dialog>
      )}
    </>
  );
}

/** A link is shown as text, so that a stray click does not visit what a spammer posted. */
export function RowFileLine({ file }: { file: Attachment }): ReactNode {
  const { withheld } = useMedia(file);
  return (
    <p className="mod-file hint">
      <bdi className="clipped" title={file.url}>
        {file.kind === 'link' ? `Link: ${file.url}` : `${file.spoiler ? 'Spoiler' : 'File'}: ${file.name}`}
      </bdi>
      {withheld && (
        <span>
          <WithheldLine id={file.id} withheld={withheld} />
        </span>
      )}
    </p>
  );
}
