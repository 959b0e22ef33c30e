import { randomBytes } from 'node:crypto';
import { existsSync, renameSync } from 'node:fs';
import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import { readBoardConfig } from '#common/manager-files/config';
import { InvalidFileError, readJsonFile, writeJsonFile } from '#common/disk/json-file';
import { boardFiles, type BoardFiles } from '#common/manager-files/locations';
import { loadState, stateSchema, timersOf, type StateFile } from '#common/manager-files/state';
import type { Timers } from './planner';

/** Reads a damaged file as missing. Only for files with no key or timer, which the manager can write anew. */
function readUnlessDamaged<T>(file: string, schema: z.ZodType<T>): T | undefined {
  try {
    return readJsonFile(file, schema);
  } catch (error) {
    if (error instanceof InvalidFileError) return undefined;
    throw error;
  }
}

/** What a board's manager keeps on disk. The caller holds the board's lock. */
export class BoardState {
  readonly privateKey: string;
  timers: Timers;
  knownThreads: readonly string[];
  /** The key that the board's name leads to, with which the board is found again after a rename. */
  boardKey: string | undefined;
  /** About when a manager last looked at the board, in Unix seconds. */
  lastRunAt: number | undefined;
  readonly #files: BoardFiles;
  #file: StateFile;

  constructor(files: BoardFiles, address: string, report: (notice: string) => void) {
    this.#files = files;
    this.#file = loadState(files.state, report);
    const { signers = {}, archivedThreads = {} } = this.#file;
    this.timers = timersOf(this.#file);
    this.knownThreads = readUnlessDamaged(files.knownThreads, z.array(z.string())) ?? [];
    this.boardKey = readUnlessDamaged(files.boardKey, z.string());
    this.lastRunAt = readUnlessDamaged(files.lastRun, z.number());
    const stored = Object.hasOwn(signers, address) ? signers[address]?.privateKey : undefined;
    this.privateKey = stored ?? randomBytes(32).toString('base64').replace(/=+$/, '');
    if (!stored) this.#write({ signers: { ...signers, [address]: { privateKey: this.privateKey } }, archivedThreads });
  }

  setTimers(timers: Timers): void {
    if (timers.size === this.timers.size && [...timers].every(([id, at]) => this.timers.get(id) === at)) return;
    this.#write({
      archivedThreads: Object.fromEntries([...timers].map(([id, archivedTimestamp]) => [id, { archivedTimestamp }])),
    });
    this.timers = timers;
  }

  setKnownThreads(ids: readonly string[]): void {
    const sorted = ids.toSorted();
    if (sorted.join() === this.knownThreads.join()) return;
    writeJsonFile(this.#files.knownThreads, sorted);
    this.knownThreads = sorted;
  }

  setBoardKey(key: string): void {
    if (key !== this.boardKey) writeJsonFile(this.#files.boardKey, key);
    this.boardKey = key;
  }

  setLastRunAt(at: number): void {
    writeJsonFile(this.#files.lastRun, at);
    this.lastRunAt = at;
  }

  #write(change: StateFile): void {
    writeJsonFile(this.#files.state, { ...this.#file, ...change });
    this.#file = { ...this.#file, ...change };
  }
}

export function checkCanRename(folder: string, to: string): void {
  const target = boardFiles(folder, to).folder;
  if (existsSync(target))
    throw new FiveleafError(
      'conflict',
      `The board is now called ${to}, but ${target} exists already. Remove one of the two folders.`,
    );
}

/** Moves a board's files to its new address. The key is under both names until the end, so a crash cannot lose it. */
export function renameBoard(folder: string, from: string, to: string): void {
  checkCanRename(folder, to);
  const [before, after] = [boardFiles(folder, from), boardFiles(folder, to)];
  const config = readBoardConfig(folder, from);
  const state = readJsonFile(before.state, stateSchema) ?? {};
  const { [from]: signer, ...others } = state.signers ?? {};
  writeJsonFile(before.state, { ...state, signers: { ...state.signers, [to]: signer } });
  renameSync(before.folder, after.folder);
  writeJsonFile(after.config, { ...config, address: to });
  writeJsonFile(after.state, { ...state, signers: { ...others, [to]: signer } });
}
