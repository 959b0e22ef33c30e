import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import { OVERRIDE_FIELDS, type Overrides } from '#shared/model/lifecycle';
import { describeIssue, InvalidFileError, readJsonFile, writeJsonFile } from '../disk/json-file';
import { boardFiles, boardsFolder, globalFile } from './locations';

// Keys that we do not know are allowed, and kept when a file is written again.

const text = z.string('must be text');
const globalSchema = z.looseObject({
  rpcUrl: text.optional(),
  userAgent: text.optional(),
  defaults: z.looseObject(OVERRIDE_FIELDS).optional(),
});
const boardSchema = z.looseObject({ address: text, ...OVERRIDE_FIELDS });

export type GlobalConfig = z.infer<typeof globalSchema>;
export type BoardConfig = z.infer<typeof boardSchema>;

export function readGlobalConfig(folder: string): GlobalConfig {
  return readJsonFile(globalFile(folder), globalSchema) ?? {};
}

/** The names of the board folders, sorted, whatever is in them. */
export function listBoardFolders(folder: string): string[] {
  const boards = boardsFolder(folder);
  const names = existsSync(boards) ? readdirSync(boards) : [];
  return names
    .filter(
      (name) => !name.startsWith('.') && statSync(path.join(boards, name), { throwIfNoEntry: false })?.isDirectory(),
    )
    .sort();
}

/** Gives `undefined` if the board has no config file. */
export function readBoardConfig(folder: string, address: string): BoardConfig | undefined {
  const file = boardFiles(folder, address).config;
  const config = readJsonFile(file, boardSchema);
  if (config && config.address !== address)
    throw new InvalidFileError(file, `"address" must be "${address}", like its folder.`);
  return config;
}

function checked<T>(schema: z.ZodType<T>, value: T): T {
  const parsed = schema.safeParse(value);
  if (!parsed.success) throw new FiveleafError('bad-input', describeIssue(parsed.error));
  return value;
}

function write(file: string, value: unknown): void {
  mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  writeJsonFile(file, value);
}

export function writeGlobalConfig(folder: string, config: GlobalConfig): void {
  write(globalFile(folder), checked(globalSchema, config));
}

export function writeBoardConfig(folder: string, config: BoardConfig): void {
  write(boardFiles(folder, config.address).config, checked(boardSchema, config));
}

/** The config file is removed first, so that a running manager stops rather than writes into what is left. */
export function removeBoardFolder(folder: string, address: string): void {
  const files = boardFiles(folder, address);
  rmSync(files.config, { force: true });
  rmSync(files.folder, { recursive: true, force: true, maxRetries: 5 });
}

/** The config with these overrides in place of the ones it had, and all else as it was. */
export function withOverrides<T extends object>(config: T, overrides: Overrides): T & Overrides {
  const cleared = Object.fromEntries(Object.keys(OVERRIDE_FIELDS).map((field) => [field, undefined]));
  return { ...config, ...cleared, ...overrides };
}
