/** Returns a trigger for `work`, which never runs twice at once. Any triggers during a run cause one more run. */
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
