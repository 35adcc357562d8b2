import { authorOf, dismissFile, retract } from '../../../packages/books/commands/index.js';
import { filePage } from '../pages/file.js';
import { fileHref } from '../pages/links.js';
import { previewPage, receiptsPage, uploadOf } from '../pages/upload.js';
import { type Action, NotFoundError } from '../site.js';

export const acceptUpload: Action = {
  needs: 'prepare',
  page: previewPage,
  async perform(site, visit, actor) {
    const { id, paths, query, options } = await uploadOf(site, visit);
    if (query.faults.size > 0) return undefined;
    const receipts = await site.uploads.intake.ingest(paths, options, actor);
    await site.uploads.remove(id);
    return receiptsPage(receipts);
  },
};

export const dismissRefusal: Action = {
  needs: 'prepare',
  page: filePage,
  askReason: 'Say why the books are complete without it.',
  async perform({ model }, { params: { fileId = '' } }, actor) {
    const file = model.file(fileId);
    if (!file) throw new NotFoundError(`There is no file ${fileId}.`);
    await dismissFile(model.pipeline, file, authorOf(actor, model.pipeline.now()));
    return fileHref(fileId);
  },
};

export const retractFile: Action = {
  needs: 'prepare',
  page: filePage,
  askReason: 'Say why it is taken back.',
  async perform({ model }, { params: { fileId = '' } }, actor) {
    await retract(model.pipeline, fileId, actor);
    return model.file(fileId) ? fileHref(fileId) : '/exceptions';
  },
};
