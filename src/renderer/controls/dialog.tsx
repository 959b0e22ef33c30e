import { useId, useLayoutEffect, useRef, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import './dialog.css';

interface DialogProps {
  title: string;
  className?: string;
  /** Called on Escape. The owner closes the dialog by no longer rendering it. */
  onDismiss: () => void;
  children: ReactNode;
}

/** The button row of a dialog whose changes apply immediately, and so need no Save or Cancel. */
export function DoneButton({ onClick, children }: { onClick: () => void; children?: ReactNode }): ReactNode {
  return (
    <div className="dialog-buttons">
      {children}
      <button type="button" className="button" onClick={onClick}>
        Done
      </button>
    </div>
  );
}

export function Dialog({ title, className = '', onDismiss, children }: DialogProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  // Closing the dialog while it is still in the document returns the focus to where it was.
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return createPortal(
    <dialog
      ref={ref}
      className={`dialog ${className}`}
      aria-labelledby={titleId}
      onCancel={(event) => {
        // React would bubble this event through the portal to a dialog around this one.
        event.stopPropagation();
        onDismiss();
      }}
    >
      <h2 id={titleId}>{title}</h2>
      {children}
    </dialog>,
    document.body,
  );
}
