import { createInterface } from 'node:readline/promises';
import { FiveleafError } from '#shared/model/errors';
import { forTerminal } from '../output';
import { editAsJson } from './editor';
import { presetSchema, readPreset, type Preset } from './preset';

export interface PresetFlags {
  applyDefaults?: boolean;
  skipApplyDefaults?: boolean;
  defaultsPreset?: string;
}

async function askChoice(): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  try {
    for (;;) {
      const answer = (await terminal.question('[A]ccept / [M]odify / [S]kip: ')).trim().toLowerCase();
      if (/^(a(ccept)?|m(odify)?|s(kip)?)?$/.test(answer)) return answer.charAt(0);
    }
  } catch {
    throw new FiveleafError('refused', 'Cancelled. No board was added.');
  } finally {
    terminal.close();
  }
}

/** Gives `undefined` if no preset is to be applied. */
export async function choosePreset(flags: PresetFlags): Promise<Preset | undefined> {
  const { text, preset } = readPreset(flags.defaultsPreset);
  if (flags.skipApplyDefaults) return undefined;
  if (flags.applyDefaults) return preset;
  if (!process.stdin.isTTY || !process.stdout.isTTY)
    throw new FiveleafError('bad-input', 'With no terminal to ask in, give --apply-defaults or --skip-apply-defaults.');
  process.stderr.write(`${forTerminal(text)}\n`);
  const choice = await askChoice();
  if (choice === 's') return undefined;
  return choice === 'm' ? editAsJson(text, 'preset.jsonc', presetSchema.shape) : preset;
}
