import type { Command } from 'commander';
import { describeCheck, describeDamage } from '#shared/model/check-wording';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

function check(options: OutputOptions & { offline?: boolean }): Promise<void> {
  return withCore(async ({ api }) => {
    const report = await api.call('archive.check', { offline: options.offline === true });
    print(options, report, () => [...report.damage.map(describeDamage), describeCheck(report)].join('\n'));
    if (report.damage.length > 0) process.exitCode = 1;
  });
}

export function addArchiveCheck(archive: Command): void {
  archive
    .command('check')
    .description('find missing or damaged files, and repair what can be; exits with 1 on damage')
    .option('--offline', 'fetch nothing')
    .action(check);
}
