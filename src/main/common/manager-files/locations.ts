import { homedir } from 'node:os';
import path from 'node:path';
import { FiveleafError } from '#shared/model/errors';

export const DEFAULT_RPC_URL = 'ws://localhost:9138';

/** The manager's config folder: `5CHAN_CONFIG_DIR`, else in `FIVELEAF_HOME`, else where 5chan-board-manager has it. */
export function findManagerFolder(env: NodeJS.ProcessEnv = process.env): string {
  if (env['5CHAN_CONFIG_DIR']) return path.resolve(env['5CHAN_CONFIG_DIR']);
  if (env.FIVELEAF_HOME) return path.resolve(env.FIVELEAF_HOME, 'manager');
  const platformDefault = (process.platform === 'win32' && env.LOCALAPPDATA) || path.join(homedir(), '.config');
  return path.resolve(env.XDG_CONFIG_HOME || platformDefault, '5chan');
}

/** An address becomes a folder's name, so it must not be able to name any other folder. */
export function checkAddress(address: string): string {
  if (/^[^\s.\\/:*?"<>|\p{Cc}][^\s\\/:*?"<>|\p{Cc}]{0,252}(?<!\.)$/u.test(address)) return address;
  throw new FiveleafError('bad-input', `"${address.slice(0, 80)}" is not a board address.`);
}

export function globalFile(folder: string): string {
  return path.join(folder, 'global.json');
}

export function boardsFolder(folder: string): string {
  return path.join(folder, 'boards');
}

export interface BoardFiles {
  folder: string;
  config: string;
  state: string;
  lock: string;
  // The files below are Fiveleaf's own, and separate because 5chan-board-manager drops unknown keys from its state.
  guard: string;
  knownThreads: string;
  boardKey: string;
  lastRun: string;
  journal: string;
}

export function boardFiles(managerFolder: string, address: string): BoardFiles {
  const folder = path.join(boardsFolder(managerFolder), checkAddress(address));
  const inside = (name: string): string => path.join(folder, name);
  return {
    folder,
    config: inside('config.json'),
    state: inside('state.json'),
    lock: inside('state.json.lock'),
    guard: inside('.guard'),
    knownThreads: inside('threads.json'),
    boardKey: inside('board-key.json'),
    lastRun: inside('last-run.json'),
    journal: inside('actions.jsonl'),
  };
}

/** An RPC URL that is safe to show: without its path, which is its secret key. */
export function withoutKey(rpcUrl: string): string {
  const url = URL.parse(rpcUrl);
  return url?.host ? `${url.protocol}//${url.host}` : 'the given RPC URL';
}
