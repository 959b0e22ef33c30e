import { useState, type ReactNode } from 'react';
import { RESTORE_PATH, restorePreamble } from '#shared/api/routes';
import { checkPassphrase, describeRestore, type RestoreReport } from '#shared/model/backup';
import { fileTooLarge, LIMITS } from '#shared/model/limits';
import { call } from '../connection/core';
import { startDownload, transfer } from '../connection/transfer';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { Dialog, DoneButton } from '../controls/dialog';
import { FileButton } from '../controls/file-button';
import './backup-card.css';

export function BackupCard(): ReactNode {
  const [isCreating, setCreating] = useState(false);
  const [file, setFile] = useState<File>();
  const [report, setReport] = useState<RestoreReport>();

  async function choose(chosen: File): Promise<void> {
    if (chosen.size > LIMITS.userBackupBytes) throw fileTooLarge(chosen.size, LIMITS.userBackupBytes);
    setFile(chosen);
  }

  return (
    <section className="card">
      <h2>Backup</h2>
      <p>
        One encrypted file with your identities, settings, sites, subscriptions, watched threads, filters and the list
        of your own posts. The keys of boards that you host and your saved threads are not in it: they have their own
        backups, in My boards and Saved.
      </p>
      <div className="backup-buttons">
        <button type="button" className="button" onClick={() => setCreating(true)}>
          Create a backup…
        </button>
        <FileButton label="Restore a backup…" busyLabel="Restore a backup…" action={choose} />
      </div>
      {isCreating && <CreateDialog onClose={() => setCreating(false)} />}
      {file && <RestoreDialog file={file} onRestored={setReport} onClose={() => setFile(undefined)} />}
      {report && !file && <ReportDialog report={report} onClose={() => setReport(undefined)} />}
    </section>
  );
}

interface PassphraseFieldProps {
  label: string;
  autoComplete: 'new-password' | 'current-password';
  value: string;
  onChange: (text: string) => void;
}

function PassphraseField({ label, onChange, ...input }: PassphraseFieldProps): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      <input type="password" {...input} onChange={({ target }) => onChange(target.value)} />
    </label>
  );
}

function CreateDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [typed, setTyped] = useState('');
  const [again, setAgain] = useState('');

  async function create(): Promise<void> {
    const passphrase = checkPassphrase(typed);
    if (again.normalize().trim() !== passphrase) throw new Error('The two passphrases differ. Type them again.');
    const { href, name } = await call('backup.offer', { passphrase });
    startDownload(href, name);
  }

  return (
    <ConfirmDialog title="Create a backup" confirm="Create backup" action={create} onClose={onClose}>
      <p>
        Whoever has the file and its passphrase can post as you. Choose at least {LIMITS.shortestPassphrase} characters;
        several words are best. <strong>A lost passphrase cannot be recovered.</strong>
      </p>
      <PassphraseField label="Passphrase" autoComplete="new-password" value={typed} onChange={setTyped} />
      <PassphraseField label="Passphrase again" autoComplete="new-password" value={again} onChange={setAgain} />
    </ConfirmDialog>
  );
}

interface RestoreDialogProps {
  file: File;
  onRestored: (report: RestoreReport) => void;
  onClose: () => void;
}

function RestoreDialog({ file, onRestored, onClose }: RestoreDialogProps): ReactNode {
  const [typed, setTyped] = useState('');

  async function restore(): Promise<void> {
    const body = new Blob([restorePreamble(checkPassphrase(typed)), file]);
    onRestored((await (await transfer(RESTORE_PATH, { method: 'POST', body })).json()) as RestoreReport);
  }

  return (
    <ConfirmDialog title="Restore a backup" confirm="Restore" action={restore} onClose={onClose}>
      <p>
        What is in <strong>{file.name}</strong> is added to what you have. Nothing is removed, and settings that you
        have changed here stay.
      </p>
      <p className="hint">Restore only a backup that you trust: it can bring peers, services and a proxy.</p>
      <PassphraseField label="Passphrase" autoComplete="current-password" value={typed} onChange={setTyped} />
    </ConfirmDialog>
  );
}

function ReportDialog({ report, onClose }: { report: RestoreReport; onClose: () => void }): ReactNode {
  return (
    <Dialog title="Backup restored" onDismiss={onClose}>
      <div className="stack">
        {describeRestore(report).map((line) => (
          <p key={line}>{line}</p>
        ))}
        <DoneButton onClick={onClose} />
      </div>
    </Dialog>
  );
}
