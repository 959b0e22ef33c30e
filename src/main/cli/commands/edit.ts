import type { Command } from 'commander';
import { ASK_HELP, type AnswerOptions } from '../answer-challenges';
import { collect, parseBoardArgument, resolveTarget } from '../arguments';
import { idForReader, parsePost } from '../moderate-many';
import { print, type OutputOptions } from '../output';
import { readTextArgument } from '../read-text';
import { sendAndWait } from '../send-and-wait';
import { withCore } from '../session';

async function editPost(
  board: string,
  id: string,
  given: string,
  options: OutputOptions & AnswerOptions,
): Promise<void> {
  const destination = parseBoardArgument(board);
  const post = parsePost(id);
  const text = await readTextArgument(given, options);
  await withCore(async (core) => {
    const target = await resolveTarget(core.api, destination);
    const postId = await idForReader(core.api, target, post);
    await sendAndWait(core, () => core.api.call('outbox.edit', { ...target, postId, text }), options);
    print(options, { id: postId }, () => `Edited ${postId}`);
  });
}

export function addEdit(program: Command): void {
  program
    .command('edit')
    .description('replace the text of a post of your own')
    .argument('<board>')
    .argument('<id>', 'the post’s id or number')
    .argument('<text>', 'the new text, or - to read it from standard input')
    .option('--answer <text>', 'the answer to a challenge; repeat it for several', collect)
    .option('--ask', ASK_HELP)
    .action(editPost);
}
