import { Command } from 'commander';
import { version } from '../../../package.json';
import { addBoardCreate } from './commands/board-create';
import { addCatalog } from './commands/catalog';
import { addDelete } from './commands/delete';
import { addMod } from './commands/mod';
import { addPost } from './commands/post';
import { addRender } from './commands/render';
import { addServe } from './commands/serve';
import { addStatus } from './commands/status';
import { addThread } from './commands/thread';
import { warn } from './output';

function offerJson(command: Command): void {
  if (command.commands.length === 0) command.option('--json', 'print the result as one JSON value');
  command.commands.forEach(offerJson);
}

/** A command that only holds others. Left alone, it would answer a missing one with its whole help text. */
function addGroup(program: Command, name: string, description: string): Command {
  const group = program.command(name).description(description).allowExcessArguments();
  return group.action(() =>
    group.error(`fiveleaf: ${name} needs a command: ${group.commands.map((command) => command.name()).join(', ')}.`),
  );
}

/** A wrong call is reported in one line, and then thrown as a `CommanderError`. */
export function createProgram(): Command {
  const program = new Command('fiveleaf')
    .description('A client for 5chan. With no command, it opens the window.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text) => warn(text.replace(/^error: /, 'fiveleaf: ')) });
  addServe(program);
  addStatus(program);
  addBoardCreate(addGroup(program, 'board', 'host boards'));
  for (const add of [addPost, addDelete, addMod, addCatalog, addThread, addRender]) add(program);
  offerJson(program);
  return program;
}
