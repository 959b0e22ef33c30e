import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, utimesSync } from 'node:fs';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import sharp from 'sharp';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Parts } from '#common/http/parts';
import { serveRange } from '#support/ranges';
import { SlowLink } from '#support/slow-link';
import { temporaryFolder } from '#support/unit/ipfs-nodes';
import { downloadFile, type LinkOptions } from './download';
import { FileFetcher } from './file-fetcher';

type Answer = (response: ServerResponse) => unknown;

const FILE = randomBytes(1_000_000);
const OTHER = randomBytes(FILE.length);
const isAllowedAddress = (ip: string): boolean => ip === '127.0.0.1';
const half: Answer = (response) => serveRange(response, FILE, { cutAfter: 500_000 });
const whole: Answer = (response) => serveRange(response, FILE);
const busy: Answer = (response) => response.writeHead(503).end();

/** A host that gives these answers in turn, and then always the last. */
async function startHost(...answers: Answer[]) {
  const asked: IncomingHttpHeaders[] = [];
  const server = createServer((request, response) =>
    (answers[asked.push(request.headers) - 1] ?? answers.at(-1))?.(response),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}/a.png`, port, asked, ranges: () => asked.map(({ range }) => range) };
}

async function download(url: string, options: Partial<LinkOptions> = {}): Promise<Buffer> {
  const parts = new Parts(temporaryFolder());
  return Buffer.from(await downloadFile(url, { maxBytes: FILE.length, isAllowedAddress, parts, ...options }));
}

describe('a broken download', () => {
  const REST = 'bytes=498976-';
  const untagged =
    (file: Buffer, cutAfter?: number): Answer =>
    (response) =>
      serveRange(response, file, { etag: null, cutAfter });

  it('goes on by itself, from where it was, as often as it makes headway', async () => {
    const host = await startHost((response) => serveRange(response, FILE, { cutAfter: 301_024 }));
    expect((await download(host.url)).equals(FILE)).toBe(true);
    expect(host.ranges()).toEqual([undefined, 'bytes=300000-', 'bytes=600000-', 'bytes=900000-']);
    expect(host.asked[1]?.['if-range']).toMatch(/^"\w+"$/);
  });

  it.each<[string, Answer[], Buffer, (string | undefined)[]]>([
    ['ignores ranges', [half, (out) => out.end(FILE)], FILE, [REST]],
    ['has another file by then', [half, (out) => serveRange(out, OTHER)], OTHER, [REST]],
    ['gives no validator', [untagged(FILE, 500_000), untagged(FILE)], FILE, [REST]],
    ['gives no validator, and has another file', [untagged(FILE, 500_000), untagged(OTHER)], OTHER, [REST, undefined]],
    ['answers 416', [half, (out) => out.writeHead(416).end(), whole], FILE, [REST, undefined]],
    [
      'names another range',
      [half, (out) => serveRange(out, FILE, { contentRange: 'bytes 5-999999/1000000' })],
      FILE,
      [REST, undefined],
    ],
    ['redirects', [half, (out) => out.writeHead(302, { location: '/b.png' }).end(), whole], FILE, [REST, REST]],
    ['is away for a moment', [half, (out) => out.destroy(), (out) => out.destroy(), whole], FILE, [REST, REST, REST]],
    [
      'breaks off between chunks',
      [(out) => out.write(FILE.subarray(0, 500_000), () => out.socket?.end()), whole],
      FILE,
      [REST],
    ],
  ])('ends with one whole file if the host %s', async (_, answers, file, ranges) => {
    const host = await startHost(...answers);
    expect((await download(host.url)).equals(file)).toBe(true);
    expect(host.ranges().slice(1)).toEqual(ranges);
  });

  it('is given up if the host always breaks off at the same place', async () => {
    const host = await startHost((response) => ((response.req.headers.range = ''), half(response)));
    await expect(download(host.url)).rejects.toThrow('before the whole file had arrived, after 488 KB of 977 KB');
    expect(host.asked).toHaveLength(2);
  });

  it('cannot outgrow the limit in parts', async () => {
    const host = await startHost((out) => out.write(FILE.subarray(0, 500_000), () => out.socket?.end()), whole);
    await expect(download(host.url, { maxBytes: 600_000 })).rejects.toMatchObject({ code: 'too-large' });
  });

  it('goes on after a restart, and then leaves nothing behind', async () => {
    const [host, folder] = [await startHost(half, busy, whole), temporaryFolder()];
    await expect(download(host.url, { parts: new Parts(folder) })).rejects.toThrow('503');
    expect((await download(host.url, { parts: new Parts(folder) })).equals(FILE)).toBe(true);
    expect([host.ranges(), readdirSync(folder)]).toEqual([[undefined, REST, REST], []]);
  });

  it('is kept within a size and an age', async () => {
    const folder = temporaryFolder();
    const parts = new Parts(folder, { partialBytes: 1_200_000, partialSeconds: 3600 });
    for (let count = 0; count < 3; count++)
      await expect(download((await startHost(half, busy)).url, { parts })).rejects.toThrow('503');
    const [first = '', ...others] = readdirSync(folder);
    expect(others).toHaveLength(1);
    utimesSync(path.join(folder, first), 0, 0);
    await parts.tidy();
    expect(readdirSync(folder)).toEqual(others);
  });
});

describe('a slow download', () => {
  const rules = { silenceSeconds: 1, rateSeconds: 2, lowestBytesPerSecond: 20_000 };

  async function through(bytesPerSecond: number, answer: Answer): Promise<string> {
    const link = await new SlowLink(bytesPerSecond).to((await startHost(answer)).port);
    onTestFinished(() => link.close());
    return `http://127.0.0.1:${link.port}/`;
  }

  it('fails below the lowest rate', async () => {
    await expect(download(await through(5_000, whole), { rules })).rejects.toThrow(
      /slower than 20 KB a second for 2 seconds, after \d+ KB of 977 KB/,
    );
  });

  it('fails on silence', async () => {
    const host = await startHost((out) => out.writeHead(200, { 'content-length': 5000 }).write(Buffer.alloc(2048)));
    await expect(download(host.url, { rules })).rejects.toThrow('stood still for 1 seconds, after 2 KB of 5 KB');
  });

  it('arrives with many others that share the link, each below the rate', async () => {
    const url = await through(100_000, (response) => response.end(FILE.subarray(0, 25_000)));
    const files = await Promise.all(Array.from({ length: 20 }, (_, index) => download(url + index, { rules })));
    expect(files.map(({ length }) => length)).toEqual(files.map(() => 25_000));
  });
});

describe('a body that is shorter than its post states', async () => {
  const raw = { width: 200, height: 200, channels: 3 } as const;
  const jpeg = await sharp(FILE.subarray(0, 120_000), { raw }).jpeg().toBuffer();
  const framed =
    (file: Buffer): Answer =>
    (response) =>
      serveRange(response, file);
  const unframed =
    (file: Buffer): Answer =>
    (response) =>
      response.socket?.end(Buffer.concat([Buffer.from('HTTP/1.0 200 OK\r\n\r\n'), file]));
  const [start, untidy] = [jpeg.subarray(0, 9_000), jpeg.subarray(0, -2)];

  async function fetching(statedBytes: number | undefined, answers: Answer[]): Promise<() => Promise<Buffer>> {
    const fetcher = new FileFetcher({
      route: () => ({ network: 'public', proxy: '' }),
      readFromPeers: () => Promise.reject(new Error('It is a web link.')),
      isAllowedAddress,
    });
    const { url } = await startHost(...answers);
    const wanted = { id: 'a', url, site: undefined, statedBytes, small: false, unhurried: false };
    return async () => Buffer.from((await fetcher.fetch(wanted)).bytes);
  }
  const fetch = async (statedBytes: number | undefined, answers: Answer[]) => (await fetching(statedBytes, answers))();

  it.each<[string, number | undefined, Answer[], Buffer]>([
    ['is returned if it is a whole picture', 900_000, [framed(jpeg)], jpeg],
    ['is returned if it is a whole picture, even with no length', 900_000, [unframed(jpeg)], jpeg],
    [
      'is returned if it has a length and is of a kind that is not known',
      900_000,
      [framed(OTHER.subarray(0, 99))],
      OTHER.subarray(0, 99),
    ],
    ['is resumed if it has no length and is not whole', jpeg.length, [unframed(start), framed(jpeg)], jpeg],
    ['is not one that lacks its end and is as long as stated', untidy.length, [unframed(untidy)], untidy],
    ['is returned if it has a length and lacks only its last marker', jpeg.length, [framed(untidy)], untidy],
    ['is not one that lacks its end and has no stated size', undefined, [framed(untidy)], untidy],
  ])('%s', async (_, statedBytes, answers, file) => {
    expect((await fetch(statedBytes, answers)).equals(file)).toBe(true);
  });

  it.each([
    ['the whole file', jpeg],
    ['the same bytes again', start],
  ])('is refused once, and a later try takes %s', async (_, later) => {
    const tryIt = await fetching(jpeg.length, [framed(start), framed(later)]);
    await expect(tryIt()).rejects.toThrow('cut short');
    expect((await tryIt()).equals(later)).toBe(true);
  });

  it.each([framed, unframed])('is refused if it stays cut', async (answer) => {
    await expect(fetch(102_400, [answer(start)])).rejects.toThrow(
      'sent only 9 KB of 100 KB, and the file is cut short',
    );
  });
});
