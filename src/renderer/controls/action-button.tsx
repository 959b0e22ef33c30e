import type { ReactNode } from 'react';
import { Spinner } from './icon';
import { ErrorText } from './notice';
import { useAction } from './use-action';

interface ActionButtonProps {
  action: () => Promise<unknown>;
  className?: string;
  children: ReactNode;
}

/** A button that shows its work going on, and why it failed. */
export function ActionButton({ action, className = 'button', children }: ActionButtonProps): ReactNode {
  const { busy, error, run } = useAction();
  return (
    <>
      <button type="button" className={className} aria-disabled={busy} onClick={() => run(action)}>
        {busy && <Spinner />}
        {children}
      </button>
      <ErrorText>{error}</ErrorText>
    </>
  );
}
