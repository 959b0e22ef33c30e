import { z } from 'zod';
import { API_DEFAULTS, apiSettingsSchema } from '#shared/model/chan-api';
import { NETWORK_DEFAULTS, networkSettingsSchema } from '#shared/model/network';
import type { Settings } from '#shared/model/node';
import { PREFERENCE_DEFAULTS, preferencesSchema } from '#shared/model/preferences';
import { mediaLevelSchema } from '#shared/model/saved';
import type { Database } from './database';

const settingsSchema = networkSettingsSchema.extend({
  ...preferencesSchema.shape,
  ...apiSettingsSchema.shape,
  // Not checked again for conflicts: a later version may give a new command a key that the user has taken.
  keys: z.record(z.string(), z.array(z.string())),
  peers: z.array(z.string()).default([]),
  // The gateway that the official 5chan client tries first. Unlike most, it looks content up at 5chan's trackers.
  linkGateway: z.string().default('ipfsgateway.xyz'),
  saveMedia: mediaLevelSchema.default('full'),
  saveOwnThreads: z.boolean().default(false),
  honourDeletions: z.boolean().default(false),
  cacheMegabytes: z.number().default(1024),
});

/** Stores only the settings that the user has changed, so that a new default applies to all the others. */
export class SettingsStore {
  readonly #db: Database;
  #read: Settings | undefined;

  constructor(db: Database) {
    this.#db = db;
  }

  get(): Settings {
    if (this.#read) return this.#read;
    const rows = this.#db.all<{ name: string; value: string }>('SELECT name, value FROM settings');
    return (this.#read = settingsSchema.parse({
      ...NETWORK_DEFAULTS,
      ...PREFERENCE_DEFAULTS,
      ...API_DEFAULTS,
      ...Object.fromEntries(rows.map(({ name, value }) => [name, JSON.parse(value)])),
    }));
  }

  /** The settings that the user has set, without the defaults. */
  changed(): Partial<Settings> {
    const names = new Set(this.#db.all<{ name: string }>('SELECT name FROM settings').map(({ name }) => name));
    return Object.fromEntries(Object.entries(this.get()).filter(([name]) => names.has(name)));
  }

  set<Name extends keyof Settings>(name: Name, value: Settings[Name]): void {
    const sql = 'REPLACE INTO settings (name, value) VALUES (@name, @value)';
    this.#read = undefined;
    this.#db.durably(() => this.#db.run(sql, { name, value: JSON.stringify(value) }));
  }
}
