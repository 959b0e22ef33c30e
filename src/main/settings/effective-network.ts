import { FiveleafError } from '#shared/model/errors';
import { networkSchema, type Network } from '#shared/model/node';

/** A mistyped value is an error, never a guess: the wrong guess would put the user on the public network. */
export function effectiveNetwork(env: NodeJS.ProcessEnv): Network {
  const parsed = networkSchema.safeParse(env.FIVELEAF_NETWORK?.trim() || 'local');
  if (parsed.success) return parsed.data;
  throw new FiveleafError('bad-input', `FIVELEAF_NETWORK must be “local” or “public”, not “${env.FIVELEAF_NETWORK}”.`);
}
