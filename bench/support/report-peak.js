/** Loaded before a measured command. On Linux `maxRSS` starts from the parent's peak, so the kernel is asked instead. */
import fs from 'node:fs';

const STATUS = '/proc/self/status';

process.on('exit', () => {
  const own = fs.existsSync(STATUS) ? /^VmHWM:\s+(\d+)/m.exec(fs.readFileSync(STATUS, 'latin1'))?.[1] : undefined;
  console.error('peak', own ?? process.resourceUsage().maxRSS);
});
