import { useId, type ReactNode } from 'react';
import { Icon } from './icon';
import { ErrorText } from './notice';
import { useCopy } from './use-copy';

export function CopyField({ label, value, hint }: { label: string; value: string; hint?: string }): ReactNode {
  const id = useId();
  const { outcome, copy, reset } = useCopy(value);

  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="field-row">
        <input
          id={id}
          className="code"
          readOnly
          value={value}
          onFocus={({ target }) => target.setSelectionRange(0, value.length, 'backward')}
        />
        <button type="button" className="button copy-button" aria-describedby={id} onClick={copy} onBlur={reset}>
          <Icon name={outcome === 'copied' ? 'check' : 'copy'} />
          {outcome === 'copied' ? 'Copied' : 'Copy'}
        </button>
      </div>
      {outcome === 'failed' && <ErrorText>The clipboard is blocked. Select the text and copy it yourself.</ErrorText>}
      {hint && <p className="hint">{hint}</p>}
    </div>
  );
}
