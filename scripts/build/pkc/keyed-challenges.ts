import { importOwn, type Patch } from './patch.ts';

// Teaches a host on pkc-js 0.0.23 the keyed challenge exchange. `src/main/peer/pkc/patched/keyed-challenges.ts` does
// the work.

const HOST = 'runtime/node/community/local-community.js';
const JUDGE = 'runtime/node/community/challenges/index.js';
const IMPORT = importOwn('* as keyed', 'pkc/patched/keyed-challenges');

function swap(file: string, text: string, replacement: string): Patch {
  return { file, find: new RegExp(text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'), 'g'), occurrences: 1, replacement };
}

export const keyedChallenges: Patch[] = [
  { file: HOST, find: /^/g, occurrences: 1, replacement: IMPORT },
  swap(
    HOST,
    'DecryptedChallengeRequestSchema.loose().safeParse(decryptedJson)',
    'DecryptedChallengeRequestSchema.loose().safeParse(keyed.withoutKeyedAnswers(decryptedJson))',
  ),
  swap(
    HOST,
    'await this._parseChallengeRequestPublicationOrRespondWithFailure(request, decryptedRawString)',
    'keyed.readPreAnswers(request, $&)',
  ),
  swap(HOST, 'getChallengeAnswers = async (challenges)', 'getChallengeAnswers = async (challenges, positions)'),
  swap(HOST, '_publishChallenges(challenges, decryptedRequestWithCommunityAuthor', '$&, positions'),
  swap(HOST, '_publishChallenges(challenges, request', '$&, positions'),
  swap(
    HOST,
    'toEncryptChallenge = { challenges }',
    'toEncryptChallenge = keyed.writeChallenges(request, challenges, positions)',
  ),
  swap(HOST, 'toEncryptChallenge.challenges.map', 'challenges.map'),
  swap(
    HOST,
    'parseDecryptedChallengeAnswerWithPKCErrorIfItFails(parsedJson)',
    'keyed.readAnswers(challengeAnswer, parsedJson) ?? $&',
  ),
  swap(JUDGE, 'remeda.omit(challenge, ["index", "verify"]))', '$&, res.pendingChallenges.map(({ index }) => index)'),
  swap(
    JUDGE,
    'pendingChallenges[i].verify(challengeAnswers[i])',
    'challengeAnswers[i] === undefined ? { success: false, error: "No answer was given." } : $&',
  ),
];
