import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { z } from 'zod';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { parseJsonFile } from './parse-json';

/** A file could be read, but its content is invalid. */
export class InvalidFileError extends FiveleafError {
  constructor(file: string, fault: string) {
    super('unsupported', `Invalid file ${file}: ${fault}`);
  }
}

export function isMissing(error: unknown): boolean {
  return error instanceof Error && 'code' in error && error.code === 'ENOENT';
}

/** Names the first field that is wrong, and how. */
export function describeIssue({ issues: [issue] }: z.ZodError): string {
  if (issue?.code === 'unrecognized_keys') return `"${[...issue.path, issue.keys[0]].join('.')}" is not a known field.`;
  const message = issue?.message ?? '';
  if (!issue?.path.length) return `${message}.`;
  return `"${issue.path.join('.')}"${message.startsWith('must') ? '' : ':'} ${message}.`;
}

/** Reads and validates a JSON file, keeping the order of its keys. Gives `undefined` if there is no such file. */
export function readJsonFile<T>(file: string, schema: z.ZodType<T>): T | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw new FiveleafError('refused', `Cannot read ${file}: ${messageOf(error)}.`);
  }
  const value = parseJsonFile(bytes, (fault) => new InvalidFileError(file, `${fault}.`));
  const parsed = schema.safeParse(value);
  if (!parsed.success) throw new InvalidFileError(file, describeIssue(parsed.error));
  return value as T;
}

export function writeJsonFile(file: string, value: unknown): void {
  writePrivateFile(file, `${JSON.stringify(value, null, 2)}\n`);
}

/** Writes a private file atomically, with fsync. It never makes the folder, so it cannot revive a removed board. */
export function writePrivateFile(file: string, text: string): void {
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, text, { mode: 0o600, flush: true });
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
  if (process.platform === 'win32') return;
  const folder = openSync(path.dirname(file), 'r');
  try {
    fsyncSync(folder);
  } finally {
    closeSync(folder);
  }
}
