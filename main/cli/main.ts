import { CommanderError } from 'commander';
import { Failure, messageOf } from '../../shared/failure.ts';
import { hasErrorCode } from '../node/private-files.ts';
import { buildProgram } from './program.ts';
import { EXIT, tell } from './support.ts';

// A reader such as `head` may close the pipe early; that is no failure.
process.stdout.on('error', (error) => {
  if (!hasErrorCode(error, 'EPIPE')) tell(`people-finder: the output cannot be written: ${error.message}`);
  process.exit(hasErrorCode(error, 'EPIPE') ? EXIT.done : EXIT.failed);
});

try {
  await (await buildProgram()).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
  } else {
    const expected = error instanceof Failure || (error instanceof Error && 'syscall' in error);
    tell(`people-finder: ${expected || !(error instanceof Error) ? messageOf(error) : error.stack}`);
    process.exitCode = error instanceof Failure && error.code === 'usage' ? EXIT.usage : EXIT.failed;
  }
}
