import type { ReactNode } from 'react';
import { ConfirmDialog } from '../controls/confirm-dialog';

interface DiscardTextProps {
  /** What is discarded, such as `draft`. */
  noun: string;
  text: string;
  note?: string;
  action: () => Promise<unknown>;
  onClose: () => void;
}

/** Asks before unsent writing is dropped. Its thread may be gone, and then this is the only place to copy it from. */
export function DiscardText({ noun, text, note, action, onClose }: DiscardTextProps): ReactNode {
  return (
    <ConfirmDialog
      title={`Discard this ${noun}?`}
      confirm="Discard"
      cancel="Keep"
      destructive
      action={action}
      onClose={onClose}
    >
      {note && <p>{note}</p>}
      {text && <textarea className="services-text" aria-label="Its text" readOnly value={text} />}
    </ConfirmDialog>
  );
}
