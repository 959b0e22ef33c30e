import { Command } from 'commander';
import { version } from '../../../package.json';
import { addArchiveBabble } from './commands/archive-babble';
import { addArchiveBoards } from './commands/archive-boards';
import { addArchiveCheck } from './commands/archive-check';
import { addArchiveDelete } from './commands/archive-delete';
import { addArchiveList } from './commands/archive-list';
import { addArchiveSearch } from './commands/archive-search';
import { addArchiveText } from './commands/archive-text';
import { addArchiveTransfer } from './commands/archive-transfer';
import { addBackup } from './commands/backup';
import { addBoardAdd } from './commands/board-add';
import { addBoardBrakes } from './commands/board-brakes';
import { addBoardCreate } from './commands/board-create';
import { addBoardEdit } from './commands/board-edit';
import { addBoardList } from './commands/board-list';
import { addBoardRemove } from './commands/board-remove';
import { addBoardRun } from './commands/board-run';
import { addBoardSetAside } from './commands/board-set-aside';
import { addBoardSorts } from './commands/board-sorts';
import { addCatalog } from './commands/catalog';
import { addDefaultsSet } from './commands/defaults-set';
import { addDelete } from './commands/delete';
import { addDirectory } from './commands/directory';
import { addEdit } from './commands/edit';
import { addHelp } from './commands/help';
import { addIdentity } from './commands/identity';
import { addLogs } from './commands/logs';
import { addMod } from './commands/mod';
import { addPost } from './commands/post';
import { addRender } from './commands/render';
import { addReport } from './commands/report';
import { addSave } from './commands/save';
import { addSeed } from './commands/seed';
import { addServe } from './commands/serve';
import { addSettings } from './commands/settings';
import { addSite } from './commands/site';
import { addSiteArchives } from './commands/site-archives';
import { addStaff } from './commands/staff';
import { addStaffPosts } from './commands/staff-posts';
import { addStart } from './commands/start';
import { addStatus } from './commands/status';
import { addSubscription } from './commands/subscription';
import { addThread } from './commands/thread';
import { warn } from './output';

function offerJson(command: Command): void {
  if (command.commands.length === 0) command.option('--json', 'print the result as one JSON value');
  command.commands.forEach(offerJson);
}

/**
 * Adds a command that only groups subcommands. By default, Commander would answer a missing one with the whole help
 * text.
 */
function addGroup(program: Command, name: string, description: string): Command {
  const group = program.command(name).description(description).allowExcessArguments();
  return group.action(() =>
    group.error(`fiveleaf: ${name} needs a command: ${group.commands.map((command) => command.name()).join(', ')}.`),
  );
}

/** A usage error is reported in one line, and then thrown as a `CommanderError`. */
export function createProgram(): Command {
  const program = new Command('fiveleaf')
    .description('A client for 5chan. With no command, it opens the window.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text) => warn(text.replace(/^error: /, 'fiveleaf: ')) });
  addServe(program);
  addStatus(program);
  addSettings(program);
  addIdentity(addGroup(program, 'identity', 'the keys that you post with'));
  addBackup(addGroup(program, 'backup', 'your identities, settings and lists, in one encrypted file'));
  const site = addGroup(program, 'site', 'other imageboards');
  for (const add of [addSite, addSiteArchives]) add(site);
  addSubscription(addGroup(program, 'subscription', 'the boards whose threads are shown together'));
  const board = addGroup(program, 'board', 'host and manage boards');
  for (const add of [
    addBoardCreate,
    addBoardAdd,
    addBoardBrakes,
    addBoardEdit,
    addBoardList,
    addBoardRemove,
    addBoardRun,
    addBoardSetAside,
    addBoardSorts,
  ])
    add(board);
  addSeed(addGroup(program, 'seed', 'keep and relay other owners’ boards'));
  addDefaultsSet(addGroup(program, 'defaults', 'settings that all managed boards inherit'));
  for (const add of [addDirectory, addPost, addEdit, addDelete, addReport, addMod]) add(program);
  const staff = addGroup(program, 'staff', 'what a board’s staff see: its queue, reports, log and bans');
  for (const add of [addStaffPosts, addStaff]) add(staff);
  for (const add of [addCatalog, addThread, addSave]) add(program);
  const archive = addGroup(program, 'archive', 'the library of saved threads');
  for (const add of [
    addArchiveBoards,
    addArchiveList,
    addArchiveDelete,
    addArchiveSearch,
    addArchiveText,
    addArchiveBabble,
    addArchiveTransfer,
    addArchiveCheck,
  ])
    add(archive);
  for (const add of [addRender, addStart, addLogs, addHelp]) add(program);
  offerJson(program);
  return program;
}
