import type { Hosting } from '#shared/model/board';
import { counted } from '#shared/model/counted';
import type { NetworkSettings } from '#shared/model/network';
import type { Access, NextStep, Reachability } from '#shared/model/reachability';
import type { Seeding } from '#shared/model/seeding';
import type { BoardEvidence, ReachEvidence } from '#common/reach-evidence';

export interface Case {
  address: string;
  /** Absent for a board that this node seeds. */
  hosting?: Pick<Hosting, 'state' | 'isStalled'>;
  /** Present for a board that this node seeds. */
  seeding?: Pick<Seeding, 'state' | 'isServed'>;
  /** Whether Fiveleaf stays running, and was not started for one command. */
  isResident: boolean;
  settings: Pick<NetworkSettings, 'network' | 'gatewayOnly' | 'publicHost' | 'engine'>;
  /** Absent until the peer has reported. */
  evidence: ReachEvidence | undefined;
}

interface Facts extends Omit<ReachEvidence, 'boards'>, BoardEvidence, Omit<Case, 'evidence'> {
  isListed: boolean;
}

/** One kind of reader's access, and what would improve it. */
type Finding = Access & { step?: NextStep };

const CHECKING: Finding = { state: 'checking', reason: 'Fiveleaf is asking the trackers whether they list the board.' };
const IPV6_ONLY = 'Peers have connected over IPv6, which many readers lack, and none yet over IPv4.';
const ADD_TRACKER: NextStep = { text: 'Add a tracker that works.', action: 'network', setting: 'trackers URL…' };

/** The verdict that holds for every reader, whatever the evidence. */
function findObstacle({ address, hosting, settings, isResident }: Case): Finding | undefined {
  const no = (reason: string, step: NextStep): Finding => ({ state: 'no', reason, step });
  if (hosting?.state === 'stopped' || hosting?.state === 'failed')
    return no('The board is not running.', {
      text: 'Start the board, in its pane or with:',
      command: `fiveleaf board start ${address}`,
    });
  if (hosting?.isStalled) return no('The board publishes nothing.', { text: 'Mend what keeps it from publishing.' });
  if (settings.gatewayOnly) {
    const step = { text: 'Switch off gateway-only mode.', action: 'network', setting: 'gatewayOnly false' } as const;
    return no('Gateway-only mode takes no connections.', step);
  }
  if (settings.network === 'local') {
    const step = { text: 'Join the 5chan network.', action: 'network', setting: 'network public' } as const;
    return {
      state: 'local',
      reason: 'In local mode, only this computer and the peers that you add can connect.',
      step,
    };
  }
  if (!isResident)
    return no('Fiveleaf runs only until this command ends.', {
      text: 'Open the window, or keep this running:',
      command: 'fiveleaf serve',
    });
  return undefined;
}

/** An open port is of no use to readers if the seeder behind it has little or nothing of the board. */
function withSeeding(finding: Finding, { seeding }: Case): Finding {
  if (!seeding || (finding.state !== 'yes' && finding.state !== 'partly')) return finding;
  if (!seeding.isServed) {
    const step = { text: 'Ask the board’s owner to bring it online.' };
    return { state: 'no', reason: 'Others can connect to this node, but it has no valid record of the board.', step };
  }
  if (seeding.state !== 'full') return finding;
  const step = { text: 'Give the board more room.', setting: 'seedMegabytes N' };
  return { state: 'partly', reason: 'Others can connect to this node, but it keeps only a part of the board.', step };
}

/** What to do about a port that nobody has dialled. */
function openPort(facts: Facts, port: number | undefined): NextStep {
  const { address, hosting, router, publicFamilies } = facts;
  const name = port === undefined ? 'this node’s TCP port' : `TCP port ${port}`;
  const seed = (text: string): NextStep => ({
    text: `${text} ask someone with a server to run:`,
    command: `fiveleaf seed add ${address}`,
  });
  if (router === 'behind-another')
    return hosting
      ? seed('A forwarded port cannot help here, so')
      : { text: 'Seed from a computer that others can reach.' };
  if (router === 'mapped' || publicFamilies.includes('ip4'))
    return { text: `Open the board from another network. If that fails, allow ${name} in the firewall.` };
  const forward = `Forward ${name} on your router to this computer and open the board from another network`;
  return hosting ? seed(`${forward}, or`) : { text: `${forward}.` };
}

function whyUndialled({ router, publicFamilies, settings }: Facts): string {
  const nobody = 'no connection from outside has been seen';
  if (router === 'behind-another')
    return 'Your router has no public address: it is behind your provider’s NAT, or another router.';
  if (router === 'mapped') return `Your router has opened a port (UPnP) and a tracker lists it, but ${nobody}.`;
  if (settings.publicHost) return `A tracker lists this node at ${settings.publicHost}, but ${nobody}.`;
  if (publicFamilies.includes('ip4') || settings.engine !== 'embedded')
    return `A tracker lists this node, but ${nobody}.`;
  const upnp = router === 'refused' ? 'refused to open a port (UPnP)' : 'does not open a port by itself';
  return `This computer is behind a router that ${upnp}, and ${nobody}.`;
}

function judgeHost({ settings: { publicHost }, hostFault }: Facts): Finding {
  const step = {
    text: `Make ${publicHost} lead to this node, or correct it.`,
    action: 'network',
    setting: 'publicHost HOST',
  } as const;
  return hostFault === 'unknown'
    ? { state: 'no', reason: `This node announces the name ${publicHost}, which does not exist.`, step }
    : {
        state: 'unproved',
        reason: `This node announces ${publicHost}, which does not lead to its own public address.`,
        step,
      };
}

function judgeDesktop(facts: Facts): Finding {
  const { seeders, dialledIn, webSocket, trackers, isListed, router, port } = facts;
  const families = [dialledIn.tcp, webSocket.state === 'listening' ? dialledIn.webSocket : undefined];
  if (isListed && families.includes('ip4'))
    return { state: 'yes', reason: 'A tracker lists this node, and a peer outside your network has connected to it.' };
  if (seeders.length > 0)
    return {
      state: 'yes',
      reason: `${counted(seeders.length, 'seeder is', 'seeders are')} connected, and a tracker lists ${seeders.length > 1 ? 'them' : 'it'}.`,
    };
  if (facts.hostFault) return judgeHost(facts);
  if (!isListed && trackers.some(({ state }) => state === 'checking')) return CHECKING;
  if (!isListed) {
    const isOffline = trackers.length > 0 && trackers.every(({ state }) => state === 'failed');
    return {
      state: 'no',
      reason: 'No tracker lists this node, so only readers with an invite can find it.',
      step: isOffline
        ? { text: 'Check this computer’s connection and clock, and the trackers.', action: 'network' }
        : ADD_TRACKER,
    };
  }
  const step = openPort(facts, port);
  if (families.includes('ip6')) return { state: 'partly', reason: IPV6_ONLY, step };
  if (router === 'searching') return { state: 'checking', reason: 'Fiveleaf is asking the router to open a port.' };
  const isShut = router === 'behind-another' && !facts.publicFamilies.includes('ip6') && !facts.settings.publicHost;
  return { state: isShut ? 'no' : 'unproved', reason: whyUndialled(facts), step };
}

function judgeBrowser(facts: Facts): Finding {
  const { seeders, dialledIn, webSocket, trackers, settings } = facts;
  const isListed =
    facts.isListed && webSocket.state === 'listening' && trackers.some(({ hasWebSocket }) => hasWebSocket);
  if (isListed && dialledIn.webSocket === 'ip4')
    return {
      state: 'yes',
      reason: 'A tracker lists this node’s secure WebSocket, and a peer outside has connected to it.',
    };
  if (seeders.some(({ takesBrowsers }) => takesBrowsers))
    return { state: 'yes', reason: 'A connected seeder takes secure WebSockets.' };
  if (webSocket.state === 'fetching' && dialledIn.tcp)
    return { state: 'checking', reason: 'AutoTLS is getting a certificate.' };
  if (webSocket.state === 'faulty')
    return {
      state: 'no',
      reason: 'Secure WebSockets are set up, but do not work.',
      step: { text: 'Mend what the warning names.', action: 'network' },
    };
  if (webSocket.state === 'listening') return judgeWebSocket(facts, isListed);
  const reason = 'Browsers connect only over secure WebSockets, which need a certificate.';
  if (settings.engine === 'kubo-rpc')
    return { state: 'no', reason, step: { text: 'Switch on AutoTLS in your Kubo’s config.' } };
  if (!dialledIn.tcp && seeders.length > 0)
    return {
      state: 'no',
      reason: 'Browsers connect only over secure WebSockets, and no connected seeder takes those.',
      step: { text: 'Ask a seeder’s owner to get a certificate:', command: 'fiveleaf settings autoTls true' },
    };
  const text = 'Get a free certificate from Let’s Encrypt, or give one of your own.';
  return { state: 'no', reason, step: { text, action: 'certificate', setting: 'autoTls true' } };
}

function judgeWebSocket(facts: Facts, isListed: boolean): Finding {
  const { trackers, dialledIn, webSocket } = facts;
  if (facts.hostFault) return judgeHost(facts);
  if (!isListed && trackers.some(({ state }) => state === 'checking')) return CHECKING;
  if (!isListed)
    return {
      state: 'no',
      reason: 'No tracker lists this node’s secure WebSocket.',
      step: ADD_TRACKER,
    };
  const step = {
    text: `Open the board on 5chan’s web site. If that fails, open or forward TCP port ${webSocket.port}.`,
  };
  if (dialledIn.webSocket) return { state: 'partly', reason: IPV6_ONLY, step };
  return {
    state: 'unproved',
    reason: 'A tracker lists this node’s secure WebSocket, but no connection to it has been seen.',
    step,
  };
}

/** Whether readers can get to a board. `yes` needs a tracker's listing, and a connection that shows it is true. */
export function judgeReachability(given: Case): Reachability {
  const { evidence, address } = given;
  const board = evidence?.boards[address];
  const { trackers = [], seeders = [] } = board ?? {};
  const facts: Facts | undefined = evidence &&
    board && {
      ...given,
      ...evidence,
      ...board,
      isListed: !evidence.hostFault && trackers.some(({ state }) => state === 'listed'),
    };
  const forAll: Finding | undefined = findObstacle(given);
  const starting: Finding = { state: 'checking', reason: 'The board is starting.' };
  const { step: forDesktop, ...desktop } = forAll ?? (facts ? withSeeding(judgeDesktop(facts), given) : starting);
  const { step: forBrowser, ...browser } = forAll ?? (facts ? withSeeding(judgeBrowser(facts), given) : starting);
  return {
    desktop,
    browser,
    nextStep: desktop.state === 'checking' ? undefined : (forDesktop ?? forBrowser),
    warnings: evidence?.warnings ?? [],
    trackers: trackers.map(({ url, state, problem }) => ({ url, state, problem })),
    seeders: seeders.map(({ id }) => id),
  };
}
