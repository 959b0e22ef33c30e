import { useId, type ReactNode } from 'react';
import { ErrorText } from '../controls/notice';
import { NumberField } from '../controls/number-field';
import { Switch } from '../controls/switch';
import type { Blocklist, BrakeCount, BrakeErrors, BrakeFields } from './brake-fields';

interface BrakeForm {
  fields: BrakeFields;
  errors: BrakeErrors;
  edit: (change: Partial<BrakeFields>) => void;
}

const COUNT_WORDING: Record<BrakeCount, { label: string; hint: string; unit: string }> = {
  threadsPerHour: {
    label: 'Limit new threads',
    hint: 'The whole board takes this many, and as many again from its regulars.',
    unit: 'Threads an hour',
  },
  newcomerPostsPerHour: {
    label: 'Limit new posters',
    hint: 'The whole board takes this many posts from people with no history on it.',
    unit: 'Posts an hour',
  },
  repeatMinutes: {
    label: 'Refuse repeated text',
    hint: 'A text that the board has taken is refused for this long, whoever sends it.',
    unit: 'Minutes',
  },
};

const LIST_WORDING: Record<Blocklist, { label: string; hint: string }> = {
  words: { label: 'Blocked words', hint: 'A word or a phrase on each line.' },
  hosts: { label: 'Blocked link hosts', hint: 'A host such as example.com on each line. Its subdomains go with it.' },
  files: { label: 'Blocked files', hint: 'A file’s SHA-256 on each line.' },
};

export function RatesCard(form: BrakeForm): ReactNode {
  const { fields, edit } = form;
  return (
    <section className="card" aria-label="Rates">
      <h2>Rates</h2>
      <p>No brake applies to staff. A regular has had a post on the board for a day.</p>
      <CountBrake name="threadsPerHour" {...form} />
      <CountBrake name="newcomerPostsPerHour" {...form} />
      <fieldset className="field" disabled={!fields.threadsPerHourOn && !fields.newcomerPostsPerHourOn}>
        <legend>A post that is past a rate</legend>
        <div className="choices brake-choices">
          {(['hold', 'refuse'] as const).map((overRate) => (
            <label key={overRate} className="choice">
              <input
                type="radio"
                name="over-rate"
                checked={fields.overRate === overRate}
                onChange={() => edit({ overRate })}
              />
              {overRate === 'hold' ? 'Waits in the queue' : 'Is refused, with when to try again'}
            </label>
          ))}
        </div>
      </fieldset>
    </section>
  );
}

export function ChecksCard(form: BrakeForm): ReactNode {
  const { fields, edit } = form;
  return (
    <section className="card" aria-label="Checks">
      <h2>Checks</h2>
      <Switch
        label="Protect threads"
        hint="A post that would cost a thread its place waits in the queue, unless it is a regular’s."
        checked={fields.protectThreads}
        onChange={(protectThreads) => edit({ protectThreads })}
      />
      <Switch
        label="Hold new posters"
        hint="A poster’s posts wait in the queue until one of them is on the board."
        checked={fields.holdNewcomers}
        onChange={(holdNewcomers) => edit({ holdNewcomers })}
      />
      <CountBrake name="repeatMinutes" {...form} />
    </section>
  );
}

export function BlocklistsCard(form: BrakeForm): ReactNode {
  return (
    <section className="card" aria-label="Blocklists">
      <h2>Blocklists</h2>
      <p>The board refuses a post that has any of these. The lists are never published.</p>
      <BlocklistField name="words" {...form} />
      <BlocklistField name="hosts" {...form} />
      <BlocklistField name="files" {...form} />
    </section>
  );
}

function CountBrake({ name, fields, errors, edit }: BrakeForm & { name: BrakeCount }): ReactNode {
  const { label, hint, unit } = COUNT_WORDING[name];
  const isOn = fields[`${name}On`];
  return (
    <div className="brake">
      <Switch label={label} hint={hint} checked={isOn} onChange={(checked) => edit({ [`${name}On`]: checked })} />
      <fieldset disabled={!isOn}>
        <NumberField
          label={unit}
          value={fields[name]}
          error={errors[name]}
          onChange={(text) => edit({ [name]: text })}
        />
      </fieldset>
    </div>
  );
}

function BlocklistField({ name, fields, errors, edit }: BrakeForm & { name: Blocklist }): ReactNode {
  const id = useId();
  const { label, hint } = LIST_WORDING[name];
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <textarea
        id={id}
        className={name === 'files' ? 'code' : undefined}
        rows={3}
        value={fields[name]}
        spellCheck={false}
        aria-invalid={errors[name] !== undefined}
        aria-describedby={`${id}-hint ${id}-error`}
        onChange={({ target }) => edit({ [name]: target.value })}
      />
      <p id={`${id}-hint`} className="hint">
        {hint}
      </p>
      <ErrorText id={`${id}-error`}>{errors[name]}</ErrorText>
    </div>
  );
}
