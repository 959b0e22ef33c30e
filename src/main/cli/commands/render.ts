import { Option, type Command } from 'commander';
import { DIALECTS } from '#shared/markup/dialects';
import { renderHtml } from '#shared/markup/html/render-html';
import { tokenize } from '#shared/markup/tokenize';
import { loadEnrich } from '#common/enrich';
import type { OutputOptions } from '../output';
import { readText } from '../read-text';

async function render({
  dialect,
  json,
}: OutputOptions & { dialect: keyof typeof DIALECTS | 'chan-html' }): Promise<void> {
  const text = await readText(process.stdin);
  const tokens =
    dialect === 'chan-html'
      ? (await import('#shared/markup/site-html/to-tokens')).htmlToTokens(text)
      : tokenize(text, DIALECTS[dialect]);
  process.stdout.write(`${json ? JSON.stringify(tokens) : renderHtml(tokens, await loadEnrich(tokens, 'mathml'))}\n`);
}

export function addRender(program: Command): void {
  program
    .command('render')
    .description('turn markup on standard input into HTML, or with --json into tokens')
    .addOption(
      new Option('--dialect <name>', 'whose markup it is')
        .choices([...Object.keys(DIALECTS), 'chan-html'])
        .default('5chan'),
    )
    .action(render);
}
