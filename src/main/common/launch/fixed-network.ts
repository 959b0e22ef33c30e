import { FiveleafError } from '#shared/model/errors';
import { networkSchema, type Network } from '#shared/model/network';

/**
 * The network that `FIVELEAF_NETWORK` sets, if any. A typo is an error: a guess could put the user on the public one.
 */
export function fixedNetwork(env: NodeJS.ProcessEnv): Network | undefined {
  const parsed = networkSchema.optional().safeParse(env.FIVELEAF_NETWORK?.trim() || undefined);
  if (parsed.success) return parsed.data;
  throw new FiveleafError('bad-input', `FIVELEAF_NETWORK must be “local” or “public”, not “${env.FIVELEAF_NETWORK}”.`);
}
