import path from 'node:path';
import { isAppLink } from '#shared/links/app-links';
import { tokensWithCrossposts } from '#shared/markup/crossposts';
import { flatten } from '#shared/model/tokens';
import { nowInSeconds } from '#common/async/deadlines';
import { hashFile } from '#common/disk/hash-file';
import { FORMAT, MANIFEST_NAME, VERSION, type Manifest, type ManifestFile } from '../manifest';
import { chanJson } from './chan-json';
import { writePage } from './page';
import type { FileToCopy, ThreadSnapshot } from './snapshot';

/** One file of an export. Media is given by path, not loaded, so that memory does not grow with it. */
export type ExportEntry = FileToCopy | { name: string; text: string };

function externalLinks({ posts }: ThreadSnapshot): string {
  const links = posts.flatMap((post) => [
    ...post.files.flatMap(({ kind, url }) => (kind === 'link' && url ? [url] : [])),
    ...flatten(tokensWithCrossposts(post)).flatMap((token) =>
      token.type === 'link' && !isAppLink(token.href) ? [token.href] : [],
    ),
  ]);
  // The list has one link to a line, and `URL.parse` removes any line break inside a posted link.
  return [...new Set(links.map((link) => `${URL.parse(link)?.href ?? link}\n`))].join('');
}

async function manifestOf({ ref, posts, proofs, files }: ThreadSnapshot): Promise<Manifest> {
  const listed = new Map<string, ManifestFile>();
  for (const { id, url } of posts.flatMap((post) => post.files)) {
    const { file, original, thumbnail } = files.get(id) ?? {};
    if (!file) continue;
    listed.set(url, {
      url,
      bytes: file.bytes,
      width: file.width,
      height: file.height,
      original: original && { path: original.name, sha256: file.hash },
      thumbnail: thumbnail && {
        path: thumbnail.name,
        sha256: file.thumbnailHash ?? (await hashFile(thumbnail.source, 'sha256', 'hex')),
      },
    });
  }
  return {
    format: FORMAT,
    version: VERSION,
    ...ref,
    exportedAt: nowInSeconds(),
    posts: posts.flatMap(({ id, number, removal }) => {
      const proof = proofs.get(id);
      if (proof === undefined) return [];
      return { id, number, removedBy: removal?.by, kept: removal?.kept, record: JSON.parse(proof) as unknown };
    }),
    files: [...listed.values()],
  };
}

/** The entries of a files-only export: the originals, with no subfolder. */
export function fileEntries({ files }: ThreadSnapshot): ExportEntry[] {
  return [...new Set(files.values())].flatMap(({ original }) =>
    original ? { ...original, name: path.posix.basename(original.name) } : [],
  );
}

export async function allEntries(snapshot: ThreadSnapshot): Promise<ExportEntry[]> {
  return [
    { name: 'index.html', text: await writePage(snapshot) },
    { name: 'thread.json', text: `${JSON.stringify(await chanJson(snapshot), null, 2)}\n` },
    { name: 'external_links.txt', text: externalLinks(snapshot) },
    ...[...new Set(snapshot.files.values())].flatMap(({ original, thumbnail }) =>
      [original ?? [], thumbnail ?? []].flat(),
    ),
    // The manifest comes last, so that a folder with a manifest is complete.
    { name: MANIFEST_NAME, text: `${JSON.stringify(await manifestOf(snapshot))}\n` },
  ];
}
