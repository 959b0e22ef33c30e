import { createBackup } from '../../account/backup/backup';
import type { Store } from '../../store/store';
import type { ExportTickets } from '../export-tickets';
import type { HandlersOf } from '../sessions';

export interface BackupHandlerParts {
  store: Store;
  exportTickets: ExportTickets;
}

export function backupHandlers({ store, exportTickets }: BackupHandlerParts): HandlersOf<'backup'> {
  return {
    'backup.offer': async ({ passphrase }) => {
      const file = await createBackup(store, passphrase);
      const name = `fiveleaf-${new Date().toISOString().slice(0, 10)}.fiveleaf-backup`;
      return { name, href: exportTickets.offer({ name, send: async (output) => void output.end(file) }) };
    },
  };
}
