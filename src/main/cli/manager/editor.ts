import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parse } from 'jsonc-parser';
import { z } from 'zod';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { decodeText } from '#common/disk/decode-text';
import { parseJsonc } from './jsonc';

function runEditor(file: string): void {
  const isWindows = process.platform === 'win32';
  const editor = process.env.VISUAL || process.env.EDITOR || (isWindows ? 'notepad' : 'vi');
  // The editor variable may hold arguments, so a shell runs it. The file's name goes in a variable, to need no quoting.
  const { status } = spawnSync(`${editor} "${isWindows ? '%FIVELEAF_EDITED%' : '$FIVELEAF_EDITED'}"`, {
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, FIVELEAF_EDITED: file },
  });
  if (status !== 0) throw new FiveleafError('refused', `The editor "${editor}" failed, so nothing was changed.`);
}

/** Lets the user edit a copy of the text. A result that is refused stays on disk, so that the typing is not lost. */
export function editAsJson<Shape extends z.ZodRawShape>(
  text: string,
  name: string,
  shape: Shape,
): z.infer<z.ZodObject<Shape>> {
  // An unknown key that the user has added is a typing mistake. One that was there before belongs to another program.
  const before = Object.keys(parse(text) ?? {}).map((key) => [key, z.unknown().optional()]);
  const schema = z.strictObject({ ...(Object.fromEntries(before) as object), ...shape });
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-edit-'));
  const file = path.join(folder, name);
  const discard = (): void => rmSync(folder, { recursive: true, force: true });
  writeFileSync(file, text);
  try {
    runEditor(file);
  } catch (error) {
    discard();
    throw error;
  }
  try {
    const value = parseJsonc(decodeText(readFileSync(file)), schema, 'edit', 'bad-input');
    discard();
    return value;
  } catch (error) {
    throw new FiveleafError('bad-input', `${messageOf(error)} Nothing was changed. Your text is in ${file}.`);
  }
}
