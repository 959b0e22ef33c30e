import { useEffect, useEffectEvent } from 'react';
import { scopeOf, type CommandId, type Scope } from '#shared/model/commands';

const handlers = new Map<CommandId, () => void>();

/** Registers `run` as the command's handler while the component is mounted. */
export function useCommand(id: CommandId, run: () => unknown, isOffered = true): void {
  const latest = useEffectEvent(run);
  useEffect(() => {
    if (!isOffered) return undefined;
    const handler = (): void => void latest();
    handlers.set(id, handler);
    return () => {
      if (handlers.get(id) === handler) handlers.delete(id);
    };
  }, [id, isOffered]);
}

export function isOffered(id: CommandId): boolean {
  return handlers.has(id);
}

/** The scope of the view that is shown, which is known by the commands that it offers. */
export function presentScope(): Scope {
  return [...handlers.keys()].map(scopeOf).find((scope) => scope !== 'app') ?? 'app';
}

export function runCommand(id: CommandId): void {
  handlers.get(id)?.();
}
