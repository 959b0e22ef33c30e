import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import type { ApiEvent } from '#shared/api/events';
import { downloadName } from '#shared/links/download-name';
import { FiveleafError } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import type { Emitter } from '#common/async/emitter';
import { importAccount } from '../account/identities/account-backup';
import type { MediaFiles } from '../media/media-files';
import type { MediaLoader } from '../media/media-loader';
import { downloadHeaders, sendFile } from '../media/send-file';
import type { Watcher } from '../reading/watching/watcher';
import type { Store } from '../store/store';

const PAGE_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' data: blob:",
  "media-src 'self' blob:",
  "connect-src 'self'",
  // Frames are allowed for a board's challenge page, which loads once the user has agreed to it.
  'frame-src https: http://127.0.0.1:* http://localhost:*',
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const PAGE_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

const FOR_EVER = 'private, max-age=31536000, immutable';

export async function servePage(
  request: IncomingMessage,
  response: ServerResponse,
  folder: string,
  route: string,
): Promise<void> {
  // Assets have a hash of their content in their names. Nothing else in the folder, or outside it, can be asked for.
  const file = route === '/' ? 'index.html' : /^\/(assets\/[\w-][\w.-]*)$/.exec(route)?.[1];
  const type = file && PAGE_TYPES[path.extname(file)];
  if (!file || !type) throw new FiveleafError('not-found', 'There is no such page.');
  await sendFile(request, response, path.join(folder, file), {
    'content-type': type,
    'content-security-policy': PAGE_POLICY,
    'cache-control': route === '/' ? 'no-store' : FOR_EVER,
  });
}

export interface MediaRouteParts {
  store: Store;
  files: MediaFiles;
  media: MediaLoader;
}

export async function serveMedia(
  request: IncomingMessage,
  response: ServerResponse,
  { files, media, store }: MediaRouteParts,
  route: string,
): Promise<void> {
  const [, id, size] = /^\/media\/([\w-]+)\/(thumbnail|file)$/.exec(route) ?? [];
  if (!id) throw new FiveleafError('not-found', 'There is no such file.');
  const file = await media.load(id, size === 'file' ? 'file' : 'preview');
  store.media.noteUse(file.hash);
  const posted = store.media.posted(id);
  const isDownload = file.kind === 'opaque' || posted?.download === true;
  if (isDownload && size !== 'file') throw new FiveleafError('not-found', 'This file has no thumbnail.');
  // A shown file's type comes from its bytes, and no type that can run script is ever shown.
  const shown = {
    'content-type': size === 'file' ? file.mime : 'image/webp',
    'content-security-policy': "default-src 'none'; img-src 'self'; media-src 'self'; style-src 'unsafe-inline'",
  };
  await sendFile(request, response, size === 'file' ? files.pathOf(file) : files.thumbnailPathOf(file), {
    ...(isDownload ? downloadHeaders(downloadName(posted?.name ?? '')) : shown),
    // A purged picture must not live on in the browser's cache.
    'cache-control': 'no-store',
  });
}

export function announcedBytes(request: IncomingMessage): number {
  const announced = Number(request.headers['content-length']);
  if (Number.isNaN(announced)) throw new FiveleafError('bad-input', 'An upload needs a Content-Length.');
  return announced;
}

export function sendJson(response: ServerResponse, value: unknown): void {
  response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(value));
}

export interface IdentityRouteParts {
  store: Store;
  events: Emitter<ApiEvent>;
  watcher: Watcher;
}

export async function receiveIdentity(
  request: IncomingMessage,
  response: ServerResponse,
  { store, events, watcher }: IdentityRouteParts,
): Promise<void> {
  if (announcedBytes(request) > LIMITS.accountBytes) {
    throw new FiveleafError('too-large', `An account backup has at most ${formatBytes(LIMITS.accountBytes)}.`);
  }
  const identity = importAccount(store, Buffer.concat((await request.toArray()) as Buffer[]));
  events.emit({ type: 'boards' });
  watcher.recount();
  sendJson(response, identity);
}
