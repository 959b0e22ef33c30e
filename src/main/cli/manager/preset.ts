import { readFileSync, statSync } from 'node:fs';
import { z } from 'zod';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { OVERRIDE_FIELDS, resolveLifecycle, type Overrides } from '#shared/model/lifecycle';
import { decodeText } from '#common/disk/decode-text';
import defaultPreset from './default-preset.jsonc?raw';
import { parseJsonc } from './jsonc';

const MOST_BYTES = 1_000_000;

type Fields = Record<string, unknown>;

const fields = z.record(z.string(), z.unknown()).optional();

/**
 * The contents of `boardSettings` are left to the board's node to validate, since they depend on its pkc-js version.
 */
export const presetSchema = z.strictObject({
  boardManagerSettings: z.strictObject(OVERRIDE_FIELDS),
  boardSettings: z.strictObject({
    title: z.string().optional(),
    description: z.string().optional(),
    rules: z.array(z.string()).optional(),
    features: fields,
    roles: fields,
    suggested: fields,
    flairs: fields,
    settings: fields,
    // A preset may name these two, but they are never applied, since every board has them already.
    address: z.string().optional(),
    pubsubTopic: z.string().optional(),
  }),
});

export type Preset = z.infer<typeof presetSchema>;

function readPresetFile(file: string): string {
  try {
    const stats = statSync(file);
    if (!stats.isFile() || stats.size > MOST_BYTES) throw new Error('it is not a file of at most 1 MB');
    return decodeText(readFileSync(file));
  } catch (error) {
    throw new FiveleafError('unsupported', `Cannot read the preset ${file}: ${messageOf(error)}`);
  }
}

export function readPreset(file: string | undefined): { text: string; preset: Preset } {
  const text = file === undefined ? defaultPreset : readPresetFile(file);
  return { text, preset: parseJsonc(text, presetSchema, `preset ${file ?? ''}`, 'unsupported') };
}

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * Adds the fields of `offered` that `present` lacks, at any depth. Returns `present` itself if it lacks none. Lists are
 * not merged.
 */
function fill(present: unknown, offered: unknown): unknown {
  if (present === undefined) return offered;
  if (!isFields(present) || !isFields(offered)) return present;
  const added = additions(present, offered);
  return Object.keys(added).length > 0 ? { ...present, ...added } : present;
}

function additions(present: Fields, offered: Fields): Fields {
  return Object.fromEntries(
    Object.entries(offered)
      .map(([key, value]) => [key, fill(present[key], value)] as const)
      .filter(([key, value]) => value !== present[key]),
  );
}

/** pkc-js gives a new board one question with a random answer, which no owner chose and no poster can pass. */
const untouchedSettings = z.looseObject({
  challenges: z.tuple([z.object({ name: z.literal('question'), options: z.object({ answer: z.uuid() }) })]),
});

/** The board's top-level fields that the preset adds to, each in full, because an edit replaces a whole field. */
export function missingFields(board: Fields, { boardSettings }: Preset): Fields {
  const offered = { ...boardSettings, address: undefined, pubsubTopic: undefined };
  const untouched = offered.settings?.challenges ? untouchedSettings.safeParse(board.settings).data : undefined;
  return additions(untouched ? { ...board, settings: { ...untouched, challenges: undefined } } : board, offered);
}

export function withoutSorts(preset: Preset): Preset {
  const { pages: _, ...settings } = preset.boardSettings.settings ?? {};
  const others = Object.keys(settings).length > 0 ? settings : undefined;
  return { ...preset, boardSettings: { ...preset.boardSettings, settings: others } };
}

/** Leaves out what the board would inherit anyway, so that it still follows the defaults when they change. */
export function ownSettings({ boardManagerSettings }: Preset, defaults: Overrides = {}): Overrides {
  const differing = (wanted: Fields, inherited: Fields): Fields =>
    Object.fromEntries(
      Object.entries(wanted).flatMap(([key, value]): [string, unknown][] => {
        const base = inherited[key];
        if (!isFields(value) || !isFields(base)) return value === base ? [] : [[key, value]];
        const inner = differing(value, base);
        return Object.keys(inner).length > 0 ? [[key, inner]] : [];
      }),
    );
  return differing(boardManagerSettings, { ...resolveLifecycle(defaults) });
}
