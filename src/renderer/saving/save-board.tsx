import { useState, type ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import { boardOf, type BoardRef } from '#shared/model/refs';
import type { MediaLevel, SavedBoard } from '#shared/model/saved';
import { call } from '../connection/core';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { Dialog, DoneButton } from '../controls/dialog';
import { Icon } from '../controls/icon';
import { toastFailure } from '../controls/toasts';
import { MediaChoice } from './media-choice';
import { useLibrary } from './use-library';
import './saving.css';

const DROPS = {
  files: {
    title: 'Delete this board’s full files?',
    effect: 'Text and thumbnails stay, and no more than that is saved from now on.',
  },
  everything: {
    title: 'Delete all that is saved of this board?',
    effect: 'Every saved thread of it goes, with its files and its note, and no new one is saved.',
  },
} as const;

export function SaveBoardButton({ board }: { board: BoardRef }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const saved = useLibrary('archive.board', boardOf(board)).value;
  return (
    <>
      <button type="button" className={saved?.media && 'is-saved'} aria-haspopup="dialog" onClick={() => setOpen(true)}>
        <Icon name="save" />
        {saved?.media ? 'Saving board' : 'Save board'}
      </button>
      {isOpen && saved && <SaveBoardDialog saved={saved} onClose={() => setOpen(false)} />}
    </>
  );
}

export function SaveBoardDialog({ saved, onClose }: { saved: SavedBoard; onClose: () => void }): ReactNode {
  const ref = boardOf(saved);
  const [media, setMedia] = useState(saved.media);
  const [drop, setDrop] = useState<keyof typeof DROPS>();

  function choose(level: MediaLevel | undefined): void {
    setMedia(level);
    (level ? call('archive.addBoard', { ...ref, media: level }) : call('archive.removeBoard', ref)).catch(toastFailure);
  }

  if (drop) {
    const action = (): Promise<void> => call('archive.drop', { ...ref, what: drop }).then(onClose);
    return (
      <ConfirmDialog
        title={DROPS[drop].title}
        confirm="Delete"
        destructive
        action={action}
        onClose={() => setDrop(undefined)}
      >
        <p>{DROPS[drop].effect} What the board has purged cannot be fetched again.</p>
      </ConfirmDialog>
    );
  }
  return (
    <Dialog title="Save this board" onDismiss={onClose}>
      <div className="stack">
        <label className="explained-choice">
          <input
            type="checkbox"
            role="switch"
            checked={media !== undefined}
            onChange={({ target }) => choose(target.checked ? 'none' : undefined)}
          />
          <strong>Save every thread</strong>{' '}
          <span className="hint">
            Those there now, and new ones while Fiveleaf runs. Switching it off deletes nothing.
          </span>
        </label>
        {media && <MediaChoice label="Keep" value={media} onChange={choose} />}
        <p role="status">{counted(saved.threads, 'thread')} saved.</p>
        <DoneButton onClick={onClose}>
          {saved.threads > 0 && (
            <>
              <button type="button" className="button" onClick={() => setDrop('files')}>
                Delete full files…
              </button>
              <button type="button" className="button dialog-aside" onClick={() => setDrop('everything')}>
                Delete everything…
              </button>
            </>
          )}
        </DoneButton>
      </div>
    </Dialog>
  );
}
