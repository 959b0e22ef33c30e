import { useId, useState, type ReactNode } from 'react';
import { exportStem } from '#shared/markup/export-stem';
import type { SavedThread } from '#shared/model/saved';
import { call } from '../connection/core';
import { desktop } from '../connection/desktop';
import { startDownload } from '../connection/transfer';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { showToast, toastFailure } from '../controls/toasts';

const FORMS = {
  zip: ['One file', 'A .chan.zip to send to someone. Fiveleaf can import it and prove it genuine.'],
  folder: ['A folder', 'The same, unpacked. Its index.html opens in any browser, with no network.'],
  files: ['Only the files', 'All the pictures, videos and sounds of this thread, under their own names.'],
} as const;

type Form = keyof typeof FORMS;

export function ExportDialog({ saved: { ref, op }, onClose }: { saved: SavedThread; onClose: () => void }): ReactNode {
  const [form, setForm] = useState<Form>('zip');
  const [path, setPath] = useState(`~/Downloads/${exportStem(op)}`);
  const pathId = useId();

  async function chooseFolder(): Promise<void> {
    // The suggested folder does not exist yet, so the picker opens beside it.
    const chosen = await desktop?.chooseFolder({
      title: 'Export into a folder',
      startAt: path.replace(/[^/\\]+$/, ''),
    });
    if (chosen) setPath(chosen);
  }

  async function exportThread(): Promise<void> {
    if (form === 'zip') {
      const { href, name, warnings } = await call('archive.offerExport', ref);
      startDownload(href, name);
      if (warnings.length > 0) showToast(warnings.join(' '));
    } else {
      const report = await call('archive.export', { ...ref, path, filesOnly: form === 'files' });
      showToast([`Exported to ${report.path}.`, ...report.warnings].join(' '));
    }
  }

  return (
    <ConfirmDialog title="Export this thread" confirm="Export" action={exportThread} onClose={onClose}>
      <div className="stack" role="radiogroup" aria-label="Export as">
        {(Object.keys(FORMS) as Form[]).map((each) => (
          <label key={each} className="explained-choice">
            <input type="radio" name="form" checked={each === form} onChange={() => setForm(each)} />
            <strong>{FORMS[each][0]}</strong> <span className="hint">{FORMS[each][1]}</span>
          </label>
        ))}
      </div>
      {form !== 'zip' && (
        <div className="field">
          <label htmlFor={pathId}>Into the folder</label>
          <div className="field-row">
            <input id={pathId} value={path} spellCheck={false} onChange={({ target }) => setPath(target.value)} />
            {desktop && (
              <button type="button" className="button" onClick={() => void chooseFolder().catch(toastFailure)}>
                Choose…
              </button>
            )}
          </div>
        </div>
      )}
    </ConfirmDialog>
  );
}
