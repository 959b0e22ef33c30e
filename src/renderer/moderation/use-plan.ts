import { useEffect, useEffectEvent, useState } from 'react';
import { keepReading } from '../connection/keep-reading';
import type { Plan } from './plan';

interface Planning {
  plan?: Plan;
  error?: string;
}

/** Makes the plan again whenever `question` changes, and never gives the answer to an earlier one. */
export function usePlan(question: string | undefined, make: () => Promise<Plan>): Planning {
  const [answer, setAnswer] = useState<Planning & { question: string }>();
  const read = useEffectEvent(make);
  useEffect(() => {
    if (question === undefined) return undefined;
    return keepReading({
      read: () => read(),
      isStale: () => false,
      show: (plan) => setAnswer({ question, plan }),
      fail: (error) => setAnswer({ question, error }),
    });
  }, [question]);
  return answer && answer.question === question ? answer : {};
}
