import { Option } from 'commander';
import type { Page } from '#shared/model/moderation';
import { parseCount } from './arguments';

export function limitOption(): Option {
  return new Option('--limit <number>', 'the most to list').argParser(parseCount).default(50);
}

export async function readPages<Item>(
  limit: number,
  read: (before: number | undefined) => Promise<Page<Item>>,
): Promise<{ items: Item[]; hasMore: boolean }> {
  const items: Item[] = [];
  let next: number | undefined;
  do {
    const page = await read(next);
    items.push(...page.items);
    next = page.items.length > 0 ? page.next : undefined;
  } while (next !== undefined && items.length < limit);
  return { items: items.slice(0, limit), hasMore: next !== undefined || items.length > limit };
}

export function formatTime(seconds: number): string {
  return new Date(seconds * 1000).toLocaleString('sv');
}
