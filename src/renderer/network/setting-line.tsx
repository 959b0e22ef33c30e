import type { ReactNode } from 'react';
import type { NetworkSettings, WebHost } from '#shared/model/network';
import { call } from '../connection/core';
import { LineForm } from '../controls/line-form';
import { showToast } from '../controls/toasts';

interface SettingLineProps {
  settings: NetworkSettings;
  name: 'kuboPath' | 'kuboRpcUrl' | 'pkcRpcUrl' | 'proxy' | 'directory' | WebHost;
  label: string;
  placeholder?: string;
}

export function SettingLine({ settings, name, label, placeholder }: SettingLineProps): ReactNode {
  const save = (text: string): Promise<void> =>
    call('settings.setNetwork', { [name]: text }).then(() => showToast('Saved.'));
  return <LineForm label={label} button="Save" placeholder={placeholder} value={settings[name]} onSubmit={save} />;
}
