import { copyFile, mkdir, mkdtemp, readdir, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { UniqueNames } from '#shared/links/portable-name';
import { supersededMedia } from './earlier-export';
import type { ExportEntry } from './entries';
import type { ThreadSnapshot } from './snapshot';

export interface ExportFolder {
  folder: string;
  /** The media of an earlier export that this one replaces. */
  earlier: string[];
}

/** Chooses the folder to export to. A folder with files gets a subfolder, unless `replacing` supersedes its export. */
export async function chooseFolder(chosen: string, stem: string, replacing?: ThreadSnapshot): Promise<ExportFolder> {
  const taken = (await readdir(chosen).catch((): string[] => [])).filter((name) => !name.startsWith('.'));
  if (taken.length === 0) return { folder: chosen, earlier: [] };
  for (const folder of [chosen, path.join(chosen, stem)]) {
    const earlier = replacing && (await supersededMedia(folder, replacing));
    if (earlier) return { folder, earlier };
  }
  return { folder: path.join(chosen, new UniqueNames(taken).take(stem, '')), earlier: [] };
}

/** Writes every entry to a temporary folder first, so that a full disk leaves the export folder as it was. */
export async function writeFolder(entries: readonly ExportEntry[], { folder, earlier }: ExportFolder): Promise<void> {
  const created = await mkdir(folder, { recursive: true });
  const partial = await mkdtemp(path.join(folder, '.partial-'));
  const aside = (index: number): string => path.join(partial, String(index));
  try {
    for (const [index, entry] of entries.entries()) {
      await ('text' in entry ? writeFile(aside(index), entry.text) : copyFile(entry.source, aside(index)));
    }
    for (const name of earlier) await rm(path.join(folder, name), { force: true });
    for (const [index, { name }] of entries.entries()) {
      await mkdir(path.dirname(path.join(folder, name)), { recursive: true });
      await rename(aside(index), path.join(folder, name));
    }
  } catch (error) {
    if (created) await rm(folder, { recursive: true, force: true });
    throw error;
  } finally {
    await rm(partial, { recursive: true, force: true });
  }
}
