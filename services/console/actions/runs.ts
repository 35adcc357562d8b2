import { StaleProofError } from '../../../packages/books/commands/index.js';
import { runHref } from '../pages/links.js';
import { proofFormPage, proofOptions } from '../pages/proof-form.js';
import { isToApprove } from '../pages/run-forms.js';
import { runNamed, runPage, stalePage } from '../pages/run.js';
import type { Action, View } from '../site.js';

export const runProof: View = async ({ client, settings }, visit) => {
  const options = proofOptions(visit, settings);
  if (visit.form.faults.size > 0) return proofFormPage(visit.form, visit.user);
  return runHref((await client.run(options)).request.runId);
};

export const postProof: Action = {
  needs: 'approve',
  page: runPage,
  async perform(site, { params, user }, actor) {
    const proof = runNamed(site, params.runId);
    try {
      return runHref(await site.poster.post(proof, actor, { approves: isToApprove(site, user, proof) }));
    } catch (error) {
      if (error instanceof StaleProofError) return stalePage(site, proof, user, error.message);
      throw error;
    }
  },
};

export const approveProof: Action = {
  needs: 'approve',
  page: runPage,
  async perform(site, { params }, actor) {
    const { runId } = runNamed(site, params.runId).request;
    await site.client.approve(runId, actor);
    return runHref(runId);
  },
};

export const rejectProof: Action = {
  needs: 'approve',
  page: runPage,
  askReason: 'Say why it is rejected.',
  async perform(site, { params }, actor) {
    const { runId } = runNamed(site, params.runId).request;
    await site.client.reject(runId, actor);
    return runHref(runId);
  },
};

/** It makes the reversal's proof, which is reviewed and posted like any other. */
export const reverseRun: Action = {
  needs: 'prepare',
  page: runPage,
  askReason: 'Say why it is reversed.',
  async perform(site, { params }, actor) {
    const { runId } = runNamed(site, params.runId).request;
    return runHref((await site.client.reverse(runId, actor, 'proof')).request.runId);
  },
};
