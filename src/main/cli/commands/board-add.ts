import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { FiveleafError } from '#shared/model/errors';
import { readGlobalConfig } from '#common/manager-files/config';
import { boardFiles, checkAddress, DEFAULT_RPC_URL, findManagerFolder } from '#common/manager-files/locations';
import { addAllOrNone, type FoundBoard } from '../manager/add-boards';
import { choosePreset, type PresetFlags } from '../manager/choose-preset';
import { ownSettings } from '../manager/preset';
import { addRuleFlags, applyFlags, type RuleFlags } from '../manager/rule-flags';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

interface AddOptions extends RuleFlags, PresetFlags, OutputOptions {
  rpcUrl?: string;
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
    const settings = applyFlags(preset ? ownSettings(preset, global.defaults) : {}, options);
    const lines = await addAllOrNone(api, found, { folder, preset, settings });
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
