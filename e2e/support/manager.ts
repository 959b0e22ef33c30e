import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { FiveleafNode } from './node';

export const managerFile = (node: FiveleafNode, ...names: string[]) => path.join(node.home, 'manager', ...names);

/** Writes a config file as a person would, without telling the program. */
export function writeConfig(node: FiveleafNode, name: string, value: object | string): void {
  const file = managerFile(node, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, typeof value === 'string' ? value : JSON.stringify(value));
}

export const configure = (node: FiveleafNode, address: string, settings: object = {}) =>
  writeConfig(node, `boards/${address}/config.json`, { address, ...settings });

export const stateOf = (node: FiveleafNode, address: string) =>
  JSON.parse(readFileSync(managerFile(node, 'boards', address, 'state.json'), 'utf8'));

/** The texts of a board's threads as this node reads them, in bump order, archived ones in brackets. */
export async function threadsOn(node: FiveleafNode, board: string): Promise<string> {
  const { threads } = await node.json('catalog', board);
  return threads
    .map(({ text, archived }: { text: string; archived: boolean }) => (archived ? `(${text})` : text))
    .join(' ');
}
