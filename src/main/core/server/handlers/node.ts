import { apiSettingsSchema } from '#shared/model/chan-api';
import { savingSettingsSchema, type Settings } from '#shared/model/node';
import { preferencesSchema } from '#shared/model/preferences';
import type { Services } from '../../services';
import { addPeer, changeNetwork, changeSetting, removePeer } from '../../account/settings/change-settings';
import { checkGatewayHost } from '#common/fivechan/peer-address';
import type { HandlersOf } from '../sessions';

export function nodeHandlers(services: Services): HandlersOf<'node' | 'settings' | 'peers' | 'directory'> {
  const { store, peer, status } = services;

  function changeEach(names: readonly (keyof Settings)[], changes: Partial<Settings>): Settings {
    for (const name of names) {
      const value = changes[name];
      if (value !== undefined) changeSetting(services, name, value);
    }
    return store.settings.get();
  }

  return {
    'node.status': status,
    'node.start': () => peer.start().then(status),
    'node.hold': ({ resident }, session) => {
      session.hold();
      if (resident) services.resume();
      return null;
    },
    'node.release': (_, session) => ({ stopping: session.release() }),
    'node.apiStatus': () => services.chanApi.status(),
    'settings.get': (): Settings => store.settings.get(),
    'settings.setLinkGateway': ({ host }) => changeSetting(services, 'linkGateway', checkGatewayHost(host)),
    'settings.setSaving': (changes) => changeEach(savingSettingsSchema.keyof().options, changes),
    'settings.setPreferences': (changes) => changeEach(preferencesSchema.keyof().options, changes),
    'settings.setApi': (changes) => changeEach(apiSettingsSchema.keyof().options, changes),
    'settings.setNetwork': (changes) => changeNetwork(services, changes),
    'directory.get': ({ offline }) => services.directory.view(offline),
    'directory.resolve': async ({ alias, offline }) => {
      const key = await services.directory.resolve(alias, offline);
      // It may be a board's code, or a subscription's name.
      services.events.emit({ type: 'boards' });
      return key;
    },
    'peers.add': ({ address }) => addPeer(services, address),
    'peers.remove': ({ address }) => removePeer(services, address),
  };
}
