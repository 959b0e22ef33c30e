import type { HostInternals } from '../internals';
import type { LocalCommunity } from '../types';
import { EDITABLE_FIELDS } from '../../wire/board-fields';
import { isObject, MOST_NESTING } from '../../wire/well-formed';
import { newerFeaturesSchema } from '../../wire/checks/feature-faults';
import { findSettingFault } from '../../wire/checks/settings-faults';
import { addEntry, idOf } from '../database/set-aside-table';

/** The value without what cannot be published. Half a surrogate pair becomes the replacement character. */
function publishable(value: unknown, depth: number = 0): unknown {
  if (typeof value === 'string') return value.toWellFormed();
  if (typeof value !== 'object' || value === null) return value;
  if (depth === MOST_NESTING) return undefined;
  const entries = Object.entries(value)
    .map(([key, inner]) => [key.toWellFormed(), publishable(inner, depth + 1)] as const)
    .filter(([key, inner]) => key !== '__proto__' && inner !== undefined);
  return Array.isArray(value) ? entries.map(([, inner]) => inner) : Object.fromEntries(entries);
}

function withoutWrongFeatures(features: unknown): unknown {
  const wrong = newerFeaturesSchema.safeParse(features).error?.issues.map(({ path }) => path[0]) ?? [];
  return isObject(features)
    ? Object.fromEntries(Object.entries(features).filter(([name]) => !wrong.includes(name)))
    : features;
}

/** Mends each setting that newer pkc-js would refuse to read, and sets its old value aside. */
export async function mendSettings(community: LocalCommunity, host: HostInternals): Promise<void> {
  for (const name of EDITABLE_FIELDS) {
    const reason = findSettingFault(name, community[name]);
    if (reason === undefined) continue;
    const json = JSON.stringify(community[name]);
    const rows = { settings: [{ name, json }] };
    const id = await idOf(rows);
    addEntry(host._dbHandler, { id, kind: 'setting', reason, text: `${name}: ${json}`, replies: 0, rows });
    const value = publishable(community[name]);
    await host.edit({ [name]: name === 'features' ? withoutWrongFeatures(value) : value });
  }
}
