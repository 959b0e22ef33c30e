import type { ReactNode } from 'react';
import { CopyField } from '../controls/copy-field';
import { useNode } from '../node/node-state';

export function OwnAddress(): ReactNode {
  const identity = useNode(({ status }) => status?.identity);
  return (
    <section className="card">
      <h2>Moderate another board</h2>
      <p>Give this to its owner, who adds it under Staff.</p>
      {identity && <CopyField label="Your address" value={identity} />}
    </section>
  );
}
