import { useRef, type ReactNode } from 'react';
import { restoreBackup } from '../connection/backup';
import { Spinner } from '../controls/icon';
import { ErrorText } from '../controls/notice';
import { showToast } from '../controls/toasts';
import { useAction } from '../controls/use-action';

async function restore(file: File): Promise<void> {
  const { board, warning } = await restoreBackup(file);
  showToast('The board is restored.', { label: 'Manage', to: { view: 'pane', address: board, tab: 'glance' } });
  if (warning) throw new Error(`The board is restored. ${warning}`);
}

export function RestoreBoard(): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const { busy, error, run } = useAction();
  return (
    <section className="card">
      <h2>Restore a board</h2>
      <p>It keeps its address, so readers follow it. Stop it on the other computer first: a board has one host.</p>
      <button type="button" className="button" aria-disabled={busy} onClick={() => busy || picker.current?.click()}>
        {busy && <Spinner />}
        {busy ? 'Restoring…' : 'Choose a backup…'}
      </button>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          target.value = '';
          if (file) run(() => restore(file));
        }}
      />
      <ErrorText>{error}</ErrorText>
    </section>
  );
}
