import type { Command } from 'commander';
import { ASK_HELP, type AnswerOptions } from '../answer-challenges';
import { collect, parseBoardArgument, resolveTarget } from '../arguments';
import { idForReader, parsePost } from '../moderate-many';
import { print, type OutputOptions } from '../output';
import { sendAndWait } from '../send-and-wait';
import { withCore } from '../session';

function deletePost(board: string, id: string, options: OutputOptions & AnswerOptions): Promise<void> {
  const destination = parseBoardArgument(board);
  const post = parsePost(id);
  return withCore(async (core) => {
    const target = await resolveTarget(core.api, destination);
    const postId = await idForReader(core.api, target, post);
    await sendAndWait(core, () => core.api.call('outbox.delete', { ...target, postId }), options);
    print(options, { id: postId }, () => `Deleted ${postId}`);
  });
}

export function addDelete(program: Command): void {
  program
    .command('delete')
    .description('delete a post of your own')
    .argument('<board>')
    .argument('<id>', 'the post’s id or number')
    .option('--answer <text>', 'the answer to a challenge; repeat it for several', collect)
    .option('--ask', ASK_HELP)
    .action(deletePost);
}
