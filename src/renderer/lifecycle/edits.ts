import {
  BUILT_IN,
  REASON_OF_RULE,
  type Lifecycle,
  type LifecycleRule,
  type Overrides,
  type ReasonField,
} from '#shared/model/lifecycle';
import { parseTypedCount } from '../controls/number-field';
import { UNITS, type TypedDuration } from './durations';

export type CountField = 'perPage' | 'pages' | 'bumpLimit';
export type NumberName = CountField | 'archivePurgeSeconds';

/** What has been typed over the saved settings. `null` goes back to inheriting. */
export type LifecycleEdits = Record<CountField | ReasonField, string | null> &
  Record<`${LifecycleRule}On` | 'saveBeforePurge', boolean | null> & {
    archivePurgeSeconds: TypedDuration | null;
    atBumpLimit: Lifecycle['atBumpLimit'] | null;
  };

export const RULES = Object.keys(REASON_OF_RULE) as LifecycleRule[];
const REASONS = Object.keys(BUILT_IN.moderationReasons) as ReasonField[];

function put<T, K extends keyof T>(target: T, key: K, value: T[K] | null | undefined): void {
  if (value === null) delete target[key];
  else if (value !== undefined) target[key] = value;
}

/** Applies the edits to the saved settings. `invalid` names the number fields whose text is not valid. */
export function applyEdits(
  saved: Overrides,
  edits: Partial<LifecycleEdits>,
): { settings: Overrides; invalid: NumberName[] } {
  const { enabled: savedSwitches, moderationReasons: savedReasons, ...numbers } = saved;
  const settings: Overrides = numbers;
  const invalid: NumberName[] = [];
  for (const name of ['perPage', 'pages', 'bumpLimit', 'archivePurgeSeconds'] as const) {
    const typed = edits[name];
    if (typed === null) delete settings[name];
    if (typed === null || typed === undefined) continue;
    const count = typeof typed === 'string' ? parseTypedCount(typed) : parseTypedCount(typed.amount, UNITS[typed.unit]);
    if (count === undefined) invalid.push(name);
    else settings[name] = count;
  }
  put(settings, 'saveBeforePurge', edits.saveBeforePurge);
  put(settings, 'atBumpLimit', edits.atBumpLimit);

  const [enabled, reasons] = [{ ...savedSwitches }, { ...savedReasons }];
  for (const rule of RULES) put(enabled, rule, edits[`${rule}On`]);
  for (const reason of REASONS) put(reasons, reason, edits[reason]);
  if (Object.keys(enabled).length > 0) settings.enabled = enabled;
  if (Object.keys(reasons).length > 0) settings.moderationReasons = reasons;
  return { settings, invalid };
}
