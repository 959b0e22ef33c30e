import { useId, type ReactNode } from 'react';
import { reasonOfRule, type Lifecycle, type LifecycleRule, type Overrides } from '#shared/model/lifecycle';
import { NOT_A_COUNT, NumberField } from '../controls/number-field';
import { splitDuration, UNIT_NAMES, type Unit } from './durations';
import type { CountField, LifecycleEdits, NumberName } from './edits';
import { CAPACITY_PURGES, RULE_WORDING } from './rule-wording';

export interface RuleForm {
  /** The values set at this level, and the values in force as a result. Both include the unsaved edits. */
  settings: Overrides;
  resolved: Lifecycle;
  invalid: NumberName[];
  edits: Partial<LifecycleEdits>;
  edit: (change: Partial<LifecycleEdits>) => void;
  /** Whether the board refuses archiving. */
  noArchive: boolean;
  /** What to call a value that is not set at this level. */
  inheritedLabel: string;
}

export function RuleCard({ rule, form }: { rule: LifecycleRule; form: RuleForm }): ReactNode {
  const id = useId();
  const { settings, resolved, edit } = form;
  const { name, does } = RULE_WORDING[rule];
  const sinks = form.noArchive || resolved.atBumpLimit === 'sink';
  return (
    <section className="card rule-card" aria-labelledby={id}>
      <div className="card-head">
        <label className="choice">
          <input
            type="checkbox"
            role="switch"
            checked={resolved.enabled[rule]}
            onChange={({ target }) => edit({ [`${rule}On`]: target.checked })}
          />
          <h2 id={id}>{name}</h2>
        </label>
        <Origin form={form} field={`${rule}On`} of={`${name} switch`} isSet={settings.enabled?.[rule] !== undefined} />
      </div>
      <p>{rule === 'capacity' && form.noArchive ? CAPACITY_PURGES : does}</p>
      <div className="field-grid">
        {rule === 'capacity' && <Count form={form} field="perPage" label="Threads per page" />}
        {rule === 'capacity' && <Count form={form} field="pages" label="Pages" />}
        {rule === 'bumpLimit' && <Count form={form} field="bumpLimit" label="Replies" />}
        {rule === 'bumpLimit' && <AtBumpLimit form={form} />}
        {rule === 'retention' && <Retention form={form} />}
      </div>
      {rule === 'retention' && <SaveFirst form={form} />}
      {!(rule === 'bumpLimit' && sinks) && <Reason rule={rule} form={form} />}
    </section>
  );
}

function Reason({ rule, form }: { rule: LifecycleRule; form: RuleForm }): ReactNode {
  const id = useId();
  const { settings, resolved, edit } = form;
  const reason = reasonOfRule(rule, form.noArchive);
  return (
    <div className="field">
      <label htmlFor={id}>{reason.startsWith('archive') ? 'Reason that readers see' : 'Reason for the log'}</label>
      <div className="field-row">
        <input
          id={id}
          value={resolved.moderationReasons[reason]}
          onChange={({ target }) => edit({ [reason]: target.value })}
        />
        <Origin
          form={form}
          field={reason}
          of={`${RULE_WORDING[rule].name} reason`}
          isSet={settings.moderationReasons?.[reason] !== undefined}
        />
      </div>
    </div>
  );
}

function AtBumpLimit({ form }: { form: RuleForm }): ReactNode {
  const id = useId();
  const field = 'atBumpLimit';
  return (
    <div className="field">
      <label htmlFor={id}>At the limit</label>
      <div className="field-row">
        <select
          id={id}
          value={form.noArchive ? 'sink' : form.resolved[field]}
          disabled={form.noArchive}
          onChange={({ target }) => form.edit({ [field]: target.value as Lifecycle[typeof field] })}
        >
          <option value="archive">Archive the thread</option>
          <option value="sink">Let it sink, open to replies</option>
        </select>
        <Origin form={form} field={field} of="At the limit" isSet={form.settings[field] !== undefined} />
      </div>
    </div>
  );
}

function Count({ form, field, label }: { form: RuleForm; field: CountField; label: string }): ReactNode {
  const isInvalid = form.invalid.includes(field);
  return (
    <NumberField
      label={label}
      value={form.edits[field] ?? String(form.resolved[field])}
      error={isInvalid ? NOT_A_COUNT : undefined}
      onChange={(text) => form.edit({ [field]: text })}
    >
      <Origin form={form} field={field} of={label} isSet={isInvalid || form.settings[field] !== undefined} />
    </NumberField>
  );
}

function Retention({ form }: { form: RuleForm }): ReactNode {
  const field = 'archivePurgeSeconds';
  const typed = form.edits[field] ?? splitDuration(form.resolved[field]);
  const isInvalid = form.invalid.includes(field);
  return (
    <NumberField
      label="Purge after"
      value={typed.amount}
      error={isInvalid ? NOT_A_COUNT : undefined}
      onChange={(amount) => form.edit({ [field]: { ...typed, amount } })}
    >
      <select
        aria-label="Unit"
        value={typed.unit}
        onChange={({ target }) => form.edit({ [field]: { ...typed, unit: target.value as Unit } })}
      >
        {UNIT_NAMES.map((unit) => (
          <option key={unit}>{unit}</option>
        ))}
      </select>
      <Origin form={form} field={field} of="Purge after" isSet={isInvalid || form.settings[field] !== undefined} />
    </NumberField>
  );
}

function SaveFirst({ form }: { form: RuleForm }): ReactNode {
  const field = 'saveBeforePurge';
  return (
    <div className="field-row">
      <label className="choice">
        <input
          type="checkbox"
          checked={form.resolved[field]}
          onChange={({ target }) => form.edit({ [field]: target.checked })}
        />
        Save each thread to my library before purging it
      </label>
      <Origin form={form} field={field} of="Save before purging" isSet={form.settings[field] !== undefined} />
    </div>
  );
}

interface OriginProps {
  form: RuleForm;
  field: keyof LifecycleEdits;
  of: string;
  isSet: boolean;
}

function Origin({ form, field, of, isSet }: OriginProps): ReactNode {
  if (!isSet) return <span className="hint origin">{form.inheritedLabel}</span>;
  return (
    <span className="hint origin">
      Set here ·{' '}
      <button
        type="button"
        className="text-button"
        aria-label={`Reset ${of}`}
        onClick={() => form.edit({ [field]: null })}
      >
        Reset
      </button>
    </span>
  );
}
