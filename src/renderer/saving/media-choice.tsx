import { useId, type ReactNode } from 'react';
import { MEDIA_LEVELS, type MediaLevel } from '#shared/model/saved';

export const MEDIA_WORDING: Record<MediaLevel, string> = {
  none: 'Text only',
  thumbnails: 'With thumbnails',
  full: 'With full files',
};

interface MediaChoiceProps {
  label: string;
  value: MediaLevel;
  onChange: (level: MediaLevel) => void;
}

export function MediaChoice({ label, value, onChange }: MediaChoiceProps): ReactNode {
  const name = useId();
  return (
    <fieldset className="field">
      <legend>{label}</legend>
      <div className="choices">
        {MEDIA_LEVELS.map((level) => (
          <label key={level} className="choice">
            <input type="radio" name={name} checked={level === value} onChange={() => onChange(level)} />
            {MEDIA_WORDING[level]}
          </label>
        ))}
      </div>
    </fieldset>
  );
}
