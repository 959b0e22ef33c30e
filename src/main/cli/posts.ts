import type { ApiClient } from '#shared/api/client';
import type { Post } from '#shared/model/post';

const REMOVALS = {
  author: '[deleted by its author]',
  moderator: '[removed by a moderator]',
  unknown: '[taken off the board]',
} as const;

/** A post as `--json` gives it. Scripts depend on these names. */
export interface PostJson {
  id: string;
  number: number | null;
  subject?: string;
  name?: string;
  text: string;
  timestamp: number;
  deleted?: true;
  deletedBy?: 'author' | 'moderator';
  own: boolean;
  files: { url: string; name: string; path?: string }[];
}

/** Returns the function that turns any of these posts into JSON, with the paths of their stored files. */
export async function postFormatter(api: ApiClient, posts: readonly Post[]): Promise<(post: Post) => PostJson> {
  const paths = await api.call('media.paths', { ids: posts.flatMap(({ files }) => files.map(({ id }) => id)) });
  return ({ id, number, subject, name, text, timestamp, removal, own, files }) => ({
    id,
    number: number ?? null,
    subject,
    name,
    text,
    timestamp,
    ...(removal && { deleted: true, deletedBy: removal.by === 'unknown' ? undefined : removal.by }),
    own,
    files: files.map((file) => ({ url: file.url, name: file.name, path: paths[file.id] })),
  });
}

export function formatPost({ id, number, subject, name, text, timestamp, removal, own, files }: Post): string {
  const time = new Date(timestamp * 1000).toLocaleString('sv');
  const heading = [`No.${number ?? '?'}`, subject, name ?? 'Anonymous', own && '(You)', time, id]
    .filter(Boolean)
    .join('  ');
  const removed = removal && REMOVALS[removal.by];
  const body = [...files.map(({ url }) => `File: ${url}`), removed ?? text].filter(Boolean).join('\n');
  return `${heading.replaceAll('\n', ' ')}\n${body.replace(/^/gm, '  ')}`;
}
