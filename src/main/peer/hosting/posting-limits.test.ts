import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it, onTestFinished, vi } from 'vitest';
import { boardDatabase } from '../pkc/database/board-database';
import { boardFile } from '../pkc/database/board-file';
import { addressOfPublicKey } from '../wire/signature';
import { findLimitFault, LIMITS_CHALLENGE, startCooldown } from './posting-limits';

const NOW = 1_800_000_000;
const YEAR = 365 * 86_400;
const signature = { publicKey: Buffer.alloc(32, 7).toString('base64') };
const request = { comment: { signature } };

function boardWithThreadsAt(address: string, times: number[]) {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-test-'));
  onTestFinished(() => {
    vi.useRealTimers();
    rmSync(folder, { recursive: true });
  });
  mkdirSync(boardFile(folder, ''));
  const db = new Sqlite(boardFile(folder, address)).exec(
    'CREATE TABLE comments (cid, depth, authorSignerAddress, insertedAt); CREATE TABLE pseudonymityAliases (commentCid, originalAuthorPublicKey)',
  );
  for (const time of times)
    db.prepare('INSERT INTO comments VALUES (1, 0, ?, ?)').run(addressOfPublicKey(signature.publicKey), time);
  db.close();
  const board = {
    address,
    fields: { settings: { challenges: [{ name: LIMITS_CHALLENGE, options: { threadCooldownSeconds: '600' } }] } },
    database: boardDatabase(folder, address),
  };
  return {
    board,
    faultNow: () => {
      vi.setSystemTime(NOW * 1000);
      return findLimitFault(board, request);
    },
  };
}

it('holds a poster back whose last post is dated a second ahead', () => {
  expect(boardWithThreadsAt('rounded', [NOW + 1]).faultNow()).toContain('Try again in 600 s');
});

it('takes no notice of a post from when the clock was ahead, and still does of any other', () => {
  const { board, faultNow } = boardWithThreadsAt('ahead', [NOW + YEAR]);
  vi.setSystemTime((NOW + YEAR) * 1000);
  startCooldown(board, request);
  expect(faultNow()).toBeUndefined();
  expect(boardWithThreadsAt('both', [NOW + YEAR, NOW - 100]).faultNow()).toContain('Try again in 500 s');
});

it.each([
  ['shown', {}, true],
  ['in the queue', { pendingApproval: true }, true],
  ['removed while in the queue', { pendingApproval: true, removed: true }, false],
  ['rejected', { approved: false }, false],
  ['removed', { removed: true }, false],
  ['deleted', { deleted: true }, false],
])('counts a picture that is %s towards the image limit: %j, %s', (_, marks, counts) => {
  const link = 'https://files.example/a.png';
  const board = {
    address: 'pictures',
    fields: { settings: { challenges: [{ name: LIMITS_CHALLENGE, options: { imagesPerThread: '1' } }] } },
    database: {
      thread: () => ({ op: { id: 'op', link }, replies: [{ id: 'reply', parent: 'op', link, ...marks }] }),
    },
  };
  const fault = findLimitFault(board, { comment: { signature, link, parentCid: 'op', postCid: 'op' } });
  expect(fault).toEqual(counts ? expect.stringContaining('image limit of 1') : undefined);
});
