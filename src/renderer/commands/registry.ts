import { useEffect, useEffectEvent } from 'react';
import type { CommandId } from '#shared/model/commands';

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

export function runCommand(id: CommandId): void {
  handlers.get(id)?.();
}
