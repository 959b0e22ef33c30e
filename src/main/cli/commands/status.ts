import type { Command } from 'commander';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

function section(title: string, lines: string[]): string {
  return lines.length > 0 ? [`${title}:`, ...lines.map((line) => `  ${line}`)].join('\n') : `${title}: none`;
}

function status(options: OutputOptions): Promise<void> {
  return withCore(async ({ api }) => {
    const { addresses, hosted, failed, stopped, identity, network, engine, exposure, endpoints, peers } =
      await api.call('node.start', {});
    const boards = (await api.call('boards.list', {})).filter(({ hosting }) => hosting);
    print(
      options,
      { peerAddresses: addresses, hosted, failed, stopped, identity, network, engine, exposure, endpoints, peers },
      () =>
        [
          `Network: ${network}`,
          `Engine: ${engine}`,
          `Your address: ${identity}`,
          section('This node', addresses),
          section(
            'Added peers',
            peers.map(({ address, connected }) => `${address}  ${connected ? 'connected' : 'not connected'}`),
          ),
          section(
            'Hosted boards',
            boards.map(
              ({ board, details, hosting }) =>
                `${board}  ${hosting?.problem?.message ?? hosting?.state}  ${details?.title ?? ''}`,
            ),
          ),
        ].join('\n'),
    );
  });
}

export function addStatus(program: Command): void {
  program.command('status').description('show this node’s addresses, peers and boards').action(status);
}
