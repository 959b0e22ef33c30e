import type { ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import type { Target } from '#shared/model/refs';
import { Notice } from '../controls/notice';
import { updatePanel, usePanel } from './panel';

/** Names each of several files that could not be attached, with its cause. */
export function RefusedFiles({ target }: { target: Target }): ReactNode {
  const { refusedFiles } = usePanel(target);
  if (!refusedFiles?.length) return null;
  const dismiss = (
    <button type="button" className="button" onClick={() => updatePanel(target, { refusedFiles: undefined })}>
      Dismiss
    </button>
  );
  return (
    <Notice icon="warning" tone="error" actions={dismiss}>
      <div className="outbox-verdict" tabIndex={0}>
        <strong>{counted(refusedFiles.length, 'file')} could not be attached.</strong>
        {refusedFiles.map(({ name, cause }, index) => (
          <p key={index}>
            <bdi>{name}</bdi>: {cause}
          </p>
        ))}
      </div>
    </Notice>
  );
}
