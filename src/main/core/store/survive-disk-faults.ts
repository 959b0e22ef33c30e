import { diskFaultOf } from '#shared/model/disk-faults';
import { describeForLog, type Log } from '#common/disk/log';

/**
 * A write that fails in a timer or a listener has no caller to tell. It was rolled back, so the process can go on,
 * which is better than ending it: on a full disk it could not start again.
 */
export function surviveDiskFaults(log: Log): void {
  process.on('uncaughtException', function onUncaught(error) {
    if (diskFaultOf(error)) return log(`Not stored: ${describeForLog(error)}`);
    log(`Fatal: ${describeForLog(error)}`);
    process.off('uncaughtException', onUncaught);
    process.nextTick(() => {
      throw error;
    });
  });
}
