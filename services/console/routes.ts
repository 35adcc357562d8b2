import type { Permission } from './access/roles.js';
import { approveRequest, closePeriod, rejectRequest, reopenPeriod, setFourEyes } from './actions/controls.js';
import { acceptUpload, dismissRefusal, retractFile } from './actions/files.js';
import { answerQuestion, noteBreaks } from './actions/findings.js';
import { approveProof, postProof, rejectProof, reverseRun } from './actions/runs.js';
import { auditPage } from './pages/audit.js';
import { checklistPage } from './pages/checklist.js';
import { closePage } from './pages/close.js';
import { fourEyesPage, reopenPage, requestPage } from './pages/controls.js';
import { differencePage } from './pages/difference.js';
import { entryPage } from './pages/entry.js';
import { exceptionsPage } from './pages/exceptions.js';
import { filePage } from './pages/file.js';
import { filesPage } from './pages/files.js';
import { ledgerPage } from './pages/ledger.js';
import { ledgersPage } from './pages/ledgers.js';
import { overviewPage } from './pages/overview.js';
import { newProofPage } from './pages/proof-form.js';
import { questionPage } from './pages/question.js';
import { ratesPage } from './pages/rates.js';
import { reconciliationPage } from './pages/reconciliation.js';
import { recordPage } from './pages/record.js';
import { reportPage } from './pages/report.js';
import { runPage } from './pages/run.js';
import { runsPage } from './pages/runs.js';
import { searchPage } from './pages/search.js';
import { previewPage, uploadPage } from './pages/upload.js';
import { type Action, NotFoundError, type View } from './site.js';

/** No page writes to the log. */
export const PAGES: Record<string, readonly [Permission, View]> = {
  '/': ['read', checklistPage],
  '/overview': ['read', overviewPage],
  '/search': ['read', searchPage],
  '/ledgers': ['read', ledgersPage],
  '/ledger': ['read', ledgerPage],
  '/difference': ['read', differencePage],
  '/records/:fileId/:line': ['readRecords', recordPage],
  '/files': ['read', filesPage],
  '/files/:fileId': ['read', filePage],
  '/upload': ['prepare', uploadPage],
  '/uploads/:id': ['prepare', previewPage],
  '/exceptions': ['read', exceptionsPage],
  '/question': ['read', questionPage],
  '/reconciliation': ['read', reconciliationPage],
  '/rates': ['read', ratesPage],
  '/proof': ['prepare', newProofPage],
  '/runs': ['read', runsPage],
  '/runs/:runId': ['read', runPage],
  '/entries/:id': ['read', entryPage],
  '/close': ['read', closePage],
  '/reopen': ['read', reopenPage],
  '/four-eyes': ['read', fourEyesPage],
  '/requests/:id': ['read', requestPage],
  '/report': ['read', reportPage],
  '/audit': ['read', auditPage],
  '/*': [
    'read',
    () => {
      throw new NotFoundError('The console has no such page.');
    },
  ],
};

export const ACTIONS: Record<string, Action> = {
  '/uploads/:id/accept': acceptUpload,
  '/files/:fileId/dismiss': dismissRefusal,
  '/files/:fileId/retract': retractFile,
  '/question/answer': answerQuestion,
  '/reconciliation/note': noteBreaks,
  '/runs/:runId/post': postProof,
  '/runs/:runId/approve': approveProof,
  '/runs/:runId/reject': rejectProof,
  '/runs/:runId/reverse': reverseRun,
  '/close/confirm': closePeriod,
  '/reopen/confirm': reopenPeriod,
  '/four-eyes/set': setFourEyes,
  '/requests/:id/approve': approveRequest,
  '/requests/:id/reject': rejectRequest,
};
