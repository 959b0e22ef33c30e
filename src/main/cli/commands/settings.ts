import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import type { Params } from '#shared/api/methods';
import { apiSettingsSchema } from '#shared/model/chan-api';
import { FiveleafError } from '#shared/model/errors';
import { networkSettingsSchema } from '#shared/model/network';
import { savingSettingsSchema } from '#shared/model/node';
import { preferencesSchema } from '#shared/model/preferences';
import { warnAboutApi } from '../api-status';
import { readKeys, writeKeys } from '../key-words';
import { print, warn, type OutputOptions } from '../output';
import { withCore } from '../session';

const NETWORK_NAMES: readonly string[] = networkSettingsSchema.keyof().options;
const PREFERENCE_NAMES: readonly string[] = preferencesSchema.keyof().options;
const API_NAMES: readonly string[] = apiSettingsSchema.keyof().options;
const NAMES = [...NETWORK_NAMES, ...savingSettingsSchema.keyof().options, ...PREFERENCE_NAMES, ...API_NAMES];

const FILE_NAMES = ['tlsCertificate', 'tlsKey'];
const AUTO_TLS_TERMS =
  'This accepts the subscriber agreement of Let’s Encrypt. It and libp2p.direct will see your IP address, and this node’s name will enter public certificate logs.';

function setterOf(name: string): `settings.set${'Network' | 'Saving' | 'Preferences' | 'Api'}` {
  if (API_NAMES.includes(name)) return 'settings.setApi';
  if (PREFERENCE_NAMES.includes(name)) return 'settings.setPreferences';
  return NETWORK_NAMES.includes(name) ? 'settings.setNetwork' : 'settings.setSaving';
}

/** Converts the arguments to the type of the setting's present value. The core validates the result. */
function typed(words: string[], present: unknown): unknown {
  const text = words.join(' ').trim();
  if (Array.isArray(present)) return text.split(/[\s,]+/).filter(Boolean);
  if (typeof present === 'number') return Number(text);
  return typeof present === 'boolean' && /^(?:true|false)$/.test(text) ? text === 'true' : text;
}

function valueOf(name: string, words: string[], present: unknown): unknown {
  if (name === 'keys') return readKeys(words);
  return FILE_NAMES.includes(name) ? fullPath(words) : typed(words, present);
}

function textOf(name: string, value: unknown): string {
  return name === 'keys' ? writeKeys(value) : [value].flat().join(' ');
}

/** The core may run in another folder, so a file is stored by its full path. */
function fullPath(words: string[]): string {
  const given = words.join(' ').trim();
  const file = given && path.resolve(given);
  if (file && !existsSync(file)) warn(`There is no file ${file} yet. It is read as soon as there is.`);
  return file;
}

/** Masks passwords, since people paste this output into bug reports. A PKC RPC node's URL has its key in the path. */
function withoutSecrets(name: string, value: unknown): unknown {
  if (typeof value !== 'string') return value;
  const masked = value.replace(/^(\w+:\/\/)[^/]*@/, '$1***@');
  return name === 'pkcRpcUrl' ? masked.replace(/^(\w+:\/\/[^/]*\/).+/, '$1***') : masked;
}

function settings(name: string | undefined, words: string[], options: OutputOptions): Promise<void> {
  if (name !== undefined && !NAMES.includes(name)) {
    throw new FiveleafError('bad-input', `There is no setting “${name}”. They are: ${NAMES.join(', ')}.`);
  }
  return withCore(async ({ api }) => {
    let values = new Map<string, unknown>(Object.entries(await api.call('settings.get', {})));
    if (name !== undefined && words.length > 0) {
      const change: Params<'settings.setNetwork'> & Params<'settings.setSaving'> = {
        [name]: valueOf(name, words, values.get(name)),
      };
      values = new Map(Object.entries(await api.call(setterOf(name), change)));
      if (name === 'autoTls' && values.get(name) === true) warn(AUTO_TLS_TERMS);
    }
    if (name === 'network' && (await api.call('node.status', {})).networkIsFixed)
      warn('FIVELEAF_NETWORK is set, and overrides this setting.');
    if (name !== undefined && API_NAMES.includes(name)) warnAboutApi(await api.call('node.apiStatus', {}));
    const shown = (name === undefined ? NAMES : [name]).map(
      (each) => [each, withoutSecrets(each, values.get(each))] as const,
    );
    print(options, Object.fromEntries(shown), () =>
      shown.map(([each, value]) => `${each}: ${textOf(each, value)}`).join('\n'),
    );
  });
}

export function addSettings(program: Command): void {
  program
    .command('settings')
    .description('show the settings, or change one')
    .argument('[name]')
    .argument('[value...]', 'several for a list; "" for none')
    .action(settings);
}
