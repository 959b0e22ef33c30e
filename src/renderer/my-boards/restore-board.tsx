import type { ReactNode } from 'react';
import { restoreBackup } from '../connection/backup';
import { FileButton } from '../controls/file-button';
import { showToast } from '../controls/toasts';

async function restore(file: File): Promise<void> {
  const { board, warning } = await restoreBackup(file);
  showToast('The board is restored.', { label: 'Manage', to: { view: 'pane', address: board, tab: 'glance' } });
  if (warning) throw new Error(`The board is restored. ${warning}`);
}

export function RestoreBoard(): ReactNode {
  return (
    <section className="card">
      <h2>Restore a board</h2>
      <p>It keeps its address, so readers follow it. Stop it on the other computer first: a board has one host.</p>
      <FileButton label="Choose a backup…" busyLabel="Restoring…" action={restore} />
    </section>
  );
}
