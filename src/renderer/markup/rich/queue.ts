import { OVER_BUDGET, type RichBudget, type RichResult, type RichToken } from '#shared/markup/rich/jobs';
import { NOT_LOADED, runInWorker } from './run-in-worker';

/** After handing out this many, the page gets a frame to lay them out. */
const ELEMENTS_PER_FRAME = 1_000;
const MOST_REMEMBERED = 300;

interface Job {
  token: RichToken;
  deliver(result: RichResult): void;
}

/** Posts take turns, so one with many formulas holds up no other. */
const waiting = new Map<RichBudget, Set<Job>>();
const remembered = new Map<string, RichResult>();
let working = false;

async function draw(token: RichToken, budget: RichBudget): Promise<RichResult> {
  if (budget.isSpent) return OVER_BUDGET;
  const key = JSON.stringify(token);
  const known = remembered.get(key);
  const [{ result, milliseconds, lasting }] = await Promise.all([
    known ? { result: known, milliseconds: 0, lasting: true } : runInWorker(token),
    token.type === 'math' && import('katex/dist/katex.min.css'),
  ]);
  budget.charge(result, milliseconds);
  remembered.delete(key);
  if (lasting) remembered.set(key, result);
  const [oldest = ''] = remembered.keys();
  if (remembered.size > MOST_REMEMBERED) remembered.delete(oldest);
  return result;
}

async function work(): Promise<void> {
  working = true;
  let elements = 0;
  // What is put back into a map is visited again, at its end.
  for (const [budget, jobs] of waiting) {
    const [job] = jobs;
    if (job) {
      const result = await draw(job.token, budget).catch(() => NOT_LOADED);
      if (jobs.delete(job)) job.deliver(result);
      elements += 'elements' in result ? result.elements : 1;
    }
    waiting.delete(budget);
    if (jobs.size > 0) waiting.set(budget, jobs);
    if (elements < ELEMENTS_PER_FRAME) continue;
    elements = 0;
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  }
  working = false;
}

/** Has the token coloured or typeset out of its post's budget. Returns the function that withdraws the request. */
export function requestRich(token: RichToken, budget: RichBudget, deliver: Job['deliver']): () => void {
  const job = { token, deliver };
  const jobs = waiting.get(budget) ?? new Set();
  waiting.set(budget, jobs.add(job));
  if (!working) void work();
  return () => void jobs.delete(job);
}
