import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { missingFilePackages, type FileTool } from '../../../scripts/file-tools';

/** Tests that call `runTool` or `makeFile` are skipped while this is true, and `scripts/e2e.ts` prints a warning. */
export const LACKS_FILE_TOOLS = missingFilePackages().length > 0;
export const NO_FILE_TOOLS = 'The tools that make and inspect files are not installed.';

type Inputs = Record<string, Uint8Array | string>;

async function runAmong<T>(
  program: FileTool,
  args: string[],
  inputs: Inputs,
  take: (folder: string, printed: Buffer) => T | Promise<T>,
): Promise<T> {
  const cwd = await mkdtemp(path.join(tmpdir(), 'fiveleaf-tool-'));
  try {
    for (const [name, content] of Object.entries(inputs)) await writeFile(path.join(cwd, name), content);
    const { stdout } = await promisify(execFile)(program, args, { cwd, encoding: 'buffer', maxBuffer: 2 ** 28 });
    return await take(cwd, stdout);
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}

/** Runs the program in a new folder that holds `inputs`, and returns what it prints. */
export function runTool(program: FileTool, args: string[], inputs: Inputs = {}): Promise<Buffer> {
  return runAmong(program, args, inputs, (_folder, printed) => printed);
}

/** As `runTool`, but returns the file that the last argument names. */
export function makeFile(program: FileTool, args: string[], inputs: Inputs = {}): Promise<Buffer> {
  const name = args.at(-1)?.replace(/^\w+:/, '') ?? '';
  return runAmong(program, args, inputs, (folder) => readFile(path.join(folder, name)));
}

/** Everything that ExifTool finds in a file, with unknown tags and embedded documents. */
export async function exifToolReport(file: Uint8Array): Promise<string> {
  return (await runTool('exiftool', ['-a', '-U', '-ee3', '-G1', '-s', '--System:all', 'file'], { file })).toString();
}
