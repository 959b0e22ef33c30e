import { apiSettingsSchema } from '#shared/model/chan-api';
import { savingSettingsSchema, type Settings } from '#shared/model/node';
import { preferencesSchema } from '#shared/model/preferences';
import {
  addPeer,
  changeNetwork,
  changeSetting,
  removePeer,
  type SettingsParts,
} from '../../account/settings/change-settings';
import { checkGatewayHost } from '../../account/settings/gateway-host';
import type { ReachJudge } from '../../hosting/reach-judge';
import type { ApiSwitch } from '../../library/chan-api/api-switch';
import type { HandlersOf } from '../sessions';

export interface NodeHandlerParts extends SettingsParts {
  chanApi: ApiSwitch;
  judge: ReachJudge;
  /** Starts the background work of a core that stays running. */
  resume(): void;
}

export function nodeHandlers(parts: NodeHandlerParts): HandlersOf<'node' | 'settings' | 'peers' | 'directory'> {
  const { store, peer, status } = parts;

  function changeEach(names: readonly (keyof Settings)[], changes: Partial<Settings>): Settings {
    for (const name of names) {
      const value = changes[name];
      if (value !== undefined) changeSetting(parts, name, value);
    }
    return store.settings.get();
  }

  return {
    'node.status': status,
    'node.start': () => peer.start().then(status),
    'node.check': async () => {
      await peer.start();
      await parts.judge.whenChecked();
      return status();
    },
    'node.hold': ({ resident }, session) => {
      session.hold();
      if (resident) parts.resume();
      return null;
    },
    'node.release': (_, session) => ({ stopping: session.release() }),
    'node.apiStatus': () => parts.chanApi.status(),
    'settings.get': (): Settings => store.settings.get(),
    'settings.setLinkGateway': ({ host }) => changeSetting(parts, 'linkGateway', checkGatewayHost(host)),
    'settings.setSaving': (changes) => changeEach(savingSettingsSchema.keyof().options, changes),
    'settings.setPreferences': (changes) => changeEach(preferencesSchema.keyof().options, changes),
    'settings.setApi': (changes) => changeEach(apiSettingsSchema.keyof().options, changes),
    'settings.setNetwork': (changes) => changeNetwork(parts, changes),
    'directory.get': ({ offline }) => parts.directory.view(offline),
    'directory.resolve': async ({ alias, offline }) => {
      const key = await parts.directory.resolve(alias, offline);
      // The resolved alias may show in the list of boards, as a board's code or a subscription's name.
      parts.events.emit({ type: 'boards' });
      return key;
    },
    'peers.add': ({ address }) => addPeer(parts, address),
    'peers.remove': ({ address }) => removePeer(parts, address),
  };
}
