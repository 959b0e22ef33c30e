import type { Command } from 'commander';
import { z } from 'zod';
import { OVERRIDE_FIELDS } from '#shared/model/lifecycle';
import { writeGlobalConfig } from '#common/manager-files/config';
import { readJsonFile } from '#common/disk/json-file';
import { findManagerFolder, globalFile } from '#common/manager-files/locations';
import { editAsJson } from '../manager/editor';
import { addEditFlags, applyFlags, requireChange, type RuleFlags } from '../manager/rule-flags';
import { print, type OutputOptions } from '../output';

/** The defaults are validated only when they are written, so that a flag can repair a bad value. */
const uncheckedSchema = z.looseObject({ defaults: z.looseObject({}).optional() });

function set(options: RuleFlags & OutputOptions): void {
  requireChange(options);
  const folder = findManagerFolder();
  const config = readJsonFile(globalFile(folder), uncheckedSchema) ?? {};
  const before: object = config.defaults ?? {};
  const defaults = options.interactive
    ? editAsJson(`${JSON.stringify(before, null, 2)}\n`, 'defaults.json', OVERRIDE_FIELDS)
    : applyFlags(before, options);
  writeGlobalConfig(folder, { ...config, defaults: { ...defaults } });
  print(options, defaults, () => `Updated defaults in ${folder}`);
}

export function addDefaultsSet(defaults: Command): void {
  addEditFlags(defaults.command('set')).description('change the lifecycle rules that all boards inherit').action(set);
}
