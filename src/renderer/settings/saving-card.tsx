import type { ReactNode } from 'react';
import type { SavingSettings } from '#shared/model/node';
import { call } from '../connection/core';
import { LineForm } from '../controls/line-form';
import { NOT_A_COUNT, parseTypedCount } from '../controls/number-field';
import { Switch } from '../controls/switch';
import { showToast } from '../controls/toasts';
import { changeSettings } from '../node/change-settings';
import { MediaChoice } from '../saving/media-choice';

const SWITCHES = [
  ['saveOwnThreads', 'Save every thread that I post in', 'From your next post on.'],
  [
    'honourDeletions',
    'Honour deletions',
    'From now on, a saved post is emptied when it is deleted on its board, instead of being kept and folded.',
  ],
] as const;

const change = (changes: Partial<SavingSettings>): void => changeSettings('settings.setSaving', changes);

async function saveCacheLimit(text: string): Promise<void> {
  const cacheMegabytes = parseTypedCount(text);
  if (cacheMegabytes === undefined) throw new Error(NOT_A_COUNT);
  await call('settings.setSaving', { cacheMegabytes });
  showToast('Cache limit saved.');
}

export function SavingCard({ settings }: { settings: SavingSettings }): ReactNode {
  return (
    <section className="card">
      <h2>Saving</h2>
      <p>
        Saved threads stay until you delete them. Whatever else you have read is a cache, and the oldest of it makes
        room.
      </p>
      <MediaChoice label="Save threads" value={settings.saveMedia} onChange={(saveMedia) => change({ saveMedia })} />
      {SWITCHES.map(([name, label, hint]) => (
        <Switch
          key={name}
          label={label}
          hint={hint}
          checked={settings[name]}
          onChange={(on) => change({ [name]: on })}
        />
      ))}
      <LineForm
        label="Cache limit, in MB"
        button="Set limit"
        value={String(settings.cacheMegabytes)}
        onSubmit={saveCacheLimit}
      />
    </section>
  );
}
