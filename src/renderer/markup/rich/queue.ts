import { LRUCache } from 'lru-cache';
import { OVER_BUDGET, type RichBudget, type RichResult, type RichToken } from '#shared/markup/rich/jobs';
import { NOT_LOADED, runInWorker } from './run-in-worker';

/** After delivering this many elements, the queue waits a frame for the page to lay them out. */
const ELEMENTS_PER_FRAME = 1_000;

interface Job {
  token: RichToken;
  deliver(result: RichResult): void;
}

/** Posts take turns, so one with many formulas holds up no other. */
const waiting = new Map<RichBudget, Set<Job>>();
const remembered = new LRUCache<string, RichResult>({ max: 300 });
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
  if (lasting) remembered.set(key, result);
  return result;
}

async function work(): Promise<void> {
  working = true;
  let elements = 0;
  // Iterating a Map also visits the entries that are re-inserted at its end, which makes this a round robin.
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

/**
 * Queues the token for highlighting or typesetting, charged to its post's budget. Returns the function that cancels.
 */
export function requestRich(token: RichToken, budget: RichBudget, deliver: Job['deliver']): () => void {
  const job = { token, deliver };
  const jobs = waiting.get(budget) ?? new Set();
  waiting.set(budget, jobs.add(job));
  if (!working) void work();
  return () => void jobs.delete(job);
}
