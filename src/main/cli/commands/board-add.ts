import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import type { ApiClient } from '#shared/api/client';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { readGlobalConfig, writeBoardConfig } from '../../manager-files/config';
import { boardFiles, checkAddress, DEFAULT_RPC_URL, findManagerFolder } from '../../manager-files/locations';
import { choosePreset, type PresetFlags } from '../manager/choose-preset';
import { missingFields, ownSettings, type Preset } from '../manager/preset';
import { addRuleFlags, applyFlags, type RuleFlags } from '../manager/rule-flags';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

interface AddOptions extends RuleFlags, PresetFlags, OutputOptions {
  rpcUrl?: string;
}

interface FoundBoard {
  board: string;
  rpcUrl: string;
  fields: Record<string, unknown>;
}

/** Returns the line that says what was done. */
async function applyPreset(api: ApiClient, found: FoundBoard, preset: Preset | undefined): Promise<string> {
  const { board } = found;
  if (!preset) return `Skipped applying preset defaults to "${board}"`;
  const fields = missingFields(found.fields, preset);
  const names = Object.keys(fields).sort();
  if (names.length === 0) return `Board settings defaults already present on "${board}"`;
  await api.call('manager.editBoard', { ...found, fields }).catch((error: unknown) => {
    throw new FiveleafError(
      'refused',
      `No board was added, because "${board}" refused the preset: ${messageOf(error)}`,
    );
  });
  return `Applied board settings defaults (${names.join(', ')}) to "${board}"`;
}

async function add(addresses: string[], options: AddOptions): Promise<void> {
  const repeated = addresses.map(checkAddress).find((address, index) => addresses.indexOf(address) < index);
  if (repeated) throw new FiveleafError('bad-input', `Duplicate address "${repeated}".`);
  applyFlags({}, options);
  const folder = findManagerFolder();
  const global = readGlobalConfig(folder);
  const rpcUrl = options.rpcUrl || process.env.PKC_RPC_WS_URL || global.rpcUrl || DEFAULT_RPC_URL;

  await withCore(async ({ api }) => {
    const found: FoundBoard[] = [];
    for (const board of addresses)
      found.push({ board, rpcUrl, fields: await api.call('manager.readBoard', { board, rpcUrl }) });
    const present = addresses.find((address) => existsSync(boardFiles(folder, address).config));
    if (present) throw new FiveleafError('bad-input', `Board "${present}" already exists in config.`);

    const preset = await choosePreset(options);
    const lines: string[] = [];
    for (const one of found) lines.push(await applyPreset(api, one, preset), `Added board "${one.board}" to ${folder}`);
    // Only now, so that the same command can be run again after a refusal.
    const settings = applyFlags(preset ? ownSettings(preset, global.defaults) : {}, options);
    for (const address of addresses) writeBoardConfig(folder, { address, ...settings });
    print(options, { added: addresses, folder }, () => lines.join('\n'));
  });
}

export function addBoardAdd(board: Command): void {
  addRuleFlags(board.command('add'))
    .description('put boards under the manager: ones hosted here, or on a PKC RPC node')
    .argument('<address...>')
    .option('--rpc-url <url>', `the node; otherwise PKC_RPC_WS_URL, then global.json, then ${DEFAULT_RPC_URL}`)
    .addOption(
      new Option('--apply-defaults', 'apply the preset without asking').conflicts([
        'skipApplyDefaults',
        'interactiveApplyDefaults',
      ]),
    )
    .addOption(new Option('--skip-apply-defaults', 'apply no preset').conflicts('interactiveApplyDefaults'))
    .option('--interactive-apply-defaults', 'show the preset and ask; the default in a terminal')
    .option('--defaults-preset <file>', 'a JSONC preset to use instead of the bundled one')
    .action(add);
}
