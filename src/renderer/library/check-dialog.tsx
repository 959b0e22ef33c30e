import type { ReactNode } from 'react';
import { describeCheck, describeDamage } from '#shared/model/check-wording';
import { useQuery } from '../connection/use-query';
import { Dialog, DoneButton } from '../controls/dialog';
import { ErrorText, Notice } from '../controls/notice';
import { Findings } from './findings';

export function CheckDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { value: report, error } = useQuery('archive.check', { offline: false }, () => false);
  return (
    <Dialog title="Check the library" onDismiss={onClose}>
      <div className="stack">
        {!report && !error && (
          <Notice icon="busy">
            Reading every saved file, and fetching those that are missing. It goes on if you close this.
          </Notice>
        )}
        {report && <Notice icon="check">{describeCheck(report)}</Notice>}
        {report && report.damage.length > 0 && <Findings lines={report.damage.map(describeDamage)} />}
        <ErrorText>{error}</ErrorText>
        <DoneButton onClick={onClose} />
      </div>
    </Dialog>
  );
}
