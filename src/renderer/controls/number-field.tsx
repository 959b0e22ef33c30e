import { useId, type ReactNode } from 'react';
import { ErrorText } from './notice';

interface NumberFieldProps {
  label: string;
  value: string;
  placeholder?: string;
  error?: string;
  onChange: (text: string) => void;
  /** The unit, shown beside the number. */
  children?: ReactNode;
  /** Shown under the number. */
  note?: ReactNode;
}

/** A text input, not a number input, so that a typing mistake gets an error message instead of vanishing. */
export function NumberField(props: NumberFieldProps): ReactNode {
  const { label, value, placeholder, error, onChange, children, note } = props;
  const id = useId();
  return (
    <div className="field number-field">
      <label htmlFor={id}>{label}</label>
      <div className="field-row">
        <input
          id={id}
          inputMode="numeric"
          autoComplete="off"
          value={value}
          placeholder={placeholder}
          aria-invalid={error !== undefined}
          aria-describedby={`${id}-error`}
          onChange={({ target }) => onChange(target.value)}
        />
        {children}
      </div>
      <ErrorText id={`${id}-error`}>{error}</ErrorText>
      {note}
    </div>
  );
}

export const NOT_A_COUNT = 'Enter a whole number of at least 1.';

export function parseTypedCount(text: string, factor: number = 1): number | undefined {
  const count = Number(text) * factor;
  return /^\d+$/.test(text.trim()) && count >= 1 && Number.isSafeInteger(count) ? count : undefined;
}
