/** The close and the four-eyes policy, as a function of the events that people cause. */
import { type IsoDate, addDays } from '../calendar/index.js';

export interface Person {
  readonly by: string;
  /** What the identity provider calls someone who has signed in. Null for a name that nobody has checked. */
  readonly userId: string | null;
}

interface Signed {
  readonly author: { readonly by: string; readonly at: string; readonly reason: string | null };
  readonly userId: string | null;
}

/** What needs a second person while four eyes are on. */
export type ControlRequest = Signed & { readonly id: string } & (
    | { readonly type: 'reopen'; readonly from: IsoDate }
    | { readonly type: 'fourEyes'; readonly isOn: boolean }
  );

/** The approval or rejection of a proof or of a request. */
export interface Decision extends Signed {
  readonly type: 'decision';
  readonly id: string;
  readonly isApproved: boolean;
}

export type ControlEvent = ControlRequest | Decision | { readonly type: 'close'; readonly through: IsoDate };

export interface ControlState {
  readonly closedThrough: IsoDate | null;
  /** Counts closes and reopenings. A proof holds only while this stays the same. */
  readonly closeVersion: number;
  readonly isFourEyes: boolean;
  /** Oldest first. */
  readonly pending: readonly ControlRequest[];
}

export const NO_CONTROLS: ControlState = {
  closedThrough: null,
  closeVersion: 0,
  isFourEyes: false,
  pending: [],
};

export function applyControl(state: ControlState, event: ControlEvent): ControlState {
  if (event.type === 'close') return closed(state, laterOf(state.closedThrough, event.through));
  if (event.type !== 'decision') {
    const needsApproval = state.isFourEyes && !(event.type === 'fourEyes' && event.isOn);
    return needsApproval ? { ...state, pending: [...state.pending, event] } : granted(state, event);
  }
  const request = state.pending.find(({ id }) => id === event.id);
  if (!request || (event.isApproved && !mayApprove(personOf(event), personOf(request)))) return state;
  const rest = { ...state, pending: state.pending.filter((other) => other !== request) };
  return event.isApproved ? granted(rest, request) : rest;
}

function granted(state: ControlState, request: ControlRequest): ControlState {
  if (request.type === 'fourEyes') return { ...state, isFourEyes: request.isOn, pending: [] };
  return isClosed(request.from, state.closedThrough) ? closed(state, addDays(request.from, -1)) : state;
}

/** A request to reopen lapses here, since it would now open other days than were asked for. */
function closed(state: ControlState, closedThrough: IsoDate | null): ControlState {
  if (closedThrough === state.closedThrough) return state;
  const pending = state.pending.filter(({ type }) => type !== 'reopen');
  return { ...state, closedThrough, closeVersion: state.closeVersion + 1, pending };
}

export const personOf = ({ author, userId }: Signed): Person => ({ by: author.by, userId });

/** A preparer who had not signed in is known only by name. */
export function mayApprove(approver: Person, preparer: Person): boolean {
  if (approver.userId === null) return false;
  return preparer.userId === null
    ? approver.by.toLowerCase() !== preparer.by.toLowerCase()
    : approver.userId !== preparer.userId;
}

export const isClosed = (date: IsoDate, closedThrough: IsoDate | null): boolean =>
  closedThrough !== null && date <= closedThrough;

/** That day, or the first open day if it is closed. */
export const openDate = (date: IsoDate, closedThrough: IsoDate | null): IsoDate =>
  closedThrough !== null && date <= closedThrough ? addDays(closedThrough, 1) : date;

export const laterOf = (a: IsoDate | null, b: IsoDate | null): IsoDate | null =>
  a === null || (b !== null && b > a) ? b : a;
