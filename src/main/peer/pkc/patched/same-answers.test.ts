import { hash } from 'node:crypto';
import { createRequire } from 'node:module';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { publicKeyOfSeed } from '#common/fivechan/keys';
import { unpaddedKeyOf } from './author-key';
import { cidOfText } from '../../wire/cid-of-text';
import * as ours from './encryption';

// `require` goes past Vite, and so loads the stock modules where `import` would load the patched ones.
const require = createRequire(import.meta.url);
const STOCK = '../../../../../node_modules/@pkcprotocol/pkc-js/dist/node';
const { of: originalCid } = require('typestub-ipfs-only-hash');
const { getPKCAddressFromPublicKeySync: originalAddress } = require(`${STOCK}/signer/util.js`);
const theirs = require(`${STOCK}/signer/encryption.js`);

it('gives a text the CID that pkc-js’s own hasher gives it', async () => {
  const sized = [0, 1, 127, 128, 16_383, 16_384, 262_143, 262_144, 262_145, 700_000].map((size) => 'x'.repeat(size));
  const made = await fc.sample(fc.string({ unit: 'binary', maxLength: 400, size: 'max' }), { seed: 1, numRuns: 100 });
  for (const text of [...sized, ...made, 'half a pair \ud83d', '\ufeffBOM', 'é'.repeat(131_073)])
    expect(await cidOfText(text)).toBe(await originalCid(text));
  expect(await cidOfText(Uint8Array.of(0, 255))).toBe(await originalCid(Buffer.of(0, 255)));
});

it('finds an author by every spelling of their key that pkc-js takes, so that none escapes a ban', () => {
  const key = hash('sha256', 'author', 'base64');
  const address = originalAddress(key);
  const bare = key.replace('=', '');
  const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
  const edits = [0, 20, 42, 43].flatMap((at) =>
    ascii.flatMap((sign) => [0, 1].map((cut) => bare.slice(0, at) + sign + bare.slice(at + cut))),
  );
  const taken = [bare, `${key}===`, ...edits].filter((spelling) => {
    try {
      return originalAddress(spelling) === address;
    } catch {
      return false;
    }
  });
  expect(taken.length).toBeGreaterThan(2);
  for (const spelling of taken) expect(spelling.replace(/=+$/, '')).toBe(unpaddedKeyOf(address));
  expect(unpaddedKeyOf('someone.bso')).toBe('');
});

it('encrypts what pkc-js decrypts, and the other way round', async () => {
  const [poster, board] = [1, 2]
    .map((byte) => Buffer.alloc(32, byte))
    .map((seed) => [seed, publicKeyOfSeed(seed)].map((key) => key.toString('base64')));
  const send = (from, text) => from.encryptEd25519AesGcm(text, poster[0], board[1]);
  const open = (at, message) => at.decryptEd25519AesGcm(message, board[0], poster[1]);
  for (const text of ['   ', '{} ', ' a  b', 'a\n  ', 'a \n', 'a\u00a0', '\ufeff日本語 😀'])
    for (const [from, to] of [
      [ours, theirs],
      [theirs, ours],
    ])
      expect(await open(to, await send(from, text))).toBe(text.replace(/ *$/, ''));
  // pkc-js's regular expression would take hours on this input.
  expect(await open(ours, await send(ours, `${' '.repeat(5_000_000)}x `))).toHaveLength(5_000_001);
  await expect(open(ours, { ...(await send(theirs, 'Tea')), tag: new Uint8Array(16) })).rejects.toThrow('authenticate');
});
