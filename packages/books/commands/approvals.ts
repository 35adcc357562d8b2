/** What needs a second person while four eyes are on, and that person's answer. */
import type { IsoDate } from '../../domain/calendar/index.js';
import { UsageError } from '../../domain/errors/index.js';
import { type Person, applyControl, isClosed, mayApprove, personOf } from '../../domain/journal/index.js';
import type { Input } from '../../streams/events/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { type ControlLog, finalRunOf, listRuns } from '../queries/index.js';
import { type Actor, needReason, recording, signatureOf } from './recording.js';
import { newId } from './request.js';

export interface Requested {
  readonly id: string;
  /** It takes effect only once it is approved. */
  readonly isPending: boolean;
}

export async function reopen(pipeline: Pipeline, from: IsoDate, actor: Actor): Promise<Requested> {
  needReason(actor, 'Reopening');
  const event = {
    type: 'reopen',
    id: newId('Q', pipeline.now()),
    from,
    ...signatureOf(actor, pipeline.now()),
  } as const;
  return request(pipeline, event, ({ state: { closedThrough } }) => {
    if (isClosed(from, closedThrough)) return;
    const why =
      closedThrough === null ? 'have never been closed' : `are closed only through ${closedThrough}`;
    throw new UsageError(`${from} is open: the books ${why}.`);
  });
}

export async function setFourEyes(pipeline: Pipeline, isOn: boolean, actor: Actor): Promise<Requested> {
  const event = {
    type: 'fourEyes',
    id: newId('Q', pipeline.now()),
    isOn,
    ...signatureOf(actor, pipeline.now()),
  } as const;
  return request(pipeline, event, ({ state }) => {
    if (state.isFourEyes === isOn) throw new UsageError(`Four eyes are ${isOn ? 'on' : 'off'} already.`);
  });
}

function request(
  pipeline: Pipeline,
  event: Input<'reopen' | 'fourEyes'>,
  check: (controls: ControlLog) => void,
): Promise<Requested> {
  const { id } = event;
  return recording(pipeline, (record, controls) => {
    let { state } = controls;
    if (!controls.requestIds.has(id)) {
      check(controls);
      record.control(event);
      state = applyControl(state, event);
    }
    return { id, isPending: state.pending.some((each) => each.id === id) };
  });
}

/** Approves or rejects a proof, or a request that is pending. The actor's reason is the comment. */
export async function decide(
  pipeline: Pipeline,
  id: string,
  isApproved: boolean,
  actor: Actor,
): Promise<void> {
  if (!isApproved) needReason(actor, 'A rejection');
  const event = { type: 'decision', id, isApproved, ...signatureOf(actor, pipeline.now()) } as const;
  const runs = await listRuns(pipeline);
  const proof = runs.find(({ request }) => request.runId === id && request.mode === 'proof')?.request;
  const final = finalRunOf(runs, id);
  if (final) throw new UsageError(`Proof ${id} has already been posted, by run ${final.request.runId}.`);

  await recording(pipeline, (record, controls) => {
    const isRepeat = controls
      .decisionsOn(id)
      .some(
        (each) =>
          each.isApproved === isApproved && each.author.by === actor.by && each.userId === event.userId,
      );
    const standing = proof && controls.decisionOn(proof);
    if (isApproved && standing?.isApproved === false)
      throw new UsageError(`Proof ${id} was rejected by ${standing.author.by}. Make a new proof.`);
    if (isRepeat) return;
    const pending = controls.state.pending.find((each) => each.id === id);
    const preparer = proof
      ? { by: proof.requestedBy, userId: proof.requesterId }
      : pending && personOf(pending);
    if (!preparer) throw new UsageError(`There is no proof or open request ${id}.`);
    if (isApproved) checkApprover(personOf(event), preparer);
    record.control(event);
  });
}

function checkApprover(approver: Person, preparer: Person): void {
  if (approver.userId === null) throw new UsageError('Only someone who has signed in can approve.');
  if (!mayApprove(approver, preparer))
    throw new UsageError(`${preparer.by} prepared this, so somebody else must approve it.`);
}
