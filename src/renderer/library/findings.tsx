import type { ReactNode } from 'react';
import { Notice } from '../controls/notice';

/** What an import or a check found wrong. */
export function Findings({ lines }: { lines: string[] }): ReactNode {
  return (
    <Notice icon="warning" tone="warning">
      <ul className="findings">
        {lines.map((line, index) => (
          <li key={index}>{line}</li>
        ))}
      </ul>
    </Notice>
  );
}
