import { hash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { crc32 } from 'node:zlib';
import sharp from 'sharp';
import type { SiteKindName } from '#shared/model/site';
import { MANNERS } from './imageboards';
import { FILE, START, type Json, type Manner } from './imageboards/manner';

// An imageboard on loopback with one board, /g/, written from the imageboard programs' documentation.

export interface ServedPost {
  no: number;
  sub?: string;
  com?: string;
  /** How many pictures the post has, or `deleted` for one picture that has been deleted. */
  files?: number | 'deleted';
  /** A file of any type, in place of pictures. The site sends `sent` if given, and otherwise what was posted. */
  attached?: { name: string; posted: Buffer; sent?: Buffer | string };
  archived?: 1;
  /** On FoolFuuka, fields of its own that replace the usual ones. */
  fuuka?: Json;
  email?: 'sage';
}

/** Brings a PNG to the size that its post states, with a private chunk before its last. */
function padded(png: Buffer): Buffer {
  const chunk = Buffer.alloc(FILE.fsize - png.length);
  chunk.writeUInt32BE(chunk.length - 12);
  chunk.write('paDd', 4);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return Buffer.concat([png.subarray(0, -12), chunk, png.subarray(-12)]);
}

function attachedFields(post: number, { name, posted }: NonNullable<ServedPost['attached']>) {
  const dot = name.lastIndexOf('.');
  const [filename, ext] = [name.slice(0, dot), name.slice(dot)];
  return { tim: 1_800_000_000_000 + post, filename, ext, fsize: posted.length, md5: hash('md5', posted, 'base64') };
}

export class TestImageboard {
  readonly manner: Manner;
  readonly requests: { path: string; status?: number; at: number }[] = [];
  /** Lets a test answer a request itself. Returns whether it has done so. */
  intercept: (path: string, response: ServerResponse) => boolean = () => false;
  url = '';
  readonly #threads = new Map<number, { posts: ServedPost[]; changedAt: number }>();
  readonly #server = createServer((request, response) => void this.#answer(request, response));
  #clock = START;

  constructor(kind: SiteKindName) {
    this.manner = MANNERS[kind];
  }

  async listen(): Promise<this> {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
    return this;
  }

  close(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  /** Sets all of a thread's posts. An empty list deletes the thread. */
  set(thread: number, posts: ServedPost[]): void {
    this.#threads.delete(thread);
    this.#clock++;
    if (posts.length > 0) this.#threads.set(thread, { posts, changedAt: this.#clock });
  }

  /** The posts in the shape of 4chan's JSON, which a manner renders in its own format. */
  threadJson(posts: ServedPost[]): Json[] {
    return posts.map(({ files, attached, ...post }, index) => ({
      time: START + post.no,
      ...post,
      resto: index === 0 ? 0 : posts[0]?.no,
      ...(index === 0 && { replies: posts.length - 1 }),
      ...(files === 'deleted' ? this.manner.deleted : files && this.manner.files(post.no, files)),
      ...(attached && attachedFields(post.no, attached)),
    }));
  }

  asked(pattern: RegExp): (number | undefined)[] {
    return this.requests.filter(({ path }) => pattern.test(path)).map(({ status }) => status);
  }

  #document(path: string): { body: string; changedAt: number } | undefined {
    const thread = this.#threads.get(Number(this.manner.thread.exec(path)?.[1]));
    if (thread) return { body: this.manner.renderThread(this.threadJson(thread.posts)), changedAt: thread.changedAt };
    if (path === '/g/archive.json' && this.manner.has.chanJson) {
      const archived = [...this.#threads].flatMap(([no, { posts }]) => (posts[0]?.archived ? no : []));
      return { body: JSON.stringify(archived), changedAt: this.#clock };
    }
    const all = (): Json[] => [...this.#threads.values()].flatMap(({ posts }) => this.threadJson(posts));
    const found = this.manner.renderLookup?.(path, all());
    if (found !== undefined) return { body: found, changedAt: this.#clock };
    const live = [...this.#threads.values()]
      .filter(({ posts }) => !posts[0]?.archived)
      .reverse()
      .map(({ posts, changedAt }) => ({ posts: this.threadJson(posts), changedAt }));
    const body = this.manner.renderBoard(path, live);
    return body === undefined ? undefined : { body, changedAt: this.#clock };
  }

  #attachedAt(path: string): Buffer | string | undefined {
    for (const { no, attached } of [...this.#threads.values()].flatMap(({ posts }) => posts)) {
      if (!attached) continue;
      const { tim, ext } = attachedFields(no, attached);
      if (path === `${this.manner.folder}${tim}${ext}`) return attached.sent ?? attached.posted;
    }
    return undefined;
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = request.url ?? '';
    const entry: TestImageboard['requests'][number] = { path, at: performance.now() };
    this.requests.push(entry);
    response.on('finish', () => (entry.status = response.statusCode));
    if (this.intercept(path, response)) return;
    const document = this.#document(path);
    if (document) {
      const modified = new Date(document.changedAt * 1000).toUTCString();
      if (this.manner.has.undatedCatalog && !this.manner.thread.test(path))
        response.writeHead(200, { 'content-type': this.manner.contentType }).end(document.body);
      else if (request.headers['if-modified-since'] === modified) response.writeHead(304).end();
      else
        response
          .writeHead(200, { 'last-modified': modified, 'content-type': this.manner.contentType })
          .end(document.body);
      return;
    }
    if (this.manner.answerMissing && this.manner.thread.test(path)) return this.manner.answerMissing(response);
    const attached = this.#attachedAt(path);
    if (attached !== undefined) return void response.end(attached);
    const isFile = this.manner.file.test(path);
    const name = (isFile ? this.manner.file : this.manner.thumbnail).exec(path)?.[1];
    if (name === undefined) return void response.writeHead(404, { 'content-type': 'text/html' }).end('<h1>404</h1>');
    const background = `hsl(${(Number(name.replace('-', '')) * 47) % 360},45%,55%)`;
    const picture = sharp({
      create: { width: isFile ? 640 : 120, height: isFile ? 480 : 90, channels: 3, background },
    });
    if (isFile) return void response.end(padded(await picture.png().toBuffer()));
    response.end(await (path.endsWith('.webp') ? picture.webp() : picture.jpeg()).toBuffer());
  }
}
