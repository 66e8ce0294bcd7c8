import type { Command } from 'commander';
import { printResult, withNode } from '../support.ts';

export function register(program: Command): void {
  program
    .command('clock')
    .description("say whether this computer's date is in doubt")
    .option('--confirm', "state that today's date is right, so that expiry and erasure go on")
    .action(({ confirm }: { confirm?: boolean }, command: Command) =>
      withNode(command, async ({ registry, clock }) => {
        const { clockDoubt, confirmClock } = await import('../../registry/steady-clock.ts');
        const { recordAudit } = await import('../../registry/audit.ts');
        if (confirm) {
          await confirmClock(registry);
          await recordAudit(registry, { action: 'clock-confirmed' });
        }
        const result = {
          now: new Date(clock.now()).toISOString(),
          doubted: (await clockDoubt(registry)) !== undefined,
        };
        printResult(
          command,
          result,
          ({ now, doubted }) => `The date is ${now}. It is ${doubted ? '' : 'not '}in doubt.`,
        );
      }),
    );
}
