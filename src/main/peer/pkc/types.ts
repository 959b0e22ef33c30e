import type PKC from '@pkcprotocol/pkc-js';

// pkc-js exports few of its types, so they are derived from what it does export. None leaves this folder.

export type Pkc = Awaited<ReturnType<typeof PKC>>;
export type PkcOptions = NonNullable<Parameters<typeof PKC>[0]>;
export type Community = Awaited<ReturnType<Pkc['getCommunity']>>;
export type LocalCommunity = Extract<Awaited<ReturnType<Pkc['createCommunity']>>, { handleChallengeRequest: unknown }>;
export type ChallengeFactories = NonNullable<PkcOptions['challenges']>;
