import { useState, type ReactNode } from 'react';
import { threadTitle } from '#shared/markup/thread-title';
import { counted } from '#shared/model/counted';
import { formatBytes, LIMITS } from '#shared/model/limits';
import type { ThreadRef } from '#shared/model/refs';
import { MEDIA_LEVELS, type MediaLevel, type SavedDetails } from '#shared/model/saved';
import { countedFiles } from '#shared/model/saved-wording';
import { CompleteButtons } from '../archive-sites/archive-offers';
import { call } from '../connection/core';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { Dialog, DoneButton } from '../controls/dialog';
import { ErrorText } from '../controls/notice';
import { toastFailure } from '../controls/toasts';
import { isShowing, navigate } from '../navigation/router';
import { ExportDialog } from './export-dialog';
import { MediaChoice } from './media-choice';
import { SavedFiles, SavedState } from './saved-notice';
import { useLibrary } from './use-library';

export function SavedDialog({ threadRef, onClose }: { threadRef: ThreadRef; onClose: () => void }): ReactNode {
  const { value: saved, error } = useLibrary('archive.get', threadRef);
  const [next, setNext] = useState<'export' | 'delete'>();
  const back = (): void => setNext(undefined);

  async function remove(): Promise<void> {
    await call('archive.delete', threadRef);
    onClose();
    const isStillRead = saved?.state === 'live' && saved.following;
    if (!isStillRead && isShowing(threadRef)) navigate({ view: 'saved' });
  }

  if (saved === undefined && !error) return null;
  if (saved && next === 'export') return <ExportDialog saved={saved} onClose={onClose} />;
  if (saved && next === 'delete') {
    return (
      <ConfirmDialog title="Delete this saved thread?" confirm="Delete" destructive action={remove} onClose={back}>
        <p>
          Its {counted(saved.posts, 'post')} will no longer be kept, and its files are deleted unless another thread has
          them. {saved.state === 'gone' && <strong>The board no longer has it, so it cannot be saved again.</strong>}
        </p>
      </ConfirmDialog>
    );
  }
  return (
    <Dialog title="Saved thread" onDismiss={onClose}>
      <div className="stack">
        {saved && <SavedFields saved={saved} />}
        <ErrorText>{error}</ErrorText>
        <DoneButton onClick={onClose}>
          <button type="button" className="button dialog-aside" onClick={() => setNext('delete')}>
            Delete…
          </button>
          <button type="button" className="button" onClick={() => setNext('export')}>
            Export…
          </button>
        </DoneButton>
      </div>
    </Dialog>
  );
}

/** Each change is stored at once, so there is nothing to confirm or to lose. */
function SavedFields({ saved }: { saved: SavedDetails }): ReactNode {
  const { ref, op, posts, files, bytes, failed, failures } = saved;
  const [note, setNote] = useState(saved.note);
  const [media, setMedia] = useState(saved.media);
  const [toConfirm, setToConfirm] = useState<MediaLevel>();

  function keep(level: MediaLevel): Promise<null> {
    setMedia(level);
    return call('archive.save', { ...ref, media: level });
  }

  return (
    <>
      <p>
        <bdi className="clipped saved-title">{threadTitle(op)}</bdi>
        <br />
        <span className="hint">{[counted(posts, 'post'), countedFiles(saved), formatBytes(bytes)].join(' · ')}</span>
      </p>
      <p>
        <SavedState saved={saved} />
      </p>
      <MediaChoice
        label="Keep"
        value={media}
        onChange={(level) => {
          const isLess = MEDIA_LEVELS.indexOf(level) < MEDIA_LEVELS.indexOf(media);
          if (isLess && files > 0 && saved.state !== 'live') setToConfirm(level);
          else keep(level).catch(toastFailure);
        }}
      />
      {toConfirm && (
        <ConfirmDialog
          title="Keep less of this thread?"
          confirm="Let the files go"
          destructive
          action={() => keep(toConfirm)}
          onClose={() => setToConfirm(undefined)}
        >
          <p>Its files become part of the cache, and are deleted when that needs room. They may not be found again.</p>
        </ConfirmDialog>
      )}
      <SavedFiles saved={saved} />
      {failed > 0 && (
        <ul className="hint saved-failures" aria-label="Missing files">
          {failures.map(({ name, url, cause }) => (
            <li key={url}>
              <bdi title={url}>{name}</bdi>: {cause}
            </li>
          ))}
          {failed > failures.length && <li>And {counted(failed - failures.length, 'more', 'more')}.</li>}
        </ul>
      )}
      <CompleteButtons threadRef={ref} />
      <label className="field">
        <span>Note</span>
        <input
          value={note}
          maxLength={LIMITS.noteCharacters}
          placeholder="Only you see this"
          onChange={({ target }) => {
            setNote(target.value);
            call('archive.setNote', { ...ref, note: target.value }).catch(toastFailure);
          }}
        />
      </label>
    </>
  );
}
