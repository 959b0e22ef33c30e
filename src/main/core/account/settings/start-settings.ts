import { apiSettingsSchema, type ApiSettings, type ApiStatus } from '#shared/model/chan-api';
import { FiveleafError } from '#shared/model/errors';
import type { Engine } from '#shared/model/network';
import type { ApiSwitch } from '../../library/chan-api/api-switch';
import { addPeer, changeNetwork, changeSetting, type SettingsParts } from './change-settings';

/** The settings that the flags of `fiveleaf serve` give. */
export interface StartSettings {
  peers: string[];
  engine?: Engine;
  api?: ApiSettings;
}

interface StartParts extends SettingsParts {
  chanApi: ApiSwitch;
  /** Starts the background work of a core that stays running. */
  resume(): void;
}

function setApi(parts: SettingsParts, values: ApiSettings): void {
  for (const name of apiSettingsSchema.keyof().options) changeSetting(parts, name, values[name]);
}

/**
 * Stores the settings and starts the background work. An engine that cannot start, or an address that the API cannot
 * listen on, throws and is not remembered.
 */
export async function resumeWith(parts: StartParts, { peers, engine, api }: StartSettings): Promise<ApiStatus> {
  const { store, peer, chanApi } = parts;
  const earlier = store.settings.get();
  changeNetwork(parts, { engine });
  for (const address of peers) addPeer(parts, address);
  if (engine && engine !== earlier.engine) {
    await peer.start().catch((error: unknown) => {
      changeNetwork(parts, { engine: earlier.engine });
      throw error;
    });
  }
  if (api) setApi(parts, api);
  parts.resume();
  const status = await chanApi.status();
  if (api && status.state === 'failed') {
    await chanApi.stop();
    setApi(parts, earlier);
    throw new FiveleafError('refused', status.problem);
  }
  return status;
}
