import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { fuzz } from '#support/fuzz/fuzz';
import { damageJson, jsonDamage } from '#support/fuzz/json-damage';
import { proofChecker } from './verify-proof';

const MANIFEST = new URL('../../../../e2e/releases/0.1.0/export/manifest.json', import.meta.url);
/** Random damage only changes existing fields, so these add the fields that a forger would. */
const ADDITIONS = {
  pinned: true,
  locked: true,
  archived: true,
  removed: true,
  spoiler: true,
  reason: 'Forged',
  edit: { content: 'Forged', deleted: true },
};

test('an altered signed record is refused, or says just what the genuine one says', async () => {
  const { board, thread, posts } = JSON.parse(readFileSync(MANIFEST, 'utf8')) as {
    board: string;
    thread: string;
    posts: { record: unknown }[];
  };
  const read = async (proof: string) => {
    const result = await proofChecker({ board, thread, staff: {} })(proof);
    return 'fault' in result ? undefined : { ...result, post: { ...result.post, proof: undefined } };
  };
  const proofs = posts.map(({ record }) => JSON.stringify(record));
  const genuine = await Promise.all(proofs.map(read));
  expect(genuine.map((result) => result?.post.number)).toEqual([2, 3, 4]);

  for (const proof of proofs) {
    for (const [name, value] of Object.entries(ADDITIONS)) {
      const { comment, commentUpdate } = JSON.parse(proof) as Record<string, object>;
      const forged = JSON.stringify({ comment, commentUpdate: { ...commentUpdate, [name]: value } });
      expect(await read(forged), name).toBeUndefined();
    }
  }
  await fuzz(200, fc.tuple(fc.nat(proofs.length - 1), jsonDamage), async ([index, damage]) => {
    const result = await read(damageJson(proofs[index]!, damage));
    if (result) expect(result).toEqual(genuine[index]);
  });
});
