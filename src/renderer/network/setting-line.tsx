import type { ReactNode } from 'react';
import type { NetworkSettings } from '#shared/model/network';
import { call } from '../connection/core';
import { LineForm } from '../controls/line-form';
import { showToast } from '../controls/toasts';

interface SettingLineProps {
  settings: NetworkSettings;
  name: {
    [Name in keyof NetworkSettings]: NetworkSettings[Name] extends string | number ? Name : never;
  }[keyof NetworkSettings];
  label: string;
  placeholder?: string;
}

export function SettingLine({ settings, name, label, placeholder }: SettingLineProps): ReactNode {
  const value = settings[name];
  const save = (text: string): Promise<void> =>
    call('settings.setNetwork', { [name]: typeof value === 'number' ? Number(text) : text }).then(() =>
      showToast('Saved.'),
    );
  return <LineForm label={label} button="Save" placeholder={placeholder} value={String(value || '')} onSubmit={save} />;
}
