import { useState } from 'react';

interface Copying {
  outcome?: 'copied' | 'failed';
  copy: () => void;
  reset: () => void;
}

export function useCopy(text: string): Copying {
  const [outcome, setOutcome] = useState<Copying['outcome']>();
  function copy(): void {
    navigator.clipboard.writeText(text).then(
      () => setOutcome('copied'),
      () => setOutcome('failed'),
    );
  }
  return { outcome, copy, reset: () => setOutcome(undefined) };
}
