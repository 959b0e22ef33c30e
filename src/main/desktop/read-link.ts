// A `fiveleaf://` link that the system hands over. Any web page or message can have written it.
import { parseAddress } from '#shared/links/parse-address';
import { formatPlace } from '#shared/links/place';
import { FiveleafError } from '#shared/model/errors';
import { FIVECHAN } from '#shared/model/refs';
import { checkPeerAddress } from '#common/fivechan/peer-address';

/** The only parts of a link that the app uses. */
export interface Link {
  /** The in-app route to open, starting with `#`. */
  route: string;
  /** The peers that the link names, which are dialled only if the user agrees. */
  peers: string[];
}

const SCHEME = /^fiveleaf:/i;
/** The characters that Fiveleaf's own links use. Allowing no others keeps a link from putting sentences in a dialog. */
const PLAIN = /^fiveleaf:\/\/[\w.:/?&=%-]*$/i;
/** A link may name as many peers as the confirmation dialog can show in full. */
const MOST_PEERS = 8;
const LONGEST_PEER = 200;

/** Searches all the arguments for a link, because Chromium adds switches of its own and reorders them. */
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
