import type { ReactNode } from 'react';
import { Dialog } from './dialog';
import { Spinner } from './icon';
import { ErrorText } from './notice';
import { useAction } from './use-action';

interface ConfirmDialogProps {
  title: string;
  confirm: string;
  cancel?: string;
  destructive?: boolean;
  disabled?: boolean;
  /** If the action rejects, the dialog shows the error and stays open. */
  action: () => Promise<unknown>;
  onClose: () => void;
  children: ReactNode;
}

export function ConfirmDialog(props: ConfirmDialogProps): ReactNode {
  const { title, confirm, cancel = 'Cancel', destructive, disabled, action, onClose, children } = props;
  const { busy, error, run } = useAction();
  return (
    <Dialog title={title} onDismiss={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          // React would bubble the submit event through the portal to a form around the dialog.
          event.stopPropagation();
          run(() => action().then(onClose));
        }}
      >
        {children}
        <ErrorText>{error}</ErrorText>
        <div className="dialog-buttons">
          <button type="button" className="button" onClick={onClose}>
            {cancel}
          </button>
          <button
            className={destructive ? 'button primary destructive' : 'button primary'}
            disabled={disabled}
            aria-disabled={busy}
          >
            {busy && <Spinner />}
            {confirm}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
