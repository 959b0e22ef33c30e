import { createReadStream } from 'node:fs';
import type { Command } from 'commander';
import { RESTORE_PATH, restorePreamble } from '#shared/api/routes';
import { checkPassphrase, describeRestore, type RestoreReport } from '#shared/model/backup';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { writeBackupFile } from '../write-backup';
import { print, type OutputOptions } from '../output';
import { readText } from '../read-text';
import { withCore } from '../session';
import { readLocalFile, transfer } from '../upload-file';

interface BackupOptions extends OutputOptions {
  passphraseFile: string;
}

/**
 * The passphrase is never an argument, which other users can see. The file is read as a stream, so it may be a pipe.
 */
async function readPassphrase({ passphraseFile }: BackupOptions): Promise<string> {
  try {
    return checkPassphrase(await readText(passphraseFile === '-' ? process.stdin : createReadStream(passphraseFile)));
  } catch (error) {
    if (error instanceof FiveleafError) throw error;
    // The message leaves out the path, which may be the passphrase itself, given by mistake.
    const cause = error instanceof Error && 'code' in error ? String(error.code) : messageOf(error);
    throw new FiveleafError(
      'not-found',
      cause === 'ENOENT' ? 'The passphrase file does not exist.' : `Cannot read the passphrase file: ${cause}.`,
    );
  }
}

async function create(path: string, options: BackupOptions): Promise<void> {
  const passphrase = await readPassphrase(options);
  const bytes = await withCore(async ({ api, contact }) => {
    const { href } = await api.call('backup.offer', { passphrase });
    return new Uint8Array(await (await transfer(contact, href)).arrayBuffer());
  });
  await writeBackupFile(path, bytes);
  print(
    options,
    { path, bytes: bytes.length },
    () => `Wrote ${path}. Hosted boards’ keys and saved threads are not in it.`,
  );
}

async function restore(path: string, options: BackupOptions): Promise<void> {
  const { bytes } = await readLocalFile(path, LIMITS.userBackupBytes);
  const body = Buffer.concat([Buffer.from(restorePreamble(await readPassphrase(options))), bytes]);
  await withCore(async ({ contact }) => {
    const report = (await (await transfer(contact, RESTORE_PATH, body)).json()) as RestoreReport;
    print(options, report, () => describeRestore(report).join('\n'));
  });
}

export function addBackup(backup: Command): void {
  const add = (name: string, description: string): Command =>
    backup
      .command(name)
      .description(description)
      .argument('<path>')
      .requiredOption('--passphrase-file <file>', 'a file that holds the passphrase, or - for standard input');
  add('create', 'write a backup; only an earlier backup is overwritten').action(create);
  add('restore', 'add what a backup holds; nothing is removed').action(restore);
}
