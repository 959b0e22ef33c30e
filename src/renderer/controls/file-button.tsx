import { useRef, type ReactNode } from 'react';
import { Spinner } from './icon';
import { ErrorText } from './notice';
import { useAction } from './use-action';

interface FileButtonProps {
  label: string;
  busyLabel: string;
  accept?: string;
  action: (file: File) => Promise<unknown>;
}

/** A button that opens a file picker, and is busy while `action` runs on the file. */
export function FileButton({ label, busyLabel, accept, action }: FileButtonProps): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const { busy, error, run } = useAction();
  return (
    <>
      <button type="button" className="button" aria-disabled={busy} onClick={() => busy || picker.current?.click()}>
        {busy && <Spinner />}
        {busy ? busyLabel : label}
      </button>
      <input
        ref={picker}
        type="file"
        accept={accept}
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          target.value = '';
          if (file) run(() => action(file));
        }}
      />
      <ErrorText>{error}</ErrorText>
    </>
  );
}
