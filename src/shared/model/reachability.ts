import type { Hosting } from './board';
import type { NodeStatus } from './node';

export interface Reachability {
  tone: 'good' | 'busy' | 'bad' | 'idle';
  verdict: string;
  /** What the owner can do to make the board reachable. */
  advice?: string;
}

type Facts = Pick<NodeStatus, 'network' | 'engine' | 'exposure' | 'announced' | 'addresses'> & { gatewayOnly: boolean };

/** Whether others can get to a hosted board, as far as this node can tell without someone outside trying. */
export function judgeReachability({ state }: Pick<Hosting, 'state'>, facts: Facts): Reachability {
  const { network, engine, exposure, announced, addresses, gatewayOnly } = facts;
  const port = /\/tcp\/(\d+)/.exec(addresses[0] ?? '')?.[1];
  const forward = `Forward TCP port ${port ?? 'of this node'} on your router or switch on its UPnP, or run Fiveleaf on a server.`;
  if (state === 'starting') return { tone: 'busy', verdict: 'It is starting.' };
  if (state !== 'running')
    return {
      tone: 'idle',
      verdict: 'Nobody can reach it, since it is not running.',
      advice: 'Start it under My boards.',
    };
  if (gatewayOnly) return { tone: 'bad', verdict: 'Nobody can reach it.', advice: 'Switch off gateway-only mode.' };
  if (network === 'local')
    return {
      tone: 'idle',
      verdict: 'Only this computer and the peers that you add can reach it.',
      advice: 'Join the 5chan network to open it to everyone.',
    };
  if (exposure === 'hidden') return { tone: 'bad', verdict: 'Others cannot connect to this node.', advice: forward };
  if (announced === false) {
    return {
      tone: 'bad',
      verdict: 'No tracker lists it, so only those with an invite find it.',
      advice: 'Look at the trackers below, and at this computer’s clock.',
    };
  }
  if (exposure === 'relayed')
    return { tone: 'busy', verdict: 'Others reach it through a relay, which may be slow or fail.', advice: forward };
  const advice =
    engine === 'kubo' || engine === 'kubo-rpc'
      ? undefined
      : 'Readers in a browser get it through gateways. On Kubo they can connect directly.';
  return { tone: 'good', verdict: 'It has a public address. Only a firewall could be in the way.', advice };
}
