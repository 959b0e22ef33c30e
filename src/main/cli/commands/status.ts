import type { Command } from 'commander';
import type { Board } from '#shared/model/board';
import { sayBraked } from '#shared/model/brakes';
import { sayWhatIsSetAside } from '#shared/model/set-aside';
import { print, type OutputOptions } from '../output';
import { describeReachability } from '../reachability';
import { withCore } from '../session';

function section(title: string, lines: string[]): string {
  return lines.length > 0 ? [`${title}:`, ...lines.map((line) => `  ${line}`)].join('\n') : `${title}: none`;
}

function describeBoard({ board, details, hosting, reachability }: Board): string[] {
  return [
    `${board}  ${hosting?.problem?.message ?? hosting?.state}  ${details?.title ?? ''}`,
    ...(hosting?.setAside ? [`  ${sayWhatIsSetAside(hosting.setAside)} See: fiveleaf board set-aside ${board}`] : []),
    ...(hosting?.braked ? [`  ${sayBraked(hosting.braked)}`] : []),
    ...(hosting?.queued
      ? [`  Waiting for approval: ${hosting.queued}. See: fiveleaf staff posts ${board} --list queue`]
      : []),
    ...(hosting?.reported
      ? [`  Reported: ${hosting.reported}. See: fiveleaf staff posts ${board} --list reported`]
      : []),
    ...describeReachability(reachability),
  ];
}

function status(options: OutputOptions): Promise<void> {
  return withCore(async ({ api }) => {
    const {
      addresses,
      hosted,
      failed,
      stopped,
      seeded,
      warnings,
      identity,
      network,
      engine,
      exposure,
      endpoints,
      peers,
    } = await api.call('node.check', {});
    const all = await api.call('boards.list', {});
    const boards = all.filter(({ hosting }) => hosting);
    const reachability = Object.fromEntries(
      all.flatMap((each) => (each.reachability ? [[each.board, each.reachability]] : [])),
    );
    const problems = Object.fromEntries(
      boards.flatMap(({ board, hosting }) => (hosting?.problem ? [[board, hosting.problem.message]] : [])),
    );
    const setAside = Object.fromEntries(
      boards.flatMap(({ board, hosting }) => (hosting?.setAside ? [[board, hosting.setAside]] : [])),
    );
    const waiting = Object.fromEntries(
      boards.flatMap(({ board, hosting: { queued, reported, braked } = {} }) =>
        (queued ?? reported ?? braked) ? [[board, { queued, reported, braked }]] : [],
      ),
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
        waiting,
        seeded,
        reachability,
        warnings,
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
          ...warnings.map((warning) => `Warning: ${warning}`),
          section(
            'Added peers',
            peers.map(({ address, connected }) => `${address}  ${connected ? 'connected' : 'not connected'}`),
          ),
          section('Hosted boards', boards.flatMap(describeBoard)),
          ...(seeded.length > 0 ? [`Seeded boards: ${seeded.length}. See: fiveleaf seed list`] : []),
        ].join('\n'),
    );
  });
}

export function addStatus(program: Command): void {
  program.command('status').description('show this node’s addresses, peers and boards').action(status);
}
