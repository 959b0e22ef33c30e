import { FiveleafError } from '#shared/model/errors';
import { networkSchema, type Network } from '#shared/model/network';

/** The network that the environment insists on, if any. A mistyped value is an error, never a guess: the wrong guess would put the user on the public network. */
export function fixedNetwork(env: NodeJS.ProcessEnv): Network | undefined {
  const parsed = networkSchema.optional().safeParse(env.FIVELEAF_NETWORK?.trim() || undefined);
  if (parsed.success) return parsed.data;
  throw new FiveleafError('bad-input', `FIVELEAF_NETWORK must be “local” or “public”, not “${env.FIVELEAF_NETWORK}”.`);
}
