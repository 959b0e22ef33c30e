import type { ReactNode } from 'react';
import type { NetworkSettings } from '#shared/model/network';
import { call } from '../connection/core';
import { desktop } from '../connection/desktop';
import { LineForm } from '../controls/line-form';
import { showToast } from '../controls/toasts';

interface SettingLineProps {
  settings: NetworkSettings;
  name: {
    [Name in keyof NetworkSettings]: NetworkSettings[Name] extends string | number ? Name : never;
  }[keyof NetworkSettings];
  label: string;
  placeholder?: string;
  /** The setting is a file's path, which the desktop window offers to choose. */
  isFile?: boolean;
}

export function SettingLine({ settings, name, label, placeholder, isFile }: SettingLineProps): ReactNode {
  const value = settings[name];
  const save = (text: string): Promise<void> =>
    call('settings.setNetwork', { [name]: typeof value === 'number' ? Number(text) : text }).then(() =>
      showToast('Saved.'),
    );
  const chooseFile = isFile ? desktop?.chooseFile : undefined;
  const choose = chooseFile && ((startAt: string) => chooseFile({ title: label, startAt }));
  return (
    <LineForm
      label={label}
      button="Save"
      placeholder={placeholder}
      value={String(value || '')}
      choose={choose}
      onSubmit={save}
    />
  );
}
