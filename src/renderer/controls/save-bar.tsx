import type { ReactNode } from 'react';
import { Spinner } from './icon';
import { ErrorText } from './notice';
import './save-bar.css';

interface SaveBarProps {
  busy: boolean;
  error?: string;
  canSave: boolean;
  onDiscard?: () => void;
  /** A summary of what saving would do. */
  children: ReactNode;
}

/** Stays in sight at the foot of a form that has something to save. */
export function SaveBar({ busy, error, canSave, onDiscard, children }: SaveBarProps): ReactNode {
  return (
    <section className="save-bar" aria-label="Unsaved changes">
      <div className="save-bar-text" aria-live="polite">
        {children}
      </div>
      {onDiscard && (
        <button type="button" className="button" onClick={onDiscard}>
          Discard
        </button>
      )}
      <button className="button primary" disabled={!canSave} aria-disabled={busy}>
        {busy && <Spinner />}
        Save
      </button>
      <ErrorText>{error}</ErrorText>
    </section>
  );
}
