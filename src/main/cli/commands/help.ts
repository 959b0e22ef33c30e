import type { Command } from 'commander';
import { FiveleafError } from '#shared/model/errors';
import { print, type OutputOptions } from '../output';

function withNested(command: Command): Command[] {
  return [command, ...command.commands.flatMap(withNested)];
}

export function addHelp(program: Command): void {
  program
    .helpCommand(false)
    .command('help')
    .description('show how to call a command')
    .argument('[command...]')
    .option('-n, --nested-commands', 'show every command under it too')
    .action((names: string[], options: OutputOptions & { nestedCommands?: boolean }) => {
      const command = names.reduce((parent, name) => {
        const found = parent.commands.find((child) => child.name() === name);
        if (!found) throw new FiveleafError('bad-input', `There is no command "${names.join(' ')}".`);
        return found;
      }, program);
      const help = (options.nestedCommands ? withNested(command) : [command])
        .map((one) => one.helpInformation())
        .join('\n');
      print(options, { help }, () => help.trimEnd());
    });
}
