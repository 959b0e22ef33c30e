import type { ReactNode } from 'react';
import { allowFile, allowHost, type Withheld } from './consent';

function loadLabel(withheld: Withheld): string {
  return typeof withheld === 'string' ? 'Show this file' : `Load from ${withheld.host}`;
}

/** Says why a file was not loaded, with a button that loads it. */
export function WithheldLine({ id, withheld }: { id: string; withheld: Withheld }): ReactNode {
  if (withheld === 'unknown') return null;
  return (
    <>
      <button
        type="button"
        className="text-button"
        title={withheld === 'work' ? 'Work mode is on' : 'That site will see your IP address'}
        onClick={() => allowFile(id)}
      >
        {loadLabel(withheld)}
      </button>
      {withheld !== 'work' && (
        <>
          {' · '}
          <button
            type="button"
            className="text-button"
            aria-label={`Always load from ${withheld.host}`}
            onClick={() => allowHost(withheld.host)}
          >
            Always
          </button>
        </>
      )}
    </>
  );
}
