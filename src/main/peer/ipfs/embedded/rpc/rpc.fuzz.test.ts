import { generateKeyPairFromSeed, privateKeyToProtobuf } from '@libp2p/crypto/keys';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { byteDamage, damageBytes } from '#support/fuzz/byte-damage';
import { fuzz, textOf } from '#support/fuzz/fuzz';
import { encodeTopic } from '../../pubsub-wire';
import { all, cat, startNode, type TestNode } from '#support/unit/ipfs-nodes';

const words = (text: string) => text.split(/\s+/);
const key = await generateKeyPairFromSeed('Ed25519', new Uint8Array(32).fill(7));
const NAME = key.publicKey.toString();
/** The CIDs of "hello", which is among the files below, of an empty folder, and of no bytes at all. */
const CIDS = words(
  `QmWfVY9y3xjsixTgbd9AorQxH7VtMpzfx2HaWtsoUYecaX QmUNLLsPACCz1vLxQVkXqqLX5R1X345qqfHbsf67hvA3Nn bafkqaaa`,
);

const cid = fc.constantFrom(...CIDS).chain((each) => fc.constantFrom(each, each, `/ipfs/${each}`, `${each}/a`));
const path = fc
  .array(fc.constantFrom('a', 'a', 'b', 'a0', '..', '', 'é🍀', "'%", 'a\0b'), { minLength: 1, maxLength: 3 })
  .map((names) => `/${names.join('/')}`);
const deepPath = fc.constant('/d'.repeat(6000));
const name = fc.constantFrom('board', 'self', NAME, `/ipns/${NAME}`);
const topic = fc.constantFrom(...['a', '', '/record/a'].map(encodeTopic));
const noise = textOf([...CIDS, NAME, ...words('/ /ipfs/ .. u Qm -1 0 1e9 true 1h __proto__ % \0')], 3);

type Command = [name: string, argument: fc.Arbitrary<string>, usualOptions?: string];

/** Each command with the kind of argument that it takes, and the options that get it past its first checks. */
const COMMANDS: Command[] = [
  ...words('cat block/rm pin/add pin/rm pin/ls routing/provide').map((each): Command => [each, cid]),
  ...words('files/stat files/flush files/mv files/mv files/rm').map((each): Command => [each, path]),
  ...words('key/import key/rm name/resolve').map((each): Command => [each, name]),
  ...words('pubsub/sub pubsub/pub pubsub/ls pubsub/peers').map((each): Command => [each, topic]),
  ...words('add block/put repo/gc swarm/peers config constructor ../v1/add %').map((each): Command => [each, noise]),
  ['files/write', path],
  ['files/write', path, 'create&parents&truncate'],
  ['files/write', path, 'create&parents&truncate'],
  ['files/write', fc.oneof({ weight: 9, arbitrary: path }, { weight: 1, arbitrary: deepPath }), 'create&parents'],
  ['name/publish', cid, 'key=board'],
];
const OPTIONS = words('pin only-hash length offset force recursive create parents truncate key lifetime ttl hash');
const VALUES = words('true false 0 3 999999999999999 board 0s 1ns 0.5ms 999999999999999h');
const FILES = [Buffer.from('hello'), Buffer.of(), Buffer.from(privateKeyToProtobuf(key))];

const call = fc.noBias(fc.constantFrom(...COMMANDS)).chain(([command, argument, usual = '']) =>
  fc.record({
    command: fc.constant(command),
    usual: fc.constant(usual),
    args: fc.array(fc.oneof({ weight: 6, arbitrary: argument }, { weight: 1, arbitrary: noise }), { maxLength: 3 }),
    options: fc.array(fc.tuple(fc.constantFrom(...OPTIONS), fc.oneof(fc.constantFrom(...VALUES), noise)), {
      maxLength: 2,
    }),
    file: fc.nat(FILES.length - 1),
    damage: fc.oneof(fc.constant([]), fc.constant([]), byteDamage),
  }),
);
type Call = typeof call extends fc.Arbitrary<infer Value> ? Value : never;

function send({ engine: { rpc } }: TestNode, { command, usual, args, options, file, damage }: Call) {
  const query = new URLSearchParams([...args.map((arg): [string, string] => ['arg', arg]), ...options]);
  const head = '--edge\r\nContent-Disposition: form-data; name="file"; filename="a%20b"\r\n\r\n';
  const form = Buffer.concat([Buffer.from(head), FILES[file]!, Buffer.from('\r\n--edge--\r\n')]);
  // Without a timeout, a subscription or a wait for a block that nobody has would never end.
  return fetch(`${rpc.url}/${command}?timeout=10ms&${query.toString()}&${usual}`, {
    method: 'POST',
    headers: { authorization: rpc.authorization, 'content-type': 'multipart/form-data; boundary=edge' },
    body: Uint8Array.from(damageBytes(form, damage)),
  });
}

async function expectWellFormed(response: Response, { command }: Call): Promise<void> {
  const text = await response.text();
  if (response.ok && command === 'cat') return;
  expect(text).toMatch(/^(?:\{.*\}\n)*$/s);
  const lines = text.split('\n').flatMap((line): unknown => (line ? JSON.parse(line) : []));
  if (response.ok) return;
  expect([404, 500]).toContain(response.status);
  expect(lines).toEqual([{ Message: expect.stringMatching(/\S/), Code: 0, Type: 'error' }]);
  // These messages would show that a check is missing, and not that one has refused the input.
  expect(text).not.toMatch(/Cannot read prop|is not a function|not iterable|call stack|constraint failed|BigInt/);
}

async function expectWorking(node: TestNode, text: string): Promise<void> {
  const { kubo } = node;
  await kubo.files.write('/check/file', Buffer.from(text), { create: true, parents: true, truncate: true });
  const root = await kubo.files.flush('/');
  await all(kubo.repo.gc());
  expect(await cat(node, `${root.toString()}/check/file`)).toBe(text);
}

test('any calls get well-formed answers, and leave the engine working', async () => {
  const node = await startNode({ garbageGraceMs: 0 });
  const answered = new Set<string>();
  let round = 0;
  // One engine serves every run, so a failure may owe something to the runs before it.
  await fuzz(30, fc.array(call, { minLength: 1, maxLength: 20, size: 'max' }), async (calls) => {
    for (const each of calls) {
      const response = await send(node, each);
      if (response.ok) answered.add(each.command);
      await expectWellFormed(response, each);
    }
    await expectWorking(node, `Round ${++round}`);
  });
  // If few commands ever succeed, the generator has stopped getting past their checks.
  expect(answered.size).toBeGreaterThan(10);
});
