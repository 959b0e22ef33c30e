import { createBackup } from '../../account/backup/backup';
import type { Services } from '../../services';
import type { HandlersOf } from '../sessions';

export function backupHandlers({ store, exportTickets }: Services): HandlersOf<'backup'> {
  return {
    'backup.offer': async ({ passphrase }) => {
      const file = await createBackup(store, passphrase);
      const name = `fiveleaf-${new Date().toISOString().slice(0, 10)}.fiveleaf-backup`;
      return { name, href: exportTickets.offer({ name, send: async (output) => void output.end(file) }) };
    },
  };
}
