import { existsSync, rmSync } from 'node:fs';
import type { ApiClient } from '#shared/api/client';
import { FiveleafError, messageOf, toProblem } from '#shared/model/errors';
import type { Overrides } from '#shared/model/lifecycle';
import { removeBoardFolder, writeBoardConfig } from '#common/manager-files/config';
import { boardFiles } from '#common/manager-files/locations';
import { warn } from '../output';
import { isFields, missingFields, withoutSorts, type Preset } from './preset';

export interface FoundBoard {
  board: string;
  rpcUrl: string;
  fields: Record<string, unknown>;
}

interface Addition {
  folder: string;
  preset: Preset | undefined;
  settings: Overrides;
}

interface Step {
  board: string;
  undo(): unknown;
}

/** Returns the line that says what was done. */
async function applyPreset(
  api: ApiClient,
  found: FoundBoard,
  preset: Preset | undefined,
  steps: Step[],
): Promise<string> {
  const { board } = found;
  if (!preset) return `Skipped applying preset defaults to "${board}"`;
  const fields = missingFields(found.fields, preset);
  const names = Object.keys(fields).sort();
  if (names.length === 0) return `Board settings defaults already present on "${board}"`;
  const sortsOf = ({ settings }: Record<string, unknown>): unknown => (isFields(settings) ? settings.pages : undefined);
  const addsSorts = sortsOf(fields) !== undefined && sortsOf(found.fields) === undefined;
  try {
    await api.call('manager.editBoard', { ...found, fields });
  } catch (error) {
    if (!addsSorts || toProblem(error).code !== 'refused')
      throw new Error(`"${board}" did not take the preset: ${messageOf(error)}`, { cause: error });
    // An older node has no `settings.pages`, and a newer one may lack the sort's package.
    const line = await applyPreset(api, found, withoutSorts(preset), steps);
    warn(`The node of "${board}" does not take the preset’s sorts, so that board has no sage.`);
    return line;
  }
  const before = Object.fromEntries(names.map((name) => [name, found.fields[name] ?? null]));
  if (addsSorts) before.settings = { ...before.settings, pages: null };
  steps.push({ board, undo: () => api.call('manager.editBoard', { ...found, fields: before }) });
  return `Applied board settings defaults (${names.join(', ')}) to "${board}"`;
}

function writeConfig({ folder, settings }: Addition, board: string, steps: Step[]): void {
  const files = boardFiles(folder, board);
  // An existing folder may hold the manager's key and timers, so undoing must not remove it.
  const hadFolder = existsSync(files.folder);
  writeBoardConfig(folder, { address: board, ...settings });
  steps.push({ board, undo: () => (hadFolder ? rmSync(files.config) : removeBoardFolder(folder, board)) });
}

/** Returns a sentence for each step that could not be taken back. */
async function takeBack(steps: readonly Step[]): Promise<string[]> {
  const failures: string[] = [];
  for (const step of steps.toReversed()) {
    try {
      await step.undo();
    } catch (error) {
      failures.push(`The change to "${step.board}" could not be undone: ${messageOf(error)}`);
    }
  }
  return failures;
}

/** Gives each board the preset and a config, and returns the lines to print. A failure undoes what came before it. */
export async function addAllOrNone(
  api: ApiClient,
  boards: readonly FoundBoard[],
  addition: Addition,
): Promise<string[]> {
  const steps: Step[] = [];
  const lines: string[] = [];
  try {
    for (const found of boards)
      lines.push(
        await applyPreset(api, found, addition.preset, steps),
        `Added board "${found.board}" to ${addition.folder}`,
      );
    for (const { board } of boards) writeConfig(addition, board, steps);
    return lines;
  } catch (error) {
    const leftovers = await takeBack(steps);
    throw new FiveleafError('refused', [`No board was added. ${messageOf(error)}`, ...leftovers].join(' '));
  }
}
