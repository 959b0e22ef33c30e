import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import sharp from 'sharp';
import type { Services } from '../../support/services';
import { kindOf } from '../wire/media';
import { CERTIFICATE, startHttpsSite } from './https-site';

const API_PATH = '/user/api.php';
const PROBE_MS = 50;

export interface Upload {
  userAgent?: string;
  state: 'receiving' | 'stored' | 'refused' | 'aborted';
  /** How much of the request's body has arrived so far. */
  receivedBytes: number;
  name?: string;
  bytes?: Buffer;
  link?: string;
}

/** A web host for files, with Catbox's API and x0.at's. */
export class FileHost {
  /** Where files are served, over HTTPS. */
  origin = '';
  uploadUrl = '';
  /** The same API without TLS. The links that it gives are still https. */
  plainUploadUrl = '';
  /** x0.at's API, which is a form with a `file` posted to the root. */
  x0UploadUrl = '';
  /** The host's certificate as a file, for `NODE_EXTRA_CA_CERTS`. */
  readonly caFile = path.join(mkdtempSync(path.join(tmpdir(), 'fiveleaf-today-')), 'ca.pem');
  /** The hash of the host's public key, for Chromium's `--ignore-certificate-errors-spki-list`. */
  readonly spki = CERTIFICATE.spki;
  readonly uploads: Upload[] = [];
  readonly downloads: { path: string; status: number; userAgent?: string }[] = [];
  /** While set, every upload is answered with this status. */
  failWith: number | undefined;
  readonly #files = new Map<string, Buffer>();
  #site: { stop(): void } | undefined;
  #stall: (PromiseWithResolvers<void> & { silent: boolean }) | undefined;

  async start(services: Services): Promise<this> {
    writeFileSync(this.caFile, CERTIFICATE.cert);
    const { origin } = (this.#site = await startHttpsSite((request, response) => void this.#serve(request, response)));
    this.origin = origin;
    this.uploadUrl = this.origin + API_PATH;
    this.x0UploadUrl = this.origin;
    this.plainUploadUrl = (await services.serve((request, response) => this.#serve(request, response))) + API_PATH;
    return this;
  }

  /** Returns the file's link. */
  put(bytes: Buffer, extension: string): string {
    const name = `/${randomBytes(3).toString('hex')}${extension}`;
    this.#files.set(name, bytes);
    return this.origin + name;
  }

  /** The link of a new picture of one colour. */
  async picture(background = '#3a7', width = 64, height = 48): Promise<string> {
    return this.put(
      await sharp({ create: { width, height, channels: 3, background } })
        .png()
        .toBuffer(),
      '.png',
    );
  }

  /**
   * Uploads stop after their first bytes until `release`. A socket that is not read tells of its end only when written
   * to, so the host sends `102 Processing` meanwhile, unless `silent`.
   */
  stall({ silent = false } = {}): void {
    this.#stall ??= { ...Promise.withResolvers(), silent };
  }

  release(): void {
    this.#stall?.resolve();
    this.#stall = undefined;
  }

  stop(): void {
    this.release();
    this.#site?.stop();
    rmSync(path.dirname(this.caFile), { recursive: true, force: true });
  }

  async #serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [name, userAgent] = [request.url!.split('?')[0]!, request.headers['user-agent']];
    if (request.method === 'POST' && (name === API_PATH || name === '/')) {
      const upload: Upload = { userAgent, state: 'receiving', receivedBytes: 0 };
      this.uploads.push(upload);
      response.on('close', () => {
        if (upload.state === 'receiving') upload.state = 'aborted';
      });
      return this.#receive(request, response, upload).catch(() => void response.destroy());
    }
    const file = this.#files.get(name);
    this.downloads.push({ path: name, status: file ? 200 : 404, userAgent });
    if (!file) return void response.writeHead(404).end();
    const kind = kindOf(this.origin + name);
    const type = kind ? `${kind}/${path.extname(name).slice(1).replace('jpg', 'jpeg')}` : 'application/octet-stream';
    response.writeHead(200, { 'content-type': type, 'content-length': file.length }).end(file);
  }

  async #receive(request: IncomingMessage, response: ServerResponse, upload: Upload): Promise<void> {
    const chunks: Buffer[] = [];
    for await (const chunk of request) {
      chunks.push(chunk);
      upload.receivedBytes += chunk.length;
      if (!this.#stall) continue;
      const probe = this.#stall.silent ? undefined : setInterval(() => response.writeProcessing(), PROBE_MS);
      await this.#stall.promise;
      clearInterval(probe);
    }
    const headers = { 'content-type': request.headers['content-type'] ?? '' };
    const form = await new Response(Buffer.concat(chunks), { headers }).formData().catch(() => new FormData());
    const isX0 = request.url === '/';
    const file = form.get(isX0 ? 'file' : 'fileToUpload');
    const bytes = file instanceof File ? Buffer.from(await file.arrayBuffer()) : undefined;
    if (upload.state === 'aborted') return;
    const refuse = (status: number, text: string) => {
      upload.state = 'refused';
      response.writeHead(status).end(text);
    };
    if (this.failWith) return refuse(this.failWith, 'The upload failed.');
    if (!isX0 && form.get('reqtype') !== 'fileupload') return refuse(412, 'No request type given?');
    if (!bytes?.length) return refuse(412, 'No files given.');
    const { name } = file as File;
    Object.assign(upload, { state: 'stored', name, bytes, link: this.put(bytes, path.extname(name).toLowerCase()) });
    response.end(isX0 ? `${upload.link}\n` : upload.link);
  }
}
