import { useId, useState, type ReactNode } from 'react';
import { ErrorText } from './notice';
import { useAction } from './use-action';

interface LineFormProps {
  label: string;
  button: string;
  placeholder?: string;
  /** What the field holds until it is typed in, and again after it is submitted. */
  value?: string;
  /** If this rejects, the error is shown under the field. */
  onSubmit: (text: string) => Promise<unknown>;
}

/** One field and its button. */
export function LineForm({ label, button, placeholder, value = '', onSubmit }: LineFormProps): ReactNode {
  const id = useId();
  const [typed, setTyped] = useState<string>();
  const { busy, error, run, clearError } = useAction();

  async function submit(): Promise<void> {
    await onSubmit((typed ?? value).trim());
    setTyped(undefined);
  }

  return (
    <form
      className="field"
      onSubmit={(event) => {
        event.preventDefault();
        run(submit);
      }}
    >
      <label htmlFor={id}>{label}</label>
      <div className="field-row">
        <input
          id={id}
          value={typed ?? value}
          placeholder={placeholder}
          spellCheck={false}
          autoComplete="off"
          aria-invalid={error !== undefined}
          aria-describedby={`${id}-error`}
          onChange={(event) => {
            setTyped(event.target.value);
            clearError();
          }}
        />
        <button className="button" aria-disabled={busy}>
          {button}
        </button>
      </div>
      <ErrorText id={`${id}-error`}>{error}</ErrorText>
    </form>
  );
}
