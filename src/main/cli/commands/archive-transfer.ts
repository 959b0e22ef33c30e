import path from 'node:path';
import type { Command } from 'commander';
import { counted } from '#shared/model/counted';
import { FiveleafError } from '#shared/model/errors';
import { importSummary } from '#shared/model/import-summary';
import { formatThreadRef, parseThreadArgument, resolveTarget } from '../arguments';
import { print, warn, type OutputOptions } from '../output';
import { withCore } from '../session';

function absolute(given: string): string {
  if (given.trim() === '') throw new FiveleafError('bad-input', 'Give a path.');
  return /^~(?:$|[\\/])/.test(given) ? given : path.resolve(given);
}

function exportThread(address: string, options: OutputOptions & { out: string; filesOnly?: boolean }): Promise<void> {
  const params = { path: absolute(options.out), filesOnly: options.filesOnly === true };
  const destination = parseThreadArgument(address);
  return withCore(async ({ api }) => {
    const report = await api.call('archive.export', { ...(await resolveTarget(api, destination, true)), ...params });
    report.warnings.forEach(warn);
    const posts = params.filesOnly ? '' : `${counted(report.posts, 'post')} and `;
    print(options, report, () => `Wrote ${posts}${counted(report.files, 'file')} to ${report.path}`);
  });
}

function importThreads(given: string, options: OutputOptions & { board?: string }): Promise<void> {
  const params = { path: absolute(given), board: options.board };
  return withCore(async ({ api }) => {
    const report = await api.call('archive.import', params);
    const { threads, posts, unsignedPosts, differingFiles, notShownFiles, rejected, warnings } = report;
    [...warnings, ...rejected].forEach(warn);
    const imported = threads.map(formatThreadRef);
    const unsigned = unsignedPosts > 0 && { unsigned: true, unsignedPosts };
    const files = { ...(differingFiles > 0 && { differingFiles }), ...(notShownFiles > 0 && { notShownFiles }) };
    print(options, { threads: threads.length, posts, ...unsigned, ...files, imported, rejected }, () =>
      [importSummary(report), ...imported].join('\n'),
    );
    if (rejected.length > 0) process.exitCode = 1;
  });
}

export function addArchiveTransfer(archive: Command): void {
  archive
    .command('export')
    .description('write a thread out as a page, JSON, media and the records that an import reads')
    .argument('<thread>')
    .requiredOption('--out <path>', 'a folder, or one file if it ends in .zip')
    .option('--files-only', 'write only the thread’s files')
    .action(exportThread);
  archive
    .command('import')
    .description('save the threads of an export, a BASC-Archiver folder or thread JSON')
    .argument('<path>', 'a folder, a zip or a JSON file')
    .option('--board <board>', 'SITE/BOARD or a link, for JSON that names no board')
    .action(importThreads);
}
