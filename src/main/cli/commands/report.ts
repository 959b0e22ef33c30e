import type { Command } from 'commander';
import { parseBoardArgument, resolveTarget } from '../arguments';
import { idForReader, parsePost } from '../moderate-many';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

function report(board: string, text: string, reason: string, options: OutputOptions): Promise<void> {
  const [destination, post] = [parseBoardArgument(board), parsePost(text)];
  return withCore(async ({ api }) => {
    const target = await resolveTarget(api, destination);
    const postId = await idForReader(api, target, post);
    await api.call('mod.report', { ...target, postId, reason });
    print(options, { id: postId }, () => 'The board’s staff have your report.');
  });
}

export function addReport(program: Command): void {
  program
    .command('report')
    .description('report a post to the staff of a board that Fiveleaf hosts')
    .argument('<board>')
    .argument('<post>', 'the post’s id or number')
    .argument('<reason>', 'only staff see it')
    .action(report);
}
