import { encode } from 'cborg';
import { expect, test } from 'vitest';
import { isWhollySigned, signatureFits, signedFields, signRecord } from './signature';

const SEED = new Uint8Array(32).fill(4);
const VOTE = {
  vote: -1,
  author: { name: 'bob.bso' },
  timestamp: 1767225720,
  commentCid: 'QmQwin4X1VAmELE5KsDHBfz3ZhaLiN8NcH663nvBJNMqUm',
  communityName: 'example.bso',
  protocolVersion: '1.0.0',
  communityPublicKey: '12D3KooWJWoaqZhDaoEFshF7Rh1bpY9ohihFhzcW6d69Lr2NASuq',
};

test('signing gives the protocol’s published vector, whatever blanks are added', () => {
  const signed = signRecord(
    { ...VOTE, author: { name: 'bob.bso', wallets: { eth: {} } }, a: null, b: undefined },
    SEED,
  );
  expect(encode(signedFields(signed))).toHaveLength(223);
  expect(signed.signature.signature).toBe(
    'lbbxWjrffBM9oN4hkHa7d6a/e/rV9XiIZ+irs8Lu9fmHP4109zxGYO90WywBKpUTkxsrZC0NTC4O+hzB9xBPCA',
  );
});

test('a listed name may be absent, an unlisted field is not signed, and a changed one does not fit', () => {
  const signed = signRecord(VOTE, SEED);
  const signedPropertyNames = [...signed.signature.signedPropertyNames, 'absent', 'toString'];
  expect(isWhollySigned({ ...signed, signature: { ...signed.signature, signedPropertyNames } })).toBe(true);
  const [extended, changed] = [
    { ...signed, extra: 1 },
    { ...signed, vote: 1 },
  ];
  expect([signatureFits(extended), isWhollySigned(extended), signatureFits(changed)]).toEqual([true, false, false]);
});
