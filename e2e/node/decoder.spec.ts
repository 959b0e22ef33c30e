import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import sharp from 'sharp';
import { fromRoot } from '../../scripts/project';
import { Decoder, type DecoderOptions } from '../../src/main/core/processes/decoder';
import { photo } from '../support/api';
import { plain } from '../support/media/files';
import { childrenOf, expect, isRunning, test as base } from '../support/node';

const MIB = 2 ** 20;

const test = base.extend<{ newDecoder: (limits: Partial<DecoderOptions>) => { decoder: Decoder; log: string[] } }>({
  async newDecoder({}, provide) {
    const made: Decoder[] = [];
    await provide((limits) => {
      const log: string[] = [];
      made.push(new Decoder({ script: fromRoot('out/node/decoder.js'), log: (line) => log.push(line), ...limits }));
      return { decoder: made.at(-1)!, log };
    });
    await Promise.all(made.map((decoder) => decoder.close()));
  },
});

const jpeg = (bytes: Uint8Array) => ({ bytes, format: 'jpeg' as const });
const small = async (width: number) => jpeg(await plain(width, 40).jpeg().toBuffer());
const widthOf = async (thumbnail: Uint8Array) => (await sharp(thumbnail).metadata()).width;
const ownDecoders = () => childrenOf(process.pid, 'decoder.js').filter(isRunning);

/** A progressive JPEG of 49 megapixels, which takes 300 MB to decode. Each repeat of its last scan takes more time. */
async function greedy(repeats = 0) {
  const whole = await plain(7000, 7000).jpeg({ progressive: true, chromaSubsampling: '4:4:4' }).toBuffer();
  const scan = whole.subarray(whole.lastIndexOf('\xff\xda', undefined, 'latin1'), -2);
  return jpeg(Buffer.concat([whole.subarray(0, -2), ...Array(repeats).fill(scan), whole.subarray(-2)]));
}

test('the decoder has no token, key or data, and neither outlives the core nor stays dead', async ({ newNode }) => {
  test.skip(!existsSync('/proc/self/maps'), 'Machine limit: it reads Linux’s /proc.');
  const node = await newNode().serve();
  const board = await node.createBoard();
  await node.json('post', board, 'One', '--file', await photo(node, 'a.jpg', 'red'));
  const [first] = node.decoderPids();
  const proc = (pid: number | undefined, name: string) => readFileSync(`/proc/${pid}/${name}`, 'latin1');
  expect(proc(first, 'maps')).toContain('libvips');
  expect(proc(node.contact.pid, 'maps')).not.toContain('libvips');
  const opened = readdirSync(`/proc/${first}/fd`).map((fd) => readlinkSync(`/proc/${first}/fd/${fd}`));
  const known = [proc(first, 'environ'), proc(first, 'cmdline'), ...opened].join('\n');
  for (const secret of [node.contact.token, node.home, 'FIVELEAF_', 'HOME=']) expect(known).not.toContain(secret);

  process.kill(first!, 'SIGKILL');
  await node.json('post', board, 'Two', '--file', await photo(node, 'b.jpg', 'blue'));
  await expect.poll(() => node.decoderPids()).toHaveLength(1);
  const [second] = node.decoderPids();
  expect(second).not.toBe(first);
  await node.killCore();
  await expect.poll(() => isRunning(second!)).toBe(false);
});

test('a picture that takes too much memory costs only itself, and kills no more decoders', async ({ newDecoder }) => {
  const { decoder, log } = newDecoder({ thumbnails: { seconds: 300, memoryBytes: 200 * MIB } });
  const [killer, ...others] = [await greedy(), ...(await Promise.all([41, 42, 43, 44].map(small)))];
  const refused = expect(decoder.thumbnail(killer)).rejects.toThrow('more than the limit of 200 MB of memory');
  const thumbnails = await Promise.all(others.map((picture) => decoder.thumbnail(picture)));
  expect(await Promise.all(thumbnails.map(widthOf))).toEqual([41, 42, 43, 44]);
  await refused;
  expect(log.join()).toContain('ran out of memory');

  await decoder.thumbnail(await small(45));
  const running = ownDecoders();
  await expect(decoder.thumbnail(killer)).rejects.toThrow('200 MB of memory');
  expect([running.length, ownDecoders()]).toEqual([1, running]);
});

test('a picture that takes too long costs only itself', { tag: '@long' }, async ({ newDecoder }) => {
  const { decoder } = newDecoder({});
  const refused = expect(decoder.thumbnail(await greedy(50_000))).rejects.toThrow('the limit of 20 seconds');
  expect(await widthOf(await decoder.thumbnail(await small(41)))).toBe(41);
  await refused;
  expect(await widthOf(await decoder.thumbnail(await small(42)))).toBe(42);
});

test('a picture that was in a decoder when it crashed is tried again, and blamed at a second crash', async ({
  newDecoder,
}) => {
  const { decoder } = newDecoder({ thumbnails: { seconds: 300, memoryBytes: 1024 * MIB } });
  await decoder.thumbnail(await small(41));
  const innocent = await small(42);
  const [first] = ownDecoders();
  process.kill(first!, 'SIGSTOP');
  const thumbnail = decoder.thumbnail(innocent);
  await new Promise(setImmediate);
  process.kill(first!, 'SIGKILL');
  expect(await widthOf(await thumbnail)).toBe(42);

  // Crash each decoder once it is deep in the picture, as a fault in libvips would.
  let outcome = '';
  decoder.thumbnail(await greedy(50_000)).catch((error: Error) => (outcome = error.message));
  await expect
    .poll(
      () => {
        for (const pid of ownDecoders()) if (residentMegabytes(pid) > 200) process.kill(pid, 'SIGABRT');
        return outcome;
      },
      { timeout: 120_000 },
    )
    .toBe('This picture crashed the decoder.');
});

test('a conversion has a cap on memory, and ends when it is cancelled', async ({ newDecoder }) => {
  const capped = newDecoder({ conversions: { seconds: 300, memoryBytes: 200 * MIB } }).decoder;
  await expect(capped.convert(await greedy())).rejects.toThrow('200 MB of memory');

  const cancel = new AbortController();
  const conversion = newDecoder({}).decoder.convert(await greedy(50_000), cancel.signal);
  await expect.poll(ownDecoders).toHaveLength(1);
  cancel.abort(new Error('Cancelled'));
  await expect(conversion).rejects.toThrow('Cancelled');
  expect(ownDecoders()).toEqual([]);
});

function residentMegabytes(pid: number): number {
  return Number(spawnSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' }).stdout) / 1024;
}
