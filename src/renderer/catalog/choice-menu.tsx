import type { ReactNode } from 'react';
import type { Choice } from './choices';

interface ChoiceMenuProps<Id extends string> {
  label: string;
  choice: Choice<Id>;
  value: Id;
  onChange: (id: Id) => void;
}

export function ChoiceMenu<Id extends string>({ label, choice, value, onChange }: ChoiceMenuProps<Id>): ReactNode {
  return (
    <select
      aria-label={label}
      title={label}
      value={value}
      onChange={({ target }) => onChange(choice.schema.parse(target.value))}
    >
      {Object.entries<string>(choice.labels).map(([id, name]) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
    </select>
  );
}
