import { useState, type ReactNode } from 'react';
import { IMPORT_PATH } from '#shared/api/routes';
import { counted } from '#shared/model/counted';
import type { ImportReport } from '#shared/model/saved';
import { call } from '../connection/core';
import { transfer } from '../connection/transfer';
import { Dialog, DoneButton } from '../controls/dialog';
import { FileButton } from '../controls/file-button';
import { LineForm } from '../controls/line-form';
import { Notice } from '../controls/notice';
import { hrefOf, placeOf } from '../navigation/route';
import { Findings } from './findings';

async function importZip(file: File): Promise<ImportReport> {
  return (await (await transfer(IMPORT_PATH, { method: 'POST', body: file })).json()) as ImportReport;
}

export function ImportDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [report, setReport] = useState<ImportReport>();
  const show = async (importing: Promise<ImportReport>): Promise<void> => {
    setReport(undefined);
    setReport(await importing);
  };
  return (
    <Dialog title="Import a thread" onDismiss={onClose}>
      <div className="stack">
        <p>
          Every post is checked against its signatures and its board’s key, with no network. What has been altered is
          left out.
        </p>
        <FileButton
          label="Choose a .chan.zip…"
          busyLabel="Verifying…"
          accept=".zip"
          action={(file) => show(importZip(file))}
        />
        <LineForm
          label="Or an exported folder"
          placeholder="~/Downloads/thread"
          button="Import"
          onSubmit={(path) => show(call('archive.import', { path }))}
        />
        {report && <Outcome report={report} />}
        <DoneButton onClick={onClose} />
      </div>
    </Dialog>
  );
}

function Outcome({ report: { threads, posts, rejected, warnings } }: { report: ImportReport }): ReactNode {
  const [first] = threads;
  return (
    <>
      <Notice icon="check" actions={first && threads.length === 1 && <a href={hrefOf(placeOf(first))}>Open it</a>}>
        Imported {counted(threads.length, 'thread')} with {counted(posts, 'verified post')}. {warnings.join(' ')}
      </Notice>
      {rejected.length > 0 && <Findings lines={rejected} />}
    </>
  );
}
