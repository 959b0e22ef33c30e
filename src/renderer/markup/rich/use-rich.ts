import { createContext, useContext, useEffect, useMemo, useState, type RefObject } from 'react';
import { RichBudget, type RichResult, type RichToken } from '#shared/markup/rich/jobs';
import { flatten, type Token } from '#shared/model/tokens';
import { requestRich } from './queue';

/** Far enough ahead that scrolling rarely shows a formula as its source. */
const NEAR = '1500px 0px';

/** Absent until the post comes near the screen. */
export const BudgetContext = createContext<RichBudget | undefined>(undefined);

export function useBudget(tokens: readonly Token[], element: RefObject<HTMLElement | null>): RichBudget | undefined {
  const [isNear, setNear] = useState(false);
  const budget = useMemo(() => {
    const needsOne = flatten(tokens).some((token) => token.type === 'math' || (token.type === 'code' && !token.inline));
    return needsOne ? new RichBudget() : undefined;
  }, [tokens]);
  const mustWatch = budget !== undefined && !isNear;

  useEffect(() => {
    if (!mustWatch || !element.current) return undefined;
    const observer = new IntersectionObserver((entries) => setNear(entries.some((entry) => entry.isIntersecting)), {
      root: element.current.closest('.quote-preview, .page'),
      rootMargin: NEAR,
    });
    observer.observe(element.current);
    return () => observer.disconnect();
  }, [mustWatch, element]);

  return isNear ? budget : undefined;
}

/** When the token changes, as it does in a preview, the last result stands until the next has come. */
export function useRich(token: RichToken): RichResult | undefined {
  const budget = useContext(BudgetContext);
  const [result, setResult] = useState<RichResult>();
  useEffect(() => budget && requestRich(token, budget, setResult), [token, budget]);
  return result;
}
