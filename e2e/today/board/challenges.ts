import type { SpamBlocker } from '../web/spam-blocker';
import { now, pick, type Fields } from '../wire/json';
import { signerOf } from '../wire/signature';
import { CHALLENGE_KINDS, type Question, type Result } from './challenge-kinds';
import type { ChallengeSetting } from './settings';
import { hasRole, isAuthor, kindOfSubmission, type Submission } from './submission';

export type Answers = Record<string, string>;

export interface Outcome {
  /** The error of each failed challenge, by its position. Absent if all passed. */
  errors?: Record<string, string>;
  held?: { reason?: string };
}

/** A challenge as the board's record shows it. */
export function describeChallenge(setting: ChallengeSetting, blocker: SpamBlocker): Fields {
  const kind = CHALLENGE_KINDS[setting.name]!;
  return {
    type: kind.type,
    description: setting.description ?? kind.description,
    challenge: kind.shown?.(setting.options ?? {}, blocker),
    publicOptions: pick(setting.options ?? {}, setting.publicOptions ?? []),
    ...pick(setting, ['exclude', 'pendingApproval']),
  };
}

/** Runs one board's challenges, and remembers attempts for their rate limits. */
export class Challenges {
  readonly #blocker: SpamBlocker;
  readonly #attempts: { author: string; kind: string; passed: boolean; at: number }[] = [];

  constructor(blocker: SpamBlocker) {
    this.#blocker = blocker;
  }

  /** Runs the challenges on a submission. `ask` is called at most once, and only if nothing has failed already. */
  async run(
    submission: Submission,
    preAnswers: Answers,
    ask: (questions: Fields) => Promise<Answers>,
  ): Promise<Outcome> {
    const settings = submission.board.config.settings.challenges ?? [];
    const results = new Map<number, Result>();
    const questions = new Map<number, Question>();
    for (const [index, { name, options = {}, exclude = [] }] of settings.entries()) {
      if (exclude.some((rule) => this.#exempts(rule, submission, results))) continue;
      const context = { blocker: this.#blocker, preAnswer: preAnswers[index] };
      const step = CHALLENGE_KINDS[name]!.run(options, submission, context);
      if ('verify' in step) questions.set(index, step);
      else results.set(index, step);
    }
    const failures = () => [...results].flatMap(([index, { error }]) => (error ? [[index, error]] : []));
    if (questions.size > 0 && failures().length === 0) {
      const shown = [...questions].map(([index, question]) => [index, pick(question, ['type', 'challenge'])]);
      const answers = await ask(Object.fromEntries(shown));
      for (const [index, question] of questions)
        results.set(index, index in answers ? question.verify(answers[index]!) : { error: 'No answer was given.' });
    }

    const passed = failures().length === 0;
    const author = signerOf(submission.publication);
    this.#attempts.push({ author, kind: kindOfSubmission(submission), passed, at: now() });
    if (!passed) return { errors: Object.fromEntries(failures()) };
    const holding = [...results].find(([index, { hold }]) => settings[index]!.pendingApproval && hold !== false);
    return holding ? { held: holding[1].hold || {} } : {};
  }

  /** A rule with no condition that today's boards know, such as one with only `role`, exempts nobody. */
  #exempts(rule: Fields, submission: Submission, results: Map<number, Result>): boolean {
    const [author, kind] = [signerOf(submission.publication), kindOfSubmission(submission)];
    const written = submission.board.posts.by(author).filter((post) => !post.held);
    const standing = submission.board.posts.standing(written);
    const lately = this.#attempts.filter(
      (each) => each.author === author && each.kind === kind && each.at > now() - 3600,
    );
    const conditions: Record<string, () => boolean> = {
      roles: () => hasRole(submission, rule.roles),
      publicKeys: () => rule.publicKeys.includes(author),
      names: () => rule.names.some((name: string) => name !== author && isAuthor(submission, name)),
      publicationType: () => rule.publicationType[kind] === true,
      postCount: () => written.filter((post) => !post.parent).length >= rule.postCount,
      replyCount: () => written.filter((post) => post.parent).length >= rule.replyCount,
      postScore: () => (standing?.postScore ?? 0) >= rule.postScore,
      replyScore: () => (standing?.replyScore ?? 0) >= rule.replyScore,
      firstCommentTimestamp: () => standing?.firstCommentTimestamp <= now() - rule.firstCommentTimestamp,
      rateLimit: () =>
        lately.filter(({ passed }) => passed === (rule.rateLimitChallengeSuccess ?? true)).length < rule.rateLimit,
      challenges: () => rule.challenges.every((index: number) => results.has(index) && !results.get(index)!.error),
      // The author's karma on other boards is not looked up, so this condition never holds.
      community: () => false,
    };
    const set = Object.keys(conditions).filter((name) => name in rule);
    return set.length > 0 && set.every((name) => conditions[name]!());
  }
}
