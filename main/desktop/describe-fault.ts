const MAX_FRAMES = 8;
const OWN_FRAME = /(?:dist|main|node_modules)[\\/][\w@./\\-]+:\d+:\d+(?=\)?$)/;

/** An error's kind, code and place in the code. Its message may quote a record, and a full path names the user. */
export function describeFault(error: unknown): string {
  if (!(error instanceof Error)) return typeof error;
  const code = 'code' in error && /^[\w-]{1,40}$/.test(String(error.code)) ? ` ${error.code}` : '';
  const frames = (error.stack ?? '')
    .replace(error.message, '')
    .split('\n')
    .flatMap((line) => (/^\s+at /.test(line) && OWN_FRAME.exec(line)?.[0]) || []);
  return [`${error.name}${code}`, ...frames.slice(0, MAX_FRAMES)].join('\n    ');
}
