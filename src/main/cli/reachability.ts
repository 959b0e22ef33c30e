import { ACCESS_LABELS, READERS, type NextStep, type Reachability } from '#shared/model/reachability';

function describeStep({ text, command, setting }: NextStep): string {
  return [text, command, setting && `(fiveleaf settings ${setting})`].filter(Boolean).join(' ');
}

/** The verdict on a board, as indented lines. The node's warnings are printed once, apart from it. */
export function describeReachability(verdict: Reachability | undefined): string[] {
  if (!verdict) return [];
  const { nextStep, trackers } = verdict;
  return [
    ...(['desktop', 'browser'] as const).map(
      (kind) => `${READERS[kind]}: ${ACCESS_LABELS[verdict[kind].state]}. ${verdict[kind].reason}`,
    ),
    ...trackers.flatMap(({ problem }) => (problem ? `Tracker: ${problem}` : [])),
    ...(nextStep ? [`Next step: ${describeStep(nextStep)}`] : []),
  ].map((line) => `  ${line}`);
}
