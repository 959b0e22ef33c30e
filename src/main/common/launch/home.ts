import { homedir } from 'node:os';
import path from 'node:path';
import { findManagerFolder } from '../manager-files/locations';

/** Where everything in one data folder lives. */
export interface Home {
  root: string;
  database: string;
  media: string;
  /** What broken downloads had received. */
  partial: string;
  /** The IPFS engine's blocks and keys. */
  ipfs: string;
  /** The repo of the Kubo that Fiveleaf starts. */
  kubo: string;
  /** pkc-js's data, with the keys of hosted boards. */
  pkc: string;
  logs: string;
  /** How to reach the core: its port and token. */
  contact: string;
  coreLock: string;
  peerLock: string;
  /** The board manager's config folder, which need not be inside the data folder. */
  manager: string;
  /** Electron's own profile. */
  window: string;
}

function defaultRoot(env: NodeJS.ProcessEnv): string {
  if (process.platform === 'darwin') return path.join(homedir(), 'Library', 'Application Support', 'Fiveleaf');
  if (process.platform === 'win32')
    return path.join(env.LOCALAPPDATA || path.join(homedir(), 'AppData', 'Local'), 'Fiveleaf');
  return path.join(env.XDG_DATA_HOME || path.join(homedir(), '.local', 'share'), 'fiveleaf');
}

export function homeAt(folder: string, manager: string = path.resolve(folder, 'manager')): Home {
  const root = path.resolve(folder);
  const inside = (name: string): string => path.join(root, name);
  return {
    root,
    database: inside('fiveleaf.sqlite'),
    media: inside('media'),
    partial: inside('partial'),
    ipfs: inside('ipfs'),
    kubo: inside('kubo'),
    pkc: inside('pkc'),
    logs: inside('logs'),
    contact: inside('core.json'),
    coreLock: inside('core.lock'),
    peerLock: inside('peer.lock'),
    manager,
    window: inside('window'),
  };
}

export function findHome(env: NodeJS.ProcessEnv = process.env): Home {
  return homeAt(env.FIVELEAF_HOME || defaultRoot(env), findManagerFolder(env));
}
