import { useState, type ReactNode } from 'react';
import { exportStem } from '#shared/markup/export-stem';
import type { SavedThread } from '#shared/model/saved';
import { call } from '../connection/core';
import { startDownload } from '../connection/transfer';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { showToast } from '../controls/toasts';

const FORMS = {
  zip: ['One file', 'A .chan.zip to send to someone. Fiveleaf can import it and prove it genuine.'],
  folder: ['A folder', 'The same, unpacked. Its index.html opens in any browser, with no network.'],
  files: ['Only the files', 'All the pictures, videos and sounds of this thread, under their own names.'],
} as const;

type Form = keyof typeof FORMS;

export function ExportDialog({ saved: { ref, op }, onClose }: { saved: SavedThread; onClose: () => void }): ReactNode {
  const [form, setForm] = useState<Form>('zip');
  const [path, setPath] = useState(`~/Downloads/${exportStem(op)}`);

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
        <label className="field">
          <span>Into the folder</span>
          <input value={path} spellCheck={false} onChange={({ target }) => setPath(target.value)} />
        </label>
      )}
    </ConfirmDialog>
  );
}
