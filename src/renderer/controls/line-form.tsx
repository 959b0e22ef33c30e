import { useId, useState, type ReactNode } from 'react';
import { ErrorText } from './notice';
import { useAction } from './use-action';

interface LineFormProps {
  label: string;
  button: string;
  placeholder?: string;
  /** What the field holds until it is typed in, and again after it is submitted. */
  value?: string;
  /** Opens a picker, whose choice is submitted as if it had been typed. */
  choose?: (current: string) => Promise<string | null>;
  /** If this rejects, the error is shown under the field. */
  onSubmit: (text: string) => Promise<unknown>;
}

/** One field and its button. */
export function LineForm({ label, button, placeholder, value = '', choose, onSubmit }: LineFormProps): ReactNode {
  const id = useId();
  const [typed, setTyped] = useState<string>();
  const { busy, error, run, clearError } = useAction();

  async function submit(text = (typed ?? value).trim()): Promise<void> {
    await onSubmit(text);
    setTyped(undefined);
  }

  async function submitChoice(): Promise<void> {
    const chosen = await choose?.(typed ?? value);
    if (!chosen) return;
    setTyped(chosen);
    await submit(chosen);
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
        {choose && (
          <button type="button" className="button" aria-label={`Choose… (${label})`} onClick={() => run(submitChoice)}>
            Choose…
          </button>
        )}
        <button className="button" aria-disabled={busy}>
          {button}
        </button>
      </div>
      <ErrorText id={`${id}-error`}>{error}</ErrorText>
    </form>
  );
}
