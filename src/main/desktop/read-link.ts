// A `fiveleaf://` link that the system hands over. Any web page or message can have written it.
import { parseAddress } from '#shared/links/parse-address';
import { formatPlace } from '#shared/links/place';
import { FiveleafError } from '#shared/model/errors';
import { FIVECHAN } from '#shared/model/refs';
import { checkPeerAddress } from '#common/fivechan/peer-address';

/** All that is kept of a link. */
export interface Link {
  /** An address of the page's own, from its `#` on. */
  route: string;
  /** Not to be dialled unless the user agrees. */
  peers: string[];
}

const SCHEME = /^fiveleaf:/i;
/** Fiveleaf writes no other characters, and with these nobody can put sentences into a dialog. */
const PLAIN = /^fiveleaf:\/\/[\w.:/?&=%-]*$/i;
/** As many as a dialog can show in full. */
const MOST_PEERS = 8;
const LONGEST_PEER = 200;

/** Chromium adds switches of its own and reorders them, so a link has no fixed place. */
export function linkAmong(argv: readonly string[]): string | undefined {
  return argv.find((argument) => SCHEME.test(argument));
}

/** Throws an error that says what is wrong with the link. */
export function readLink(text: string): Link {
  if (!PLAIN.test(text)) throw new FiveleafError('bad-input', 'It is not written as Fiveleaf’s links are.');
  const { place, peers } = parseAddress(text);
  if (place.site !== FIVECHAN) throw new FiveleafError('bad-input', 'It names no board or thread on 5chan.');
  const offered = [...new Set(peers.map(checkPeerAddress))].filter(({ length }) => length <= LONGEST_PEER);
  return { route: `#/${formatPlace(place)}`, peers: offered.slice(0, MOST_PEERS) };
}
