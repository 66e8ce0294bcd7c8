import { type Command, Option } from 'commander';
import { Failure } from '../../../shared/failure.ts';
import type { Registry } from '../../registry/registry.ts';
import { printResult, tell, wholeNumber, withNode } from '../support.ts';

type Actions = typeof import('../../registry/staff-actions.ts');

interface Flags {
  reason?: string;
  undo?: boolean;
  days?: number;
}

/** Does one thing to one record, as the centre itself. It returns the word for what became of the record. */
type Decision = (actions: Actions, registry: Registry, id: string, flags: Flags) => Promise<string>;

function requiredReason({ reason }: Flags): string {
  if (!reason?.trim()) throw new Failure('usage', 'Say why, with --reason TEXT.');
  return reason;
}

const vouch: Decision = async (actions, registry, id, { reason, undo }) => {
  await (undo
    ? actions.withdrawVouch(registry, registry.centre, id)
    : actions.vouch(registry, registry.centre, id, { reason }));
  return undo ? 'unauthenticated' : 'vouched';
};

const restrict: Decision = async (actions, registry, id, { reason, undo }) => {
  await (undo
    ? actions.liftRestriction(registry, registry.centre, id)
    : actions.restrict(registry, registry.centre, id, reason));
  return undo ? 'unrestricted' : 'restricted';
};

const takeDown: Decision = async (actions, registry, id, flags) => {
  const { loadCase } = await import('../../registry/cases.ts');
  if (flags.undo) {
    await actions.restore(registry, registry.centre, id);
    if (await loadCase(registry, id, 'staff')) return 'restored';
    throw new Failure(
      'cannot-restore',
      `The takedown is undone, but ${id} is no longer held here. It comes back only if a peer still has it.`,
    );
  }
  const merged = (await loadCase(registry, id, 'staff'))?.ids.filter((other) => other !== id) ?? [];
  await actions.takeDown(registry, registry.centre, id, requiredReason(flags));
  tell('It is erased in 7 days, unless this is undone with --undo.');
  if (merged.length > 0) tell(`These records of the same person are still shown: ${merged.join(', ')}`);
  return 'taken-down';
};

const flag: Decision = async (actions, registry, id, flags) => {
  await (flags.undo
    ? actions.unflagNote(registry, registry.centre, id)
    : actions.flagNote(registry, registry.centre, id, requiredReason(flags)));
  return flags.undo ? 'unflagged' : 'flagged';
};

const release: Decision = async (actions, registry, id) => {
  await actions.releaseDeath(registry, registry.centre, id);
  return 'released';
};

const extend: Decision = async (_actions, registry, id, { days = 0 }) => {
  const { extendPeople } = await import('../../queues/expiring.ts');
  if ((await extendPeople(registry, registry.centre, [id], days)) > 0) return 'extended';
  throw new Failure('not-allowed', `${id} is a clone, so only its home registry can extend it.`);
};

export function register(program: Command): void {
  function add(name: string, description: string, decide: Decision, undoes?: string): Command {
    const command = program.command(name).description(description).argument('<id>');
    if (undoes)
      command
        .option('--reason <text>', 'why, for other staff to read')
        .addOption(new Option('--undo', undoes).conflicts('reason'));
    return command.action(async (id: string, flags: Flags) => {
      const actions = await import('../../registry/staff-actions.ts');
      const result = await withNode(command, ({ registry }) => decide(actions, registry, id, flags));
      printResult(command, { id, result }, () => `${id}: ${result.replace('-', ' ')}`);
    });
  }
  add('vouch', 'confirm an unauthenticated record that was checked face to face', vouch, 'withdraw the vouch');
  add('restrict', 'show a person to caseworkers and coordinators only', restrict, 'lift the restriction');
  add('takedown', 'hide a record at once and erase it after 7 days; needs --reason', takeDown, 'bring the record back');
  add('flag', 'mark a note as wrong, so that it sets no status; needs --reason', flag, 'remove the flag');
  add('release', 'let outsiders see the note that reports a death', release);
  add('extend', 'keep a person for longer', extend).requiredOption(
    '--days <n>',
    'counted from today',
    wholeNumber(1, 3650),
  );
}
