import pLimit from 'p-limit';
import type { Log } from '#common/disk/log';
import { signEverythingUnderAliases } from '../aliases';
import type { StoringRules } from '../hosted-board';
import { internalsOf, wrapMethod, type HostInternals } from '../internals';
import type { LocalCommunity } from '../types';
import { checkPublications } from './checks';
import { readBackWhatIsStored } from './read-back';
import { takeRepeatsOnce } from './repeats';

interface AdmissionParts {
  rules: StoringRules;
  /** Called with the error whenever a publication that has passed its challenges is not stored. */
  onFailure(error: unknown): void;
  log: Log;
}

function applyRules(host: HostInternals, { rules, onFailure }: AdmissionParts): void {
  const oneAtATime = pLimit(1);
  wrapMethod(host, 'storePublication', (store, request, isHeld) =>
    oneAtATime(async () => {
      try {
        const fault = rules.findFault(request);
        if (fault !== undefined) throw new Error(fault);
        const stored = await store(request, isHeld);
        rules.onStored(request);
        return stored;
      } catch (error) {
        onFailure(error);
        throw error;
      }
    }),
  );
}

/** Installs a board's checks on publications. Each wraps those before it, so they run from last to first. */
export function admitPublications(community: LocalCommunity, parts: AdmissionParts): void {
  const host = internalsOf(community);
  signEverythingUnderAliases(host);
  readBackWhatIsStored(host);
  applyRules(host, parts);
  checkPublications(community);
  takeRepeatsOnce(community, parts.log);
}
