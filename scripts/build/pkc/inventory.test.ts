import { globSync, readFileSync } from 'node:fs';
import PKC from '@pkcprotocol/pkc-js';
import { expect, onTestFinished, test } from 'vitest';
import { startNode, temporaryFolder } from '#support/unit/ipfs-nodes';
import { pkcOptions } from '../../../src/main/peer/pkc/client';
import { fromRoot } from '../../project.ts';
import { NAMED_PATCHES } from './patches.ts';
import { REPLACEMENTS } from './replacements.ts';

const read = (file: string) => readFileSync(fromRoot(file), 'utf8');
const matches = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, name]) => name!);

/** The rows of the table under a heading of the page, as cells. */
function rowsUnder(heading: string): string[][] {
  const section = read('docs/reference/pkc-js.md').split(`## ${heading}\n`)[1]!.split('\n## ')[0]!;
  return matches(section, /^\| (`.*)\|$/gm).map((row) => row.split('|').map((cell) => cell.trim()));
}
const listed = (heading: string) => new Set(rowsUnder(heading).flatMap(([cell]) => matches(cell!, /`([^`]+)`/g)));

/** The peer's source without comments, apart from the IPFS engines, which have a database of their own. */
const code = globSync('src/main/peer/**/*.ts', { cwd: fromRoot('.') })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => !file.endsWith('.test.ts') && !file.includes('/ipfs/'))
  .map((file) => ({ file, text: read(file).replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, '') }));
const filesWith = (pattern: RegExp) => code.filter(({ text }) => text.search(pattern) >= 0).map(({ file }) => file);
const allOf = (pattern: RegExp) => code.flatMap(({ text }) => matches(text, pattern));

test('the page lists each patch with its edits, and each replaced module', () => {
  const edits = Object.entries(NAMED_PATCHES).map(([name, patch]) => [`\`${name}\``, `${[patch].flat().length}`]);
  expect(Object.fromEntries(rowsUnder('Patches'))).toEqual(Object.fromEntries(edits));
  expect(listed('Replaced modules')).toEqual(new Set(Object.keys(REPLACEMENTS)));
});

test('the page lists each private member, and none is used outside peer/pkc', () => {
  const UNDERSCORED = /(?:\.|[{,] |')(_[a-z]\w+)/g;
  const interfaces = /interface (?:BoardTables|Methods|HostInternals) [^]*?\n}/g;
  const declared = matches(read('src/main/peer/pkc/internals.ts').match(interfaces)!.join(), /^ {2}(\w+)[(:]/gm);
  expect(listed('Private members')).toEqual(new Set([...declared, ...allOf(UNDERSCORED)]));
  expect(filesWith(UNDERSCORED).filter((file) => !file.includes('/pkc/'))).toEqual([]);
});

test('the page lists each table, and no SQL is run outside peer/pkc/database', () => {
  const named = allOf(/\b(?:FROM|JOIN|INTO|UPDATE|TABLE(?: IF NOT EXISTS)?) ([a-z]\w+)/g);
  const grouped = allOf(/TABLES_ABOUT_POSTS = \[(.*)\]/g).flatMap((list) => matches(list, /'(\w+)'/g));
  const tables = [...named, ...grouped].filter((name) => !['subtree', 'json_each', 'sqlite_master'].includes(name));
  expect(listed('Tables')).toEqual(new Set(tables));
  const users = filesWith(/\b_db\b|better-sqlite3/).filter((file) => !file.includes('/pkc/database/'));
  expect(users).toEqual(['src/main/peer/pkc/internals.ts']);
});

test('a running board is patched, and has each private member and table of pkc-js that is listed', async () => {
  const { engine } = await startNode();
  const pkc = await PKC(pkcOptions({ rpc: engine.rpc, folder: temporaryFolder(), challenges: {} }));
  onTestFinished(() => pkc.destroy());
  const community = await pkc.createCommunity({});
  await community.start();

  const [pubsub] = Object.values(pkc.clients.pubsubKuboRpcClients);
  const holders = [community, community._dbHandler, pubsub];
  expect([...listed('Private members')].filter((name) => !holders.some((holder) => name in holder))).toEqual([]);
  const names = community._dbHandler._db.prepare('SELECT name FROM sqlite_master').pluck().all();
  expect(names).toEqual(expect.arrayContaining([...listed('Tables')].filter((name) => !name.startsWith('fiveleaf'))));
  expect(names, 'the patch addIndexes has run').toContain('fiveleaf_index_replies');
});
