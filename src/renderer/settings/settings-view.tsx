import type { ReactNode } from 'react';
import { FileHostField } from '../composer/file-host-field';
import { call } from '../connection/core';
import { LineForm } from '../controls/line-form';
import { showToast } from '../controls/toasts';
import { Page } from '../frame/page';
import { useNode } from '../node/node-state';
import { SitesCard } from '../sites/sites-card';
import { useWithoutCustomCss } from '../theme/appearance';
import { ApiCard } from './api-card';
import { AppearanceCard } from './appearance-card';
import { BackupCard } from './backup-card';
import { IdentitiesCard } from './identities-card';
import { KeysCard } from './keys-card';
import { MediaCard, ReadingCard } from './reading-cards';
import { SavingCard } from './saving-card';

async function saveGateway(host: string): Promise<void> {
  useNode.setState({ settings: await call('settings.setLinkGateway', { host }) });
  showToast('Link gateway saved.');
}

export function SettingsView(): ReactNode {
  const settings = useNode((state) => state.settings);
  useWithoutCustomCss();
  return (
    <Page title="Settings">
      <div className="sheet">
        <h1>Settings</h1>
        {settings && <AppearanceCard settings={settings} />}
        {settings && <ReadingCard settings={settings} />}
        {settings && <MediaCard settings={settings} />}
        {settings && <KeysCard settings={settings} />}
        <SitesCard />
        <IdentitiesCard />
        {settings && <SavingCard settings={settings} />}
        <section className="card">
          <h2>Attached files</h2>
          <FileHostField />
          <p className="hint">
            The link of a file that this node shares names the gateway below. 5chan’s own gateways refuse to serve
            files.
          </p>
          <LineForm label="Link gateway" button="Save" value={settings?.linkGateway} onSubmit={saveGateway} />
        </section>
        {settings && <ApiCard settings={settings} />}
        <BackupCard />
      </div>
    </Page>
  );
}
