import type { Command } from 'commander';
import { checkPostId } from '#shared/links/fivechan-ids';
import { ASK_HELP, type AnswerOptions } from '../answer-challenges';
import { collect, parseBoardArgument, resolveTarget } from '../arguments';
import { print, type OutputOptions } from '../output';
import { sendAndWait } from '../send-and-wait';
import { withCore } from '../session';

function deletePost(board: string, id: string, options: OutputOptions & AnswerOptions): Promise<void> {
  const destination = parseBoardArgument(board);
  const postId = checkPostId(id.trim());
  return withCore(async (core) => {
    const target = await resolveTarget(core.api, destination);
    await sendAndWait(core, () => core.api.call('outbox.delete', { ...target, postId }), options);
    print(options, { id: postId }, () => `Deleted ${postId}`);
  });
}

export function addDelete(program: Command): void {
  program
    .command('delete')
    .description('delete a post of your own')
    .argument('<board>')
    .argument('<id>', 'the post’s id')
    .option('--answer <text>', 'the answer to a challenge; repeat it for several', collect)
    .option('--ask', ASK_HELP)
    .action(deletePost);
}
