// The style sheets and scripts of the pages: a site's own, then Trefoil's, and those of YASGUI.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import express, { type ErrorRequestHandler, Router } from 'express';
import { VIEWS } from '../pages/render.js';
import { HttpError } from '../problems.js';

/** Files are always sent whole, so no range can be out of bounds. */
const WHOLE = { acceptRanges: false };

/** express passes on a failed condition as an error of its own kind, which would count as the server's fault. */
const explainCondition: ErrorRequestHandler = (error: { status?: number }, _request, _response, next) => {
  next(error.status === 412 ? new HttpError('PRECONDITION_FAILED', 'The file is not the one asked for.') : error);
};

export function assetsRouter(ownViews: string | undefined): Router {
  const router = Router();
  for (const views of ownViews ? [ownViews, VIEWS] : [VIEWS]) {
    router.use(express.static(join(views, 'assets'), { ...WHOLE, index: false, redirect: false }));
  }
  for (const name of ['yasgui.min.js', 'yasgui.min.css']) {
    const path = createRequire(import.meta.url).resolve(`@zazuko/yasgui/build/${name}`);
    // The package itself may be installed under a hidden folder.
    router.get(`/${name}`, (_request, response) => response.sendFile(path, { ...WHOLE, dotfiles: 'allow' }));
  }
  return router.use(explainCondition);
}
