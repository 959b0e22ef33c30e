import { existsSync, readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { z } from 'zod';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { OVERRIDE_FIELDS } from '#shared/model/lifecycle';
import { writeBoardConfig, type BoardConfig } from '#common/manager-files/config';
import { readJsonFile } from '#common/disk/json-file';
import { boardFiles, findManagerFolder } from '#common/manager-files/locations';
import { decodeText } from '#common/disk/decode-text';
import { editAsJson } from '../manager/editor';
import { addEditFlags, applyFlags, requireChange, type RuleFlags } from '../manager/rule-flags';
import { print, type OutputOptions } from '../output';

/** Reads the config without validating it, so that a flag can repair a bad value. Writing validates it. */
function readUnchecked(file: string): object {
  try {
    return readJsonFile(file, z.looseObject({})) ?? {};
  } catch (error) {
    throw new FiveleafError('bad-input', `${messageOf(error)} Repair it with --interactive.`);
  }
}

function edit(address: string, options: RuleFlags & OutputOptions): void {
  const folder = findManagerFolder();
  const file = boardFiles(folder, address).config;
  if (!existsSync(file)) throw new FiveleafError('bad-input', `Board "${address}" not found in config.`);
  requireChange(options);
  const fields = { address: z.literal(address, `must stay "${address}"`), ...OVERRIDE_FIELDS };
  const config: BoardConfig = options.interactive
    ? editAsJson(decodeText(readFileSync(file)), 'config.json', fields)
    : applyFlags<BoardConfig>({ ...readUnchecked(file), address }, options, 'conflict');
  writeBoardConfig(folder, config);
  print(options, config, () => `Updated board "${address}" in ${folder}`);
}

export function addBoardEdit(board: Command): void {
  addEditFlags(board.command('edit'))
    .description('change one board’s lifecycle rules')
    .argument('<address>')
    .action(edit);
}
