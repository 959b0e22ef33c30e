import type { Command } from 'commander';
import type { Board } from '#shared/model/board';
import { sayWhatIsSetAside } from '#shared/model/set-aside';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

function section(title: string, lines: string[]): string {
  return lines.length > 0 ? [`${title}:`, ...lines.map((line) => `  ${line}`)].join('\n') : `${title}: none`;
}

function describeBoard({ board, details, hosting }: Board): string[] {
  const line = `${board}  ${hosting?.problem?.message ?? hosting?.state}  ${details?.title ?? ''}`;
  return hosting?.setAside
    ? [line, `  ${sayWhatIsSetAside(hosting.setAside)} See: fiveleaf board set-aside ${board}`]
    : [line];
}

function status(options: OutputOptions): Promise<void> {
  return withCore(async ({ api }) => {
    const { addresses, hosted, failed, stopped, identity, network, engine, exposure, endpoints, peers } =
      await api.call('node.start', {});
    const boards = (await api.call('boards.list', {})).filter(({ hosting }) => hosting);
    const problems = Object.fromEntries(
      boards.flatMap(({ board, hosting }) => (hosting?.problem ? [[board, hosting.problem.message]] : [])),
    );
    const setAside = Object.fromEntries(
      boards.flatMap(({ board, hosting }) => (hosting?.setAside ? [[board, hosting.setAside]] : [])),
    );
    print(
      options,
      {
        peerAddresses: addresses,
        hosted,
        failed,
        stopped,
        problems,
        setAside,
        identity,
        network,
        engine,
        exposure,
        endpoints,
        peers,
      },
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
          section('Hosted boards', boards.flatMap(describeBoard)),
        ].join('\n'),
    );
  });
}

export function addStatus(program: Command): void {
  program.command('status').description('show this node’s addresses, peers and boards').action(status);
}
