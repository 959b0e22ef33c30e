import type { Command } from 'commander';
import { formatThreadRef, parseTargetArgument } from '../arguments';
import { print, warn } from '../output';
import { addTextOptions, savedPosts, type TextOptions } from '../saved-posts';
import { withCore } from '../session';

function printText(text: string, options: TextOptions): Promise<void> {
  const destination = parseTargetArgument(text);
  return withCore(async ({ api }) => {
    const all = savedPosts(api, destination, options);
    if (options.json) {
      const posts: object[] = [];
      for await (const post of all) posts.push({ ...post, thread: formatThreadRef(post.thread) });
      return print(options, { posts }, () => '');
    }
    let printed = 0;
    for await (const post of all) print(options, post, () => (printed++ > 0 ? '\n' : '') + post.text);
    if (printed === 0) warn('No saved post there has such text, unless it is hidden.');
  });
}

export function addArchiveText(archive: Command): void {
  addTextOptions(archive.command('text').description('print saved posts as plain text')).action(printText);
}
