/** What a file in `targets/` exports as `target`. */
export interface FuzzTarget {
  name: string;
  /** Small valid inputs, which the fuzzer mutates. */
  seeds(): Buffer[] | Promise<Buffer[]>;
  /** Parses one input. It may return, or throw a `Failure`; any other error, a hang or a huge allocation is a fault. */
  run(input: Buffer): unknown;
  /** For a parser that cannot import `Failure`: recognises its own refusals. */
  isRefusal?(error: unknown): boolean;
  /** Runs once, after the last input. */
  close?(): void;
}
