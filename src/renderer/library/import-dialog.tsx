import { useId, useState, type ReactNode } from 'react';
import { IMPORT_PATH } from '#shared/api/routes';
import { importSummary } from '#shared/model/import-summary';
import type { ImportReport } from '#shared/model/saved';
import { call } from '../connection/core';
import { desktop } from '../connection/desktop';
import { transfer } from '../connection/transfer';
import { ActionButton } from '../controls/action-button';
import { Dialog, DoneButton } from '../controls/dialog';
import { FileButton } from '../controls/file-button';
import { LineForm } from '../controls/line-form';
import { Notice } from '../controls/notice';
import { hrefOf, placeOf } from '../navigation/route';
import { Findings } from './findings';

async function importFile(file: File, board: string): Promise<ImportReport> {
  const route = `${IMPORT_PATH}?${new URLSearchParams({ name: file.name, board })}`;
  return (await (await transfer(route, { method: 'POST', body: file })).json()) as ImportReport;
}

export function ImportDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [report, setReport] = useState<ImportReport>();
  const [board, setBoard] = useState('');
  const boardId = useId();
  const show = async (importing: Promise<ImportReport>): Promise<void> => {
    setReport(undefined);
    setReport(await importing);
  };
  const importFolder = (path: string): Promise<void> => show(call('archive.import', { path, board }));
  async function importChosenFolder(): Promise<void> {
    const path = await desktop?.chooseFolder({ title: 'Import threads from a folder' });
    if (path) await importFolder(path);
  }
  return (
    <Dialog title="Import threads" onDismiss={onClose}>
      <div className="stack">
        <p>
          A 5chan export is checked against its signatures, and what has been altered is left out. BASC-Archiver folders
          and thread JSON are unsigned, and are marked so. Nobody is contacted.
        </p>
        <div className="field">
          <label htmlFor={boardId}>Board, for JSON that names none (optional)</label>
          <input
            id={boardId}
            value={board}
            placeholder="4chan.org/g"
            spellCheck={false}
            autoComplete="off"
            onChange={({ target }) => setBoard(target.value)}
          />
        </div>
        <FileButton
          label="Choose a zip or JSON file…"
          busyLabel="Importing…"
          accept=".zip,.json"
          action={(file) => show(importFile(file, board))}
        />
        {desktop ? (
          <ActionButton action={importChosenFolder}>Choose a folder…</ActionButton>
        ) : (
          <LineForm label="Or a folder" placeholder="~/Downloads/archive" button="Import" onSubmit={importFolder} />
        )}
        {report && <Outcome report={report} />}
        <DoneButton onClick={onClose} />
      </div>
    </Dialog>
  );
}

function Outcome({ report }: { report: ImportReport }): ReactNode {
  const { threads, rejected, warnings } = report;
  const [first] = threads;
  return (
    <>
      <Notice icon="check" actions={first && threads.length === 1 && <a href={hrefOf(placeOf(first))}>Open it</a>}>
        {importSummary(report)} {warnings.join(' ')}
      </Notice>
      {rejected.length > 0 && <Findings lines={rejected} />}
    </>
  );
}
