/** Runs `work` one at a time. However often it is asked for during a run, one more run follows. */
export function coalesce(work: () => Promise<void>, onError: (error: unknown) => void): () => void {
  let running = false;
  let wanted = false;
  async function run(): Promise<void> {
    running = true;
    while (wanted) {
      wanted = false;
      await work().catch(onError);
    }
    running = false;
  }
  return () => {
    wanted = true;
    if (!running) void run();
  };
}
