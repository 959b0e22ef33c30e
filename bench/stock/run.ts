import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export type StockJob = { folder: string; board: string } & (
  { kind: 'host' } | { kind: 'read'; peer: string; thread: string; replies: number }
);

export interface StockReport {
  /** The job's time, counted from when the process was up and connected. */
  ms: number;
  peer: string;
}

export interface StockRun extends StockReport {
  pid: number;
  stop(): Promise<void>;
}

/** Has a new process of stock pkc-js do the job. */
export async function runStock(job: StockJob): Promise<StockRun> {
  const child = fork(fileURLToPath(new URL('stock-program.mjs', import.meta.url)), [JSON.stringify(job)]);
  const exited = once(child, 'exit');
  const failed = exited.then(() => Promise.reject(new Error(`Stock pkc-js could not ${job.kind} the board.`)));
  const [report] = (await Promise.race([once(child, 'message'), failed])) as [StockReport];
  async function stop(): Promise<void> {
    child.kill('SIGKILL');
    await exited;
  }
  return { ...report, pid: child.pid ?? 0, stop };
}
