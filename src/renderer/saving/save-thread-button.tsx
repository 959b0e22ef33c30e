import { useState, type ReactNode } from 'react';
import type { ThreadRef } from '#shared/model/refs';
import { Icon } from '../controls/icon';
import { saveThread } from './save-thread';
import { SavedDialog } from './saved-dialog';
import './saving.css';

interface SaveThreadButtonProps {
  threadRef: ThreadRef;
  saved: boolean;
  /** Shows the icon without a label. */
  compact?: boolean;
}

/** One press saves the thread, and the next shows what can be done with the copy. */
export function SaveThreadButton({ threadRef, saved, compact }: SaveThreadButtonProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const label = saved ? 'Saved' : 'Save thread';
  return (
    <>
      <button
        type="button"
        className={`${compact ? 'icon-button save-corner' : ''}${saved ? ' is-saved' : ''}`}
        aria-label={compact ? label : undefined}
        aria-haspopup={saved && 'dialog'}
        title={saved ? 'Files, note, export and delete' : 'Keep this thread after the board has purged it'}
        onClick={() => (saved ? setOpen(true) : saveThread(threadRef))}
      >
        <Icon name="save" />
        {!compact && label}
      </button>
      {isOpen && <SavedDialog threadRef={threadRef} onClose={() => setOpen(false)} />}
    </>
  );
}
