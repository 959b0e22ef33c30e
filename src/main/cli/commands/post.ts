import { Option, type Command } from 'commander';
import type { Draft } from '#shared/model/draft';
import { boardOf } from '#shared/model/refs';
import { codecWarning, describeConversion } from '#shared/posting/upload-notices';
import { ASK_HELP, type AnswerOptions } from '../answer-challenges';
import { collect, parseTargetArgument, resolveTarget } from '../arguments';
import { print, warn, type OutputOptions } from '../output';
import { readTextArgument } from '../read-text';
import { sendAndWait } from '../send-and-wait';
import { withCore } from '../session';
import { readLocalFile, uploadFile } from '../upload-file';

interface PostOptions extends OutputOptions, AnswerOptions {
  subject?: string;
  name?: string;
  link?: string;
  file?: string;
  spoiler?: boolean;
  options?: string;
  flair?: string;
  anon?: boolean;
}

async function post(where: string, given: string, options: PostOptions): Promise<void> {
  const destination = parseTargetArgument(where);
  const { subject = '', name = '', link = '', spoiler = false } = options;
  const text = await readTextArgument(given, options);
  const file = options.file === undefined ? undefined : await readLocalFile(options.file);

  await withCore(async (core) => {
    const { api } = core;
    const target = await resolveTarget(api, destination);
    const upload = file && (await uploadFile(core.contact, file));
    for (const notice of upload ? [describeConversion(upload), codecWarning(upload)] : []) if (notice) warn(notice);
    const draft: Draft = {
      subject,
      name,
      link,
      spoiler,
      text,
      options: options.options,
      flair: options.flair,
      ...(options.anon && { staffLabel: false }),
      file: upload,
    };
    const taken = await sendAndWait(core, () => api.call('outbox.post', { target, draft }), options);
    const id = taken.postId;
    // Wait for another node to fetch the file, because this node may stop when the command ends.
    if (file && !(await api.call('media.whenTaken', { ...boardOf(target), postId: id }))) {
      warn('No other node has fetched the file yet. Unless the board has it, it shows only while Fiveleaf runs here.');
    }
    const pending = taken.state === 'pending';
    const number = taken.state === 'accepted' ? (taken.number ?? null) : null;
    const reason = taken.state === 'pending' ? taken.reason : undefined;
    const thread = `${target.board}/thread/${target.thread ?? id}`;
    print(options, { id, number, pending, reason, thread, file: upload }, () =>
      pending
        ? `Post ${id} is waiting for a moderator’s approval.${reason ? ` The board says: ${reason}` : ''}`
        : `Posted No.${number} (${id}) in ${thread}`,
    );
  });
}

export function addPost(program: Command): void {
  program
    .command('post')
    .description('start a thread on a board, or reply to a thread')
    .argument('<where>', 'a board, or a thread')
    .argument('<text>', 'the text, or - to read it from standard input')
    .option('--subject <text>', 'a new thread’s subject')
    .option('--name <text>', 'a name instead of Anonymous; Name#password gives a tripcode')
    .option('--options <words>', 'sage, fortune or dice+2d6')
    .option('--flair <text>', 'one of the board’s flags or tags')
    .option('--anon', 'post without your staff label, on a board where you have a role')
    .addOption(new Option('--link <url>', 'a link').conflicts('file'))
    .option('--file <path>', 'a picture, video or audio file; a picture is converted or shrunk if need be')
    .option('--spoiler', 'cover the file until it is clicked')
    .option('--answer <text>', 'the answer to a challenge; repeat it for several', collect)
    .option('--ask', ASK_HELP)
    .action(post);
}
