import { readdirSync } from 'node:fs';
import path from 'node:path';
import { photo } from './api';
import type { FiveleafNode } from './node';
import { seedPost } from './ui';

/** Four posts: two different pictures called `image.jpg`, code, math, and quotes. */
export async function seedRichThread(host: FiveleafNode, board: string) {
  const picture = (colour: string) => photo(host, 'image.jpg', colour);
  const { thread, id: op } = await host.json(
    'post',
    board,
    'Opening words',
    '--subject',
    '>why? a/b: c',
    '--file',
    await picture('#c33'),
  );
  const { id: second } = await host.json('post', thread, '>>1\nA café in 日本', '--file', await picture('#3c3'));
  const code = await seedPost(host, thread, {
    text: '```cpp\nint main() { return 0; }\n```\nThat is c++, see https://example.test/cpp',
  });
  const math = await seedPost(host, thread, { text: '>>2\n[math]\\sqrt{x^2}[/math] genuine' });
  return { thread: thread as string, op: op as string, second: second as string, code, math };
}

export function mediaOnDisk(node: FiveleafNode): string[] {
  const entries = readdirSync(node.home, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile() && entry.parentPath.startsWith(path.join(node.home, 'media')))
    .map(({ name }) => name);
}
